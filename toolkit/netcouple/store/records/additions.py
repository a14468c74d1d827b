"""Users' additions as plain data, and in a dump."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.stored_values import decode, encode, storable
from netcouple.store import model
from netcouple.store.edits import Record


class AddedNode(NamedTuple):
    """A user's node; or with `of`, what they have put on our node of that label and key."""

    labels: list[str]
    properties: Record
    of: tuple[str, str] | None
    edits: dict[str, list[Any]]  # of our own properties: the value that we gave it, then theirs

    @property
    def is_an_addition(self) -> bool:
        """Whether it is more than a node of ours that a relationship needs."""
        return bool(not self.of or self.labels or self.properties or self.edits)


class AddedRelationship(NamedTuple):
    """A user's relationship; or with `of`, what they have put on ours that has those properties."""

    type: str
    start: int  # a place among the nodes
    end: int
    properties: Record
    of: Record | None = None


@dataclass
class Additions:
    """`nodes` includes those of ours that only `relationships` need."""

    nodes: list[AddedNode] = field(default_factory=list)
    relationships: list[AddedRelationship] = field(default_factory=list)

    def __len__(self) -> int:
        return sum(node.is_an_addition for node in self.nodes) + len(self.relationships)


def to_document(additions: Additions) -> Record:
    """`additions` as JSON can hold them."""

    def written(element: AddedNode | AddedRelationship) -> Record:
        properties = {key: encode(value) for key, value in sorted(element.properties.items())}
        document = element._asdict() | {"properties": properties}
        if edits := document.pop("edits", None):
            document["edits"] = {name: encode(values) for name, values in edits.items()}
        return document

    return {name: list(map(written, elements)) for name, elements in vars(additions).items()}


def from_document(document: Record) -> Additions:
    """The reverse of `to_document`. A damaged `document` raises a ValueError or the like."""
    nodes = [_node(**node) for node in document.get("nodes", ())]
    links = [_relationship(len(nodes), **link) for link in document.get("relationships", ())]
    return Additions(nodes, links)


def _node(labels: Any, properties: Record, of: Any, edits: Record | None = None) -> AddedNode:
    if not isinstance(labels, list):
        raise ValueError(f"{labels!r:.60} is no list of labels")
    if of is not None and (len(of) != 2 or of[0] not in model.LABELS or type(of[1]) is not str):
        raise ValueError(f"{of!r:.60} names no node")
    edited = {name: decode([usual, value]) for name, (usual, value) in (edits or {}).items()}
    names = list(map(_name, labels))
    return AddedNode(names, _properties(properties), of and (of[0], of[1]), edited)


def _relationship(nodes: int, **link: Any) -> AddedRelationship:
    kind, start, end, properties, of = AddedRelationship(**link)
    if not all(type(place) is int and 0 <= place < nodes for place in (start, end)):
        raise ValueError(f"a {kind!r:.60} relationship lacks an end")
    if of is not None and kind not in model.TYPES:
        raise ValueError(f"{kind!r:.60} is no type of netcouple's")
    identity = None if of is None else _properties(of)
    return AddedRelationship(_name(kind), start, end, _properties(properties), identity)


def _name(name: Any) -> str:
    if not isinstance(name, str) or not name or "\0" in name:
        raise ValueError(f"{name!r:.60} is no name of a label, type or property")
    return name


def _properties(written: Record) -> Record:
    try:
        return {_name(key): storable(key, decode(value)) for key, value in written.items()}
    except QueryError as error:
        raise ValueError(str(error)) from None
