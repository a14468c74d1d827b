"""Telling netcouple's part of a graph from its users'."""

from collections.abc import Collection
from functools import cache, partial
from typing import NamedTuple

from netcouple.store import cypher, model
from netcouple.store.additions.derived import DERIVED
from netcouple.store.engine import Graph, Reader, Record
from netcouple.store.records import networks, runs

# The fields of a network's header that name the properties of its attributes
_ATTRIBUTES = {
    "Node": ("attributes",),
    "LINK": ("link_attributes",),
    "CIRCUIT": ("circuit_attributes", "circuit_text"),
}


class FoundNode(NamedTuple):
    """`labels` and `properties` leave out what is netcouple's."""

    labels: list[str]
    properties: Record
    of: tuple[str, str] | None  # our label and key, if it is ours
    network: str | None
    derived: Record  # of a Node of ours: its degree and its load


class FoundRelationship(NamedTuple):
    """`id`, `start` and `end` are the engine's ids."""

    id: str
    type: str
    start: str
    end: str
    properties: Record


class Survey:
    """The database of `reader`, whose whole graph is `graph`. `nodes` go by the engine's ids.

    Given `labels`, it passes over other applications' nodes: those that have a label but none of
    these, and are not joined to one of ours.
    """

    def __init__(self, reader: Reader, graph: Graph, labels: list[str] | None) -> None:
        self.names, self.graph = reader.names, graph
        self.headers = networks.headers(reader)
        self._optional = {"COUPLING": _optional_properties(reader)}
        self._details = cache(partial(_details_of, reader))
        tables = [table for table in model.TABLES if table not in self.names.missing_tables]
        self._columns = {table: set(self.names.columns(table)) for table in tables}
        self.nodes: dict[str, FoundNode] = {}
        for label in model.LABELS:
            if label in tables:
                self._read_our_nodes(label)
        self._is_whole = labels is None
        wanted = "true" if self._is_whole else cypher.statement("graph_is_users")
        found = self.run("other_nodes", {"ours": list(self.nodes), "labels": labels}, wanted=wanted)
        self._others = [node for node, _, _ in found]
        for node, its_labels, properties in found:
            self.nodes[node] = FoundNode(sorted(its_labels), properties, None, None, {})

    def strangers(self) -> list[list]:
        """The nodes that were passed over: each set of labels, with a count."""
        return [] if self._is_whole else self.run("strangers", {"known": list(self.nodes)})

    def run(self, name: str, parameters: Record, **words: str) -> list[list]:
        """The rows of the statement `name`, given its `parameters` and the `words` for its gaps."""
        return self.graph.ask(cypher.statement(f"graph_{name}", **words), parameters)

    def our_properties(self, table: str, network: str | None) -> Collection[str]:
        """Those that netcouple keeps on an element of `table` in this `network`."""
        head = self.headers.get(str(network))
        fields = _ATTRIBUTES.get(table, ()) if head else ()
        return self._columns[table].union(*(head[field].values() for field in fields if head))

    def always_ours(self, kind: str) -> set[str]:
        """The properties that are netcouple's on every relationship of this `kind` that it made."""
        return self._columns[kind] - set(self._optional.get(kind, ()))

    def ours_on(self, kind: str, link: FoundRelationship, given: Record) -> set[str]:
        """Our properties on a `link` of ours. One that its run does not have, such as a cost, is
        free for a user's value among those `given`, if that is of the right type."""
        free = {
            name
            for name, (field, column_type) in self._optional.get(kind, {}).items()
            if model.is_of_type(given.get(name), column_type)
            and self._details(str(link.properties.get("run"))).get(field) is None
        }
        return set(self.our_properties(kind, self.nodes[link.start].network)) - free

    def _read_our_nodes(self, label: str) -> None:
        stored = self.names.table(label)
        private = f"Netcouple{label}" if stored == label else stored
        found = self.run("our_nodes", {}, label=private, key=model.table(label).key)
        for node, key, network, labels, properties in found:
            ours = self.our_properties(label, network)
            self.nodes[node] = FoundNode(
                sorted(set(labels) - {stored, private, f"Net_{network}"}),
                {name: value for name, value in properties.items() if name not in ours},
                (label, key),
                network,
                {name: properties.get(name) for name in DERIVED if label == "Node"},
            )

    def relationships(self, name: str, parameters: Record, **words: str) -> list[FoundRelationship]:
        """As `run`, for a statement that finds relationships."""
        known = "true" if self._is_whole else "(a.netcouple = true OR elementId(a) IN $others)"
        rows = self.run(name, parameters | {"others": self._others}, known=known, **words)
        found = (FoundRelationship(*row) for row in rows)
        return [link for link in found if link.start in self.nodes and link.end in self.nodes]


def _optional_properties(reader: Reader) -> dict[str, tuple[str, str]]:
    """Those of a COUPLING that only some runs have, each with the run's field and its type."""
    types, missing = model.table("COUPLING").columns, reader.names.missing
    return {
        reader.names.stored("COUPLING", column): (field, types[column])
        for field, column in runs.OF_LINKS.items()
        if ("COUPLING", column) not in missing
    }


def _details_of(reader: Reader, run: str) -> Record:
    return runs.read_row(reader, run)["details"] if reader.fetch("run", run=run) else {}
