"""One transaction on Neo4j, and the batches that let it carry more than the server's heap holds.

A large change is built in hidden nodes by many small transactions, while the main one holds the
writers' lock. The main one then only swaps labels. So whoever holds the lock knows that any hidden
node is left over, and a writer that has lost the lock can show nothing.
"""

import re
from collections.abc import Callable, Iterator
from os.path import commonprefix
from typing import Any

import neo4j

from netcouple.store import cypher, model
from netcouple.store.engine import Edit, Record, Relationships

# Counts of nodes and relationships
AT_ONCE = 20_000  # a change up to this size is a single transaction
BATCH = 5_000  # larger batches cost the server more in garbage collection than they save

Execute = Callable[[str, Record], list[Record]]

_LABEL = re.compile(rf":({'|'.join(model.LABELS)})\b")


class Transaction:
    def __init__(self, main: neo4j.Transaction, side: neo4j.Session, location: str) -> None:
        self.location = location
        self.leftovers = False  # hidden nodes that remain to be purged after the commit
        self.detached = 0
        self._main = main
        self._side = side
        self._ids: dict[str, dict[str, str]] = {label: {} for label in model.LABELS}

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        # Under our own labels, other people's Node or Run can never match.
        return self._in_main(_LABEL.sub(r":Netcouple\1", cypher.statement(name)), parameters)

    def change(self, name: str, /, **parameters: Any) -> None:
        self.fetch(name, **parameters)

    def _in_main(self, text: str, parameters: Record) -> list[Record]:
        return [dict(record) for record in self._main.run(text, parameters)]

    def _on_the_side(self, text: str, parameters: Record) -> list[Record]:
        self.fetch("neo4j_alive")  # raises if the lock is lost
        return [dict(record) for record in self._side.run(text, parameters)]

    def apply(self, edit: Edit) -> None:
        size = sum(map(len, edit.nodes.values()))
        size += sum(len(group.sources) for group in edit.relationships)
        # Side transactions come before the main one locks a node, or they would wait for it.
        stage = self._on_the_side if size > AT_ONCE else self._in_main
        new = {label: self._create(stage, label, rows) for label, rows in edit.nodes.items()}
        in_plain_sight = []
        for group in edit.relationships:
            starts = new.get(model.table(group.type).source, ())
            if group.sources[0] in starts or group.targets[0] in new.get("Node", ()):
                self._connect(stage, group)
            else:
                in_plain_sight.append(group)

        for name, parameters in edit.statements:
            self.change(name, **parameters)
        hidden = 0
        for label, column, values in edit.removals:
            text = cypher.statement("neo4j_hide", label=label, property=column)
            hidden += self._in_main(text, {"values": values})[0]["size"]
        for label, ids in new.items():
            text = cypher.statement("neo4j_show", label=label)
            self._in_main(text, {"ids": " ".join(ids.values())})
        for group in in_plain_sight:
            self._connect(self._in_main, group)

        if hidden:
            self.change("neo4j_count_removal")
            self.leftovers = hidden > AT_ONCE
            if not self.leftovers:
                self._purge(self._in_main)

    def purge_leftovers(self) -> None:
        self._purge(self._on_the_side)

    def _purge(self, execute: Execute) -> None:
        ours = {label: list(model.table(label).columns) for label in model.LABELS}
        (hidden,) = self.fetch("neo4j_hidden")
        for batch in _batches(hidden["ids"], hidden["degrees"]):
            parameters = {"ids": " ".join(batch), "properties": ours}
            self.detached += execute(cypher.statement("neo4j_detach"), parameters)[0]["detached"]
            execute(cypher.statement("neo4j_purge"), parameters)

    def _create(self, execute: Execute, label: str, rows: list[Record]) -> dict[str, str]:
        """Make hidden nodes, and return their element ids by key."""
        properties = ", ".join(f"{column}: ${column}[i]" for column in rows[0])
        text = cypher.statement("neo4j_create", label=label, properties=properties)
        key = model.table(label).key
        # Runs and trials carry JSON, so they take far more room than a network's nodes.
        step = BATCH if label == "Node" else 200
        ids: dict[str, str] = {}
        for start in range(0, len(rows), step):
            batch = rows[start : start + step]
            columns = {column: [row[column] for row in batch] for column in rows[0]}
            (made,) = execute(text, {**columns, "count": len(batch)})
            keys = [batch[position][key] for position in made["positions"]]
            ids.update(zip(keys, made["ids"], strict=True))
        self._ids[label].update(ids)
        return ids

    def _element_ids(self, label: str, keys: set[str]) -> dict[str, str]:
        known = self._ids[label]
        if missing := [key for key in keys if key not in known]:
            text = cypher.statement("neo4j_find", label=label, key=model.table(label).key)
            (found,) = self._in_main(text, {"keys": missing})
            known.update(zip(found["keys"], found["ids"], strict=True))
        return {key: known[key] for key in keys}

    def _connect(self, execute: Execute, group: Relationships) -> None:
        sources = self._element_ids(model.table(group.type).source, set(group.sources))
        targets = self._element_ids("Node", set(group.targets))
        prefix = commonprefix([*sources.values(), *targets.values()])[:-1]
        sources = {key: element.removeprefix(prefix) for key, element in sources.items()}
        targets = {key: element.removeprefix(prefix) for key, element in targets.items()}
        lists = {name: cells for name, cells in group.properties.items() if isinstance(cells, list)}
        properties = ", ".join(
            f"{name}: ${name}" + ("[i]" if name in lists else "") for name in group.properties
        )
        text = cypher.statement("neo4j_connect", type=group.type, properties=properties)
        for start in range(0, len(group.sources), BATCH):
            part = slice(start, start + BATCH)
            parameters = {
                **group.properties,
                **{name: cells[part] for name, cells in lists.items()},
                "prefix": prefix,
                "sources": " ".join([sources[key] for key in group.sources[part]]),
                "targets": " ".join([targets[key] for key in group.targets[part]]),
            }
            execute(text, parameters)


def _batches(ids: list[str], degrees: list[int]) -> Iterator[list[str]]:
    """Nodes in groups that have about a batch of relationships, each of which has two ends."""
    batch: list[str] = []
    size = 0
    for element, degree in zip(ids, degrees, strict=True):
        batch.append(element)
        size += 2 + degree
        if size >= 2 * BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
