"""Leaves out the circuits that a file lists though they are not built, or no longer in place."""

import re
from collections import Counter
from functools import lru_cache

import networkx as nx

from netcouple_importers.circuits import CIRCUITS, Circuit
from netcouple_importers.components import largest_component
from netcouple_importers.graphs.building.finishing import remove_nodes, set_circuits
from netcouple_importers.graphs.building.link_merging import merged_values
from netcouple_importers.graphs.building.link_text import ZOO_LEGENDS
from netcouple_importers.text.headers import key
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed, name_to_show

_STATUS = re.compile(
    r"(?:link|circuit|span|cable|fibre|fiber|build|operational|oper|service|lifecycle)?"
    r"(?:status|state)|lifecycle"
)
# A status must match whole: 'planned maintenance' is that of a link that exists.
_NOT_BUILT = re.compile(
    r"(?:planned|(?:in)?planning|plan|proposed|proposal|future|(?:under|in|planned)?construction"
    r"|(?:not|un|tobe|notyet)(?:built|installed)|ordered|onorder|(?:de|in)?provisioning"
    r"|(?:pending|awaiting)(?:install(?:ation)?|activation|delivery|provisioning|build|order)"
    r"|(?:install(?:ation)?|activation|delivery|order)pending|deprovisioned|offline"
    r"|cancell?ed|decomm?(?:e?d|issioned|issioning)?|disconnected|ceased|terminated"
    r"|retired|removed|dismantled|abandoned)(?:for|in|on)?(?:q?\d+)*+"
)
_ACTIVE = re.compile(
    "active|activated|live|up|online|ok|enabled|connected|operational|operating|working|lit|built"
    "|installed|existing|current|provisioned|deployed|commissioned|production"
    "|in(?:service|use|operation|production)|true|yes"
)
_OUT_OF_USE = re.compile("inactive|down|disabled|outofservice")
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
    _note_other_statuses(circuits, built, source)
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
        names = listed(
            (name_to_show(node, graph.nodes[node].get("name")) or node for node in cut_off), 3
        )
        source.note(f"left out what only those reach: {remove_nodes(graph, cut_off)} ({names})")
    return True


def _reason(circuit: Circuit) -> str:
    """The words that say that `circuit` is not built. Its status prevails over a legend."""
    if status := _status(circuit):
        return status if _NOT_BUILT.fullmatch(key(status)) else ""
    legends = (circuit.text.get(name, "") for name in ZOO_LEGENDS)
    return next(filter(_LEGEND_NOT_BUILT.search, legends), "")


def _status(circuit: Circuit) -> str:
    """Of several, such as 'Status' and a province under 'State', any that says it is not built."""
    found = [text for name, text in circuit.text.items() if is_status(name)]
    return max(found, key=lambda text: bool(_NOT_BUILT.fullmatch(key(text))), default="")


@lru_cache(maxsize=1024)
def is_status(name: str) -> bool:
    """Whether a column of this `name` may say if a circuit is built."""
    return bool(_STATUS.fullmatch(key(name)))


def _note_other_statuses(circuits: list[Circuit], built: list[Circuit], source: Source) -> None:
    """Name the statuses of those `circuits` that count as `built` but are not plainly active."""
    columns = {
        name
        for circuit in circuits
        for name, text in circuit.text.items()
        # 'State' holds provinces, unless some cell shows otherwise.
        if is_status(name) and (key(name) != "state" or _is_known(text))
    }
    doubts = [
        [text for name, text in each.text.items() if name in columns and not _is_active(text)]
        for each in built
    ]
    if statuses := Counter(status for doubt in doubts for status in doubt):
        marked = f"{counted(sum(map(bool, doubts)), 'circuit')} marked {listed(statuses)}"
        source.note(f"counted as built {marked}")


def _is_active(status: str) -> bool:
    return bool(_ACTIVE.fullmatch(key(status)))


def _is_known(status: str) -> bool:
    is_province = len(status) == 2 and status.isupper()  # OK is Oklahoma
    words = (_ACTIVE, _OUT_OF_USE, _NOT_BUILT)
    return not is_province and any(kind.fullmatch(key(status)) for kind in words)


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
