"""Putting users' additions into a database. What it has already is not added again."""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable
from typing import Any

from netcouple.interpreter.stored_values import encode
from netcouple.store.additions.survey import FoundNode, FoundRelationship, Survey
from netcouple.store.additions.twins import Edge, Sketch, pair_up
from netcouple.store.engine import Record, Writer
from netcouple.store.records.additions import AddedNode, AddedRelationship, Additions
from netcouple.store.records.changes import Changes
from netcouple_importers.wording import counted

RENAMED = "user_"  # starts the name of a user's property, where netcouple has one of its name


def restore(writer: Writer, additions: Additions, replace: bool, changes: Changes) -> None:
    """Have `writer` store `additions`, and say so in `changes`.

    A property that has another value already keeps that, unless `replace`.
    """
    with writer.whole_graph() as graph:
        if (labels := graph.users_labels()) is not None:
            labels += {label for node in additions.nodes for label in node.labels}
        restorer = _Restorer(Survey(writer, graph, labels), replace)
        restorer.add_relationships(additions.relationships, restorer.add_nodes(additions))
    changes.additions = restorer.stored
    changes.remarks += restorer.remarks()


def _same(*parts: Any) -> str:
    """Text that is equal just where labels and properties are. 1 is not 1.0."""
    return json.dumps(parts, sort_keys=True, default=encode)


def _look(node: AddedNode | FoundNode) -> Hashable:
    return node.of or _same(sorted(node.labels), node.properties)


def _edge(link: AddedRelationship | FoundRelationship) -> Edge:
    return link.start, link.end, _same(link.type, link.properties)


class _Restorer:
    def __init__(self, survey: Survey, replace: bool) -> None:
        self._survey, self._replace = survey, replace
        self.stored = self._kept = self._homeless = 0
        self._renamed: set[str] = set()

    def remarks(self) -> list[str]:
        lines = [
            f"Your property {name} is stored as {RENAMED}{name}, since netcouple has one so named."
            for name in sorted(self._renamed)
        ]
        if self._kept:
            kept = counted(self._kept, "value")
            lines.append(f"Kept {kept} of yours where the dump has another; --replace takes those.")
        if self._homeless:
            left = counted(self._homeless, "addition")
            lines.append(f"Left out {left} of yours, to data that this database does not have.")
        return lines

    def add_nodes(self, additions: Additions) -> dict[int, str]:
        """The engine's id for each place among the nodes of `additions`."""
        ids = self._stored_nodes(additions)
        new, updates = [], []
        for place, node in enumerate(additions.nodes):
            if place in ids:
                updates += self._node_update(node, ids[place]) if node.of else []
            elif node.of:
                self._homeless += node.is_an_addition
            else:
                new.append({"place": place, "labels": node.labels, "properties": node.properties})
        self._write("update_nodes", updates)
        return ids | dict(self._write("create_nodes", new))

    def _stored_nodes(self, additions: Additions) -> dict[Any, Any]:
        """The engine's id for each place whose node is there already."""
        wanted: dict[Any, Any] = dict(enumerate(map(_look, additions.nodes)))
        looks = Counter(wanted.values())
        nodes = self._survey.nodes
        stored: dict[Any, Any] = {
            node: look for node, found in nodes.items() if (look := _look(found)) in looks
        }
        counts = Counter(stored.values())
        if all(count == looks[look] == 1 for look, count in counts.items()):
            by_look = {look: node for node, look in stored.items()}
            return {place: by_look[look] for place, look in wanted.items() if look in by_look}
        theirs = [node for node in stored if not nodes[node].of]
        found = self._survey.relationships("outgoing", {"starts": theirs})
        incoming = self._survey.relationships("incoming", {"ends": theirs})
        found += [link for link in incoming if nodes[link.start].of]
        dumped = [
            link
            for link in additions.relationships
            if not (additions.nodes[link.start].of and additions.nodes[link.end].of)
        ]
        return pair_up(Sketch(wanted, map(_edge, dumped)), Sketch(stored, map(_edge, found)))

    def _node_update(self, node: AddedNode, node_id: str) -> list[Record]:
        found = self._survey.nodes[node_id]
        assert found.of
        ours = self._survey.our_properties(found.of[0], found.network)
        labels = [label for label in node.labels if label not in found.labels]
        properties = self._missing(node.properties, found.properties, ours)
        for name, (usual, value) in node.edits.items():
            if name in found.derived and _same(now := found.derived[name]) != _same(value):
                if now == usual or self._replace:
                    properties[name] = value
                else:
                    self._kept += 1
        return [{"id": node_id, "labels": labels, "properties": properties}] * bool(
            labels or properties
        )

    def add_relationships(self, links: list[AddedRelationship], ids: dict[int, str]) -> None:
        placed = [link for link in links if link.start in ids and link.end in ids]
        self._homeless += len(links) - len(placed)
        stored = self._stored_relationships(placed, ids)
        new, updates = [], []
        # Ours claim their matches first, or a user's twin of one would be taken for it.
        for link in sorted(placed, key=lambda link: link.of is None):
            start, end = ids[link.start], ids[link.end]
            if link.of is None:
                matches = stored[link.type, start, end, _same(link.properties)]
                if matches:
                    matches.pop()
                else:
                    new.append(link._asdict() | {"start": start, "end": end})
            elif found := self._our_relationship(link, start, end, stored):
                ours = self._survey.ours_on(link.type, found, link.properties)
                if properties := self._missing(link.properties, found.properties, ours):
                    updates.append({"id": found.id, "start": found.start, "properties": properties})
            else:
                self._homeless += 1
        self._write("update_relationships", updates)
        self._write("create_relationships", new)

    def _stored_relationships(
        self, links: list[AddedRelationship], ids: dict[int, str]
    ) -> dict[tuple[str, ...], list[FoundRelationship]]:
        """Those that may match `links`: by type and ends, and again with their properties too."""
        starts = {ids[link.start] for link in links} | {
            ids[link.end] for link in links if link.of is not None
        }
        stored: dict[tuple[str, ...], list[FoundRelationship]] = defaultdict(list)
        for found in self._survey.relationships("outgoing", {"starts": sorted(starts)}):
            stored[found.type, found.start, found.end].append(found)
            stored[found.type, found.start, found.end, _same(found.properties)].append(found)
        return stored

    def _our_relationship(
        self,
        link: AddedRelationship,
        start: str,
        end: str,
        stored: dict[Any, list[FoundRelationship]],
    ) -> FoundRelationship | None:
        kind = self._survey.names.table(link.type)
        turned = stored[kind, end, start] if link.type in ("LINK", "OBSERVED") else []
        for found in stored[kind, start, end] + turned:
            if all(found.properties.get(name) == value for name, value in (link.of or {}).items()):
                return found
        return None

    def _missing(self, wanted: Record, stored: Record, ours: Collection[str]) -> Record:
        """Of the `wanted` properties of one of our elements, those to set."""
        missing = {}
        for name, value in wanted.items():
            if name in ours:
                self._renamed.add(name)
            key = RENAMED + name if name in ours else name
            if _same(stored.get(key)) != _same(value):
                if key in stored and not self._replace:
                    self._kept += 1
                else:
                    missing[key] = value
        return missing

    def _write(self, name: str, rows: list[Record]) -> list[Any]:
        self.stored += len(rows)
        return self._survey.run(name, {"rows": rows}) if rows else []
