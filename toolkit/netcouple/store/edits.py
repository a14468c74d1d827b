"""One change to a database, in terms that both engines carry out."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

Record = dict[str, Any]


class Removal(NamedTuple):
    """Our nodes of a label whose `property` is among `values`, with our relationships on them."""

    label: str
    property: str
    values: list[str]


class Update(NamedTuple):
    """New values of one property, for the nodes of a label that have these keys."""

    label: str
    property: str
    keys: list[str]
    values: list[Any]


class LinkUpdate(NamedTuple):
    """New values of one property, for the links that point from these keys to those."""

    property: str
    sources: list[str]
    targets: list[str]
    values: list[float | None]


class RelationshipGroup(NamedTuple):
    """Relationships of one type, as columns. A property is a list, or one value for all."""

    type: str
    sources: list[str]  # keys
    targets: list[str]
    properties: dict[str, Any]


@dataclass
class Edit:
    """One change. Its parts take effect in the order of these fields."""

    cleared: list[tuple[str, str]] = field(default_factory=list)  # network, nodes' property
    statements: list[tuple[str, Record]] = field(default_factory=list)
    removals: list[Removal] = field(default_factory=list)
    nodes: dict[str, list[Record]] = field(default_factory=dict)
    updates: list[Update] = field(default_factory=list)  # of the schema's properties
    attributes: list[Update] = field(default_factory=list)  # of nodes' numeric attributes
    relationships: list[RelationshipGroup] = field(default_factory=list)
    link_attributes: list[LinkUpdate] = field(default_factory=list)

    def add(self, label: str, rows: list[Record]) -> None:
        """Make a node of this `label` for each of `rows`."""
        if rows:
            self.nodes.setdefault(label, []).extend(rows)

    def connect(
        self, kind: str, sources: list[str], targets: list[str], properties: Record
    ) -> None:
        """Join the keys `sources` to `targets` by relationships of this `kind` and `properties`."""
        if sources:
            self.relationships.append(RelationshipGroup(kind, sources, targets, properties))

    @property
    def size(self) -> int:
        """How many nodes and relationships it makes."""
        links = sum(len(group.sources) for group in self.relationships)
        return links + sum(map(len, self.nodes.values()))

    def __bool__(self) -> bool:
        return any(vars(self).values())
