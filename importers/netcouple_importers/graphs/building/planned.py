"""Leaves out the circuits that a file lists though they are not built, or no longer in place."""

import re
from collections import Counter
from functools import lru_cache

import networkx as nx

from netcouple_importers.circuits import CIRCUITS, Circuit
from netcouple_importers.components import largest_component
from netcouple_importers.graphs.building.finishing import remove_nodes, set_circuits
from netcouple_importers.graphs.building.link_merging import merged_values
from netcouple_importers.text.headers import key
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed

_STATUS = re.compile(
    r"(?:link|circuit|span|cable|fibre|fiber|build|operational|oper|service|lifecycle)?"
    r"(?:status|state)|lifecycle"
)
# A status must match whole: 'planned maintenance' is that of a link that exists.
_NOT_BUILT = re.compile(
    r"(?:planned|(?:in)?planning|plan|proposed|proposal|future|(?:under|in|planned)?construction"
    r"|(?:not|un|tobe|notyet)built|ordered|onorder|provisioning|cancell?ed|decommissioned"
    r"|retired|removed|dismantled|abandoned)(?:for|in)?(?:q?\d+)*+"
)
_OUT_OF_USE = re.compile("inactive|offline|down|disabled|outofservice")
# The Topology Zoo copies the legend of the operator's map into these.
_LEGENDS = ("LinkLabel", "LinkNote", "LinkType")
_LEGEND_NOT_BUILT = re.compile(
    r"\b(?:planned|planning|proposed|future|under construction|[aà] venir)\b", re.I
)


def leave_out_planned(graph: nx.Graph, source: Source, *, wanted: bool) -> bool:
    """Remove from `graph` what `source` says is not built, unless it is `wanted`. True if any went.

    Nodes that only such circuits reach go too, as the network would otherwise be in pieces.
    """
    circuits: list[Circuit] = graph.graph.get(CIRCUITS, [])
    reasons = [_reason(circuit) for circuit in circuits]
    built = [circuit for circuit, reason in zip(circuits, reasons, strict=True) if not reason]
    _note_out_of_use(built, source)
    if len(built) == len(circuits):
        return False
    wordings = listed(Counter(filter(None, reasons)), 4)
    planned = f"{counted(len(circuits) - len(built), 'circuit')} marked {wordings}"
    if wanted or not built:
        source.note(f"counted as built {planned}" + ("" if wanted else ", as it has no others"))
        return False
    source.note(f"left out {planned}; --planned counts them as built")
    parts = list(nx.connected_components(graph))
    _keep_only(graph, built)
    if cut_off := [node for part in parts for node in _cut_off(graph, part)]:
        names = listed((graph.nodes[node].get("name", node) for node in cut_off), 3)
        source.note(f"left out what only those reach: {remove_nodes(graph, cut_off)} ({names})")
    return True


def _reason(circuit: Circuit) -> str:
    """The words that say that `circuit` is not built. Its status prevails over a legend."""
    if status := _status(circuit):
        return status if _NOT_BUILT.fullmatch(key(status)) else ""
    legends = (circuit.text.get(name, "") for name in _LEGENDS)
    return next(filter(_LEGEND_NOT_BUILT.search, legends), "")


def _status(circuit: Circuit) -> str:
    """Of several, such as 'Status' and a province under 'State', any that says it is not built."""
    found = [text for name, text in circuit.text.items() if _is_status(name)]
    return max(found, key=lambda text: bool(_NOT_BUILT.fullmatch(key(text))), default="")


@lru_cache(maxsize=1024)
def _is_status(name: str) -> bool:
    return bool(_STATUS.fullmatch(key(name)))


def _note_out_of_use(built: list[Circuit], source: Source) -> None:
    if idle := [status for status in map(_status, built) if _OUT_OF_USE.fullmatch(key(status))]:
        marked = f"{counted(len(idle), 'circuit')} marked {listed(Counter(idle), 4)}"
        source.note(f"counted as built {marked}")


def _keep_only(graph: nx.Graph, built: list[Circuit]) -> None:
    before = Counter(frozenset(circuit[:2]) for circuit in graph.graph[CIRCUITS])
    left: dict[frozenset[str], list[Circuit]] = {link: [] for link in before}
    for circuit in built:
        left[frozenset(circuit[:2])].append(circuit)
    for link, circuits in left.items():
        if not circuits:
            graph.remove_edge(*link)
        elif len(circuits) < before[link]:
            data = graph.get_edge_data(*link)
            text = {name: value for name, value in data.items() if isinstance(value, str)}
            data.clear()
            data.update(text | merged_values(circuits))
    set_circuits(graph, built)


def _cut_off(graph: nx.Graph, part: set[str]) -> list[str]:
    """The nodes of `part`, which was connected, that lie outside what is left of it."""
    if len(part) == 1:
        return []
    left = largest_component(graph.subgraph(part))
    return sorted(part - left if len(left) > 1 else part)
