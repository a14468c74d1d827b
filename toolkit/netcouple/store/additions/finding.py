"""Finding what users have added to a database."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from netcouple.checks import is_number
from netcouple.store import model
from netcouple.store.additions import derived
from netcouple.store.additions.survey import FoundNode, FoundRelationship, Survey
from netcouple.store.engine import Reader, Record
from netcouple.store.records import attributes, networks
from netcouple.store.records.additions import AddedNode, AddedRelationship, Additions
from netcouple.store.records.changes import Contents
from netcouple_importers.wording import counted

LABELS_NAMED = 5

_PLACED = "a.network = b.network AND r.position IS NOT NULL"
# What holds of a relationship (a)-[r]->(b) that the rest of a dump accounts for
_ACCOUNTED = {
    "LINK": "a.network = b.network AND a <> b",
    "OBSERVED": "a.network <> b.network",
    "COUPLING": "r.run IN $runs AND r.position IS NOT NULL",
    "LOAD": "r.side IS NOT NULL",
    "CIRCUIT": f"{_PLACED} AND a.network IN $circuits AND r.forward IS NOT NULL",
    "DEMAND": f"{_PLACED} AND a.network IN $matrices AND r.amount IS NOT NULL",
    "CIRCUIT_LOAD": "r.run IN $runs",
}
# These tell apart our relationships of one type between the same two nodes.
_IDENTITY = ("relationship", "run", "position", "forward", "side")

Found = tuple[FoundRelationship, Record | None]  # with its identity, if it is ours


def find(reader: Reader, contents: Contents, everything: bool) -> list[str]:
    """Put into `contents` what `reader` finds beside them. Gives remarks on what is left out.

    That is other applications' data, unless `everything`.
    """
    with reader.whole_graph() as graph:
        survey = Survey(reader, graph, None if everything else graph.users_labels())
        # On Neo4j, the networks and runs may have grown since `contents` were read.
        runs = [row["id"] for row in reader.fetch("run_index")]
        for node in survey.nodes.values():
            if node.derived and str(node.network) not in survey.headers:
                raise networks.left_behind(node.network)
        links = list(_relationships(survey, contents, runs))
        _leave_out_parallels(contents, survey, links)
        strangers = survey.strangers()
    ends = {end for link, _ in links for end in (link.start, link.end)}
    worked_out = dict(derived.worked_out(contents))
    later = list(set(runs) - {run.id for run in contents.runs})
    nodes = {
        place: added
        for place, node in survey.nodes.items()
        if (added := _added_to(node, worked_out, later)).is_an_addition or place in ends
    }
    places = {node: place for place, node in enumerate(nodes)}
    contents.additions = Additions(
        list(nodes.values()),
        [
            AddedRelationship(link.type, places[link.start], places[link.end], link.properties, of)
            for link, of in links
        ],
    )
    return [_left_out(strangers)] if strangers else []


def _added_to(node: FoundNode, worked_out: dict[str, Record], later: list[str]) -> AddedNode:
    """The loads of the runs that were stored `later` than the dump began are no edits."""
    properties, edits = dict(node.properties), {}
    usual = worked_out.get(node.of[1], {}) if node.of and node.derived else {}
    for name in usual:
        value = node.derived[name]
        if name != "degree" and node.derived["load_run"] in later:
            continue
        if not derived.can_hold(name, value):  # only Neo4j takes it, so `restore` renames it
            properties[name] = value
        elif repr(value) != repr(usual[name]):
            edits[name] = [usual[name], value]
    return AddedNode(node.labels, properties, node.of, edits)


def _left_out(strangers: list[list]) -> str:
    labels = sorted({label for labels, _ in strangers for label in labels})
    shown = ", ".join(labels[:LABELS_NAMED]) + (", ..." if len(labels) > LABELS_NAMED else "")
    nodes = counted(sum(count for _, count in strangers), "node")
    return (
        f"Left out {nodes} that another application may own ({shown}). "
        "To include them, give --everything."
    )


def _leave_out_parallels(contents: Contents, survey: Survey, links: list[Found]) -> None:
    """Take from the links of `contents` those that users laid beside ours, which are additions."""
    nodes = survey.nodes
    theirs = Counter(
        (
            link.type,
            nodes[link.start].of,
            nodes[link.end].of,
            repr(model.optional_text(link.properties.get("relationship"))),
        )
        for link, of in links
        if of is None and link.type in ("LINK", "OBSERVED")
    )

    def stays(kind: str, start: tuple[str, str], end: tuple[str, str], role: str | None) -> bool:
        ends = (("Node", model.key_prefix(network) + node) for network, node in (start, end))
        key: Any = (kind, *ends, repr(role))
        theirs[key] -= 1
        return theirs[key] < 0

    if not theirs:
        return
    for network in contents.networks:
        name = network.name
        for source, role, targets in network.fans:
            targets[:] = [
                one for one in targets if stays("LINK", (name, source), (name, one), role)
            ]
    contents.observed = [
        link for link in contents.observed if stays("OBSERVED", link[:2], link[2:4], link[4])
    ]
    _take_values_of_the_first(contents, survey)


def _take_values_of_the_first(contents: Contents, survey: Survey) -> None:
    """A link's attributes were read by its ends, so they may be those of a user's parallel one."""
    records = {network.name: network for network in contents.networks}
    for name, *ids, properties in survey.run("first_of_parallels", {}, ours=_ours("LINK")):
        for attribute, stored in survey.headers[name]["link_attributes"].items():
            values = records[name].link_attributes[attribute]
            values.pop(attributes.ends(*ids), None)
            if is_number(value := properties.get(stored)) and math.isfinite(value):
                values[attributes.ends(*ids)] = float(value)


def _relationships(survey: Survey, contents: Contents, runs: list[str]) -> Iterator[Found]:
    dumped = {
        "runs": runs,
        "circuits": [network.name for network in contents.networks if network.circuits],
        "matrices": [network.name for network in contents.networks if network.demands],
    }
    for link in survey.relationships("other_types", {"types": survey.names.types}):
        yield link, None
    for kind in model.TYPES:
        if kind not in survey.names.missing_tables:
            yield from _of_our_type(survey, kind, dumped)


def _ours(kind: str) -> str:
    labelled = f"a:Netcouple{model.table(kind).source} AND b:NetcoupleNode"
    return f"{labelled} AND a.netcouple = true AND b.netcouple = true AND {_ACCOUNTED[kind]}"


def _of_our_type(survey: Survey, kind: str, dumped: Record) -> Iterator[Found]:
    words = {"type": survey.names.table(kind), "ours": _ours(kind)}
    theirs = survey.relationships("unaccounted", dumped, **words)
    if kind in ("LINK", "OBSERVED"):
        theirs += survey.relationships("parallel", {}, **words)
    yield from ((link, None) for link in theirs)

    seen = {link.id for link in theirs}
    keys = survey.graph.keys(words["type"])
    for key in sorted(keys - survey.always_ours(kind)):
        for link in survey.relationships("with_property", {"key": key}, **words):
            if link.id in seen:
                continue
            seen.add(link.id)
            own = survey.ours_on(kind, link, link.properties)
            added = {name: value for name, value in link.properties.items() if name not in own}
            if added:
                known = (name for name in _IDENTITY if name in own and name in link.properties)
                identity = {name: link.properties[name] for name in known}
                yield link._replace(type=kind, properties=added), identity
