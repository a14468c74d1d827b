"""BGPKIT's AS relationships: JSON records of `asn1`, `asn2` and `rel`.

A link has a record for each way in which it was seen. 0 says only that the two are neighbours, 1
that the first is the provider, and 2 that they are peers.
"""

import re
from typing import Any

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.graphs.formats.relationships import Link, as_graph
from netcouple_importers.text.ids import as_number
from netcouple_importers.text.json_documents import looks_like_json, parse_documents
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted

_RELATIONSHIPS = {"0": "peer", "2": "peer", "1": "transit", "-1": "transit"}
_FIELDS = ("asn1", "asn2", "rel")
_VALUES = 3 * limits.VALUES  # a record takes seven, and is a tuple once it is parsed


def is_as2rel(text: str) -> bool:
    """Whether `text` is JSON that starts with such records."""
    start = text[:2000]
    return looks_like_json(start) and all(re.search(f'"{name}"\\s*:', start) for name in _FIELDS)


def read_as2rel(source: Source, text: str) -> list[Link]:
    """The links in `text`, the JSON of `source`. One that was ever seen as transit is transit, in
    the direction that more of the collectors' peers saw."""
    records: list[tuple[Any, ...]] = []

    def take(entry: dict[str, Any]) -> None:
        if entry.keys() & _FIELDS:
            records.append(tuple(map(entry.get, (*_FIELDS, "peers_count", "paths_count"))))

    parse_documents(source, text, take, most_values=_VALUES)
    best: dict[tuple[str, str], tuple[tuple[Any, ...], Link]] = {}
    both_ways = set()
    for position, (one, other, code, *counts) in enumerate(records, 1):
        first, second = as_number(str(one)), as_number(str(other))
        relationship = _RELATIONSHIPS.get(str(code))
        if not (first and second and relationship):
            raise source.error(
                f"record {position:,} must have AS numbers in asn1 and asn2, and a rel of 0, 1 or 2"
            )
        if first == second:
            continue
        link, ends = (first, second, relationship), (min(first, second), max(first, second))
        support = (relationship == "transit", *(n if isinstance(n, int) else 0 for n in counts))
        known_support, known = best.setdefault(ends, (support, link))
        if known == (second, first, "transit") and relationship == "transit":
            both_ways.add(ends)
        if support > known_support:
            best[ends] = support, link
    if not best:
        raise source.error("has no links")
    if len(best) > limits.LINKS:
        raise source.too_large(limits.LINKS, "links")
    if both_ways:
        links = counted(len(both_ways), "link")
        source.note(f"of {links} seen as transit both ways, took the way that more peers saw")
    return [link for _, link in best.values()]


def _fit(document: Document) -> Verdict:
    return Verdict.CERTAIN if is_as2rel(document.text) else Verdict.NO


def _read(document: Document) -> nx.Graph:
    return as_graph(read_as2rel(document.source, document.text), {})


AS2REL = Format("as2rel", "BGPKIT's AS relationships", _fit, _read, accepts=("json", "caida"))
