"""Rocketfuel's router maps (.cch), and its link weights and latencies."""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import (
    AS_EDGE_LIST,
    COMMENT_LINES,
    Document,
    Format,
    Verdict,
    signature,
)
from netcouple_importers.wording import counted, shown

# id @place [+] [bb] (degree) [&outside] -> <neighbour>... {-outside}... =name rN
_ROUTER = re.compile(r"(\d++)\s++@[^>]*->([^=]*+)=(\S*+).*")
_OUTSIDE = re.compile(r"-\d+\s.*")
# Two routers, each a place with '+' for its blanks and then a number, and a weight.
_WEIGHT = re.compile(r"(\S+\d)[ \t]+(\S+\d)[ \t]+[\d.]+")


def _read_map(document: Document) -> nx.Graph:
    source, builder = document.source, Builder(document.source)
    links, outside = [], 0
    for line, text in document.lines():
        if router := _ROUTER.fullmatch(text):
            builder.node(router[1], router[3].rstrip("!"), line)
            links += [(router[1], other, line) for other in re.findall(r"<(\d+)>", router[2])]
        elif _OUTSIDE.fullmatch(text):
            outside += 1
        else:
            raise source.error(f"{shown(text)} is not a router of a Rocketfuel map", line)
    for router_id, other, line in links:
        builder.mention(other, line)
        builder.link(router_id, other, line)
    if outside:
        source.note(f"left out {counted(outside, 'router')} of other networks")
    return builder.build()


def _fit_weights(document: Document) -> Verdict:
    lines = document.text[:10_000].strip().split("\n")[:50]
    lines = [line.strip() for line in lines if not line.startswith("#")]
    has_place = any(re.search(r"[a-z],\+[A-Z]", line) for line in lines)
    return (
        Verdict.CERTAIN
        if has_place and all(map(_WEIGHT.fullmatch, lines[:-1] or lines))
        else Verdict.NO
    )


def _read_weights(document: Document) -> nx.Graph:
    builder = Builder(document.source)
    name = "latency" if "latenc" in document.source.data_name.lower() else "weight"
    for line, text in document.lines():
        words = text.split()
        if len(words) != 3:
            cause = f"expected two routers and a weight, but found {shown(text)}"
            raise document.source.error(cause, line)
        builder.link_in(words, line, [name])
    return builder.build()


MAPS = Format(
    "cch",
    "a Rocketfuel router map",
    signature(COMMENT_LINES + r"(?:-\d++\s++=.*+\s*+)*+\d++[ \t]++@\S*+.{0,200}\(\d+\).{0,20}->"),
    _read_map,
)
WEIGHTS = Format(
    "rocketfuel",
    "Rocketfuel's link weights",
    _fit_weights,
    _read_weights,
    ignores=("columns", "separator"),
    accepts=AS_EDGE_LIST,
)
