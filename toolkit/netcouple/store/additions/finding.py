"""Finding what users have added to a database."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from netcouple.store import model
from netcouple.store.additions.survey import FoundRelationship, Survey
from netcouple.store.engine import Reader, Record
from netcouple.store.records.additions import AddedNode, AddedRelationship, Additions
from netcouple.store.records.changes import Contents

# What holds of a relationship (a)-[r]->(b) that the rest of a dump accounts for
_ACCOUNTED = {
    "LINK": "a.network = b.network AND a <> b",
    "OBSERVED": "a.network <> b.network",
    "COUPLING": "r.run IN $runs AND r.position IS NOT NULL",
    "LOAD": "r.side IS NOT NULL",
    "CIRCUIT": "a.network = b.network AND r.position IS NOT NULL AND r.forward IS NOT NULL",
    "DEMAND": "a.network = b.network AND r.position IS NOT NULL AND r.amount IS NOT NULL",
    "CIRCUIT_LOAD": "r.run IN $runs",
}
# These tell apart our relationships of one type between the same two nodes.
_IDENTITY = ("relationship", "run", "position", "forward", "side")

Found = tuple[FoundRelationship, Record | None]  # with its identity, if it is ours


def find(reader: Reader) -> Additions:
    """All that `reader` finds beside netcouple's networks, runs and studies."""
    runs = [row["id"] for row in reader.fetch("run_index")]
    with reader.whole_graph() as graph:
        survey = Survey(reader, graph)
        links = list(_relationships(survey, runs))
    ends = {end for link, _ in links for end in (link.start, link.end)}
    nodes = {
        place: AddedNode(node.labels, node.properties, node.of)
        for place, node in survey.nodes.items()
        if not node.of or node.labels or node.properties or place in ends
    }
    places = {node: place for place, node in enumerate(nodes)}
    return Additions(
        list(nodes.values()),
        [
            AddedRelationship(link.type, places[link.start], places[link.end], link.properties, of)
            for link, of in links
        ],
    )


def leave_out_parallels(contents: Contents) -> None:
    """Take from the links of `contents` those that users laid beside ours, which are additions."""
    nodes = contents.additions.nodes
    theirs = Counter(
        (
            link.type,
            nodes[link.start].of,
            nodes[link.end].of,
            repr(link.properties.get("relationship")),
        )
        for link in contents.additions.relationships
        if link.of is None and link.type in ("LINK", "OBSERVED")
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


def _relationships(survey: Survey, runs: list[str]) -> Iterator[Found]:
    for link in survey.relationships("other_types", {"types": survey.names.types}):
        yield link, None
    for kind in model.TYPES:
        if kind not in survey.names.missing_tables:
            yield from _of_our_type(survey, kind, runs)


def _of_our_type(survey: Survey, kind: str, runs: list[str]) -> Iterator[Found]:
    ours = f"a:Netcouple{model.table(kind).source} AND b:NetcoupleNode AND {_ACCOUNTED[kind]}"
    words = {"type": survey.names.table(kind), "ours": ours}
    theirs = survey.relationships("unaccounted", {"runs": runs}, **words)
    if kind in ("LINK", "OBSERVED"):
        theirs += survey.relationships("parallel", {}, **words)
    yield from ((link, None) for link in theirs)

    seen = {link.id for link in theirs}
    keys = survey.graph.keys(words["type"])
    for key in sorted(keys.difference(survey.our_properties(kind, None))):
        for link in survey.relationships("with_property", {"key": key}, **words):
            own = survey.our_properties(kind, survey.nodes[link.start].network)
            added = {name: value for name, value in link.properties.items() if name not in own}
            if added and link.id not in seen:
                seen.add(link.id)
                known = (name for name in _IDENTITY if name in own and name in link.properties)
                identity = {name: link.properties[name] for name in known}
                yield link._replace(type=kind, properties=added), identity
