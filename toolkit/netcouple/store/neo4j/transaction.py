"""One transaction on Neo4j, and the batches that let it carry more than the server's heap holds.

A large change is built in hidden nodes by many small transactions, while the main one holds the
writers' lock. The main one then only swaps labels. So whoever holds the lock knows that any hidden
node is left over, and a writer that has lost the lock can show nothing.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os.path import commonprefix
from typing import Any

import neo4j

from netcouple.store import cypher, model
from netcouple.store.edits import Edit, LinkUpdate, Record, RelationshipGroup, Update
from netcouple.store.neo4j import users_labels
from netcouple.store.neo4j.whole_graph import WholeGraph
from netcouple.store.property_names import PREFIX, PropertyNames

# Counts of nodes and relationships
AT_ONCE = 20_000  # a change up to this size is a single transaction
BATCH = 5_000  # larger batches cost the server more in garbage collection than they save

Execute = Callable[[str, Record], list[Record]]

_LABEL = re.compile(rf":({'|'.join(model.LABELS)})\b")


class OutdatedError(Exception):
    """A change must wait until a migration has been committed."""


class Transaction:
    """The `Writer` of the transaction `main`. `side` runs batches; `location` is for messages."""

    def __init__(self, main: neo4j.Transaction, side: neo4j.Session, location: str) -> None:
        self.location = location
        self.names = PropertyNames()
        self.leftovers = False  # hidden nodes that remain to be purged after the commit
        self.detached = 0
        self._main = main
        self._side = side
        self._locked = False
        self._ids: dict[str, dict[str, str]] = {label: {} for label in model.LABELS}

    def read_schema(self) -> list[Record]:
        """The schema node, if there is one. From then on statements use its names."""
        markers = self._adopt(self.fetch("neo4j_schema"))
        if not markers and self.fetch("neo4j_has_data")[0]["found"]:
            self.names = self._names_in_use()
        return markers

    def mend_schema(self) -> None:
        """Make the schema node again, if a user's Cypher has deleted it and left the data."""
        if not self.read_schema() and self.names.added:
            added = model.to_json(self.names.added)
            self.fetch("neo4j_mend_schema", version=self.names.version, added=added)

    def _names_in_use(self) -> PropertyNames:
        """Without the record, a migration would take our own properties for a user's."""
        first, added = PropertyNames(), {}
        for table, column in first.missing:
            added[f"{table}.{column}"] = PREFIX * self.is_taken(table, PREFIX + column) + column
        for table in first.missing_tables:
            added[table] = PREFIX * self.has_table(PREFIX + table) + table
        return PropertyNames(model.SCHEMA_VERSION, added)

    def lock(self) -> bool:
        """Become the only writer, and purge what a dead one left. False if there is no schema."""
        markers = self._adopt(self.fetch("neo4j_lock"))
        if any(marker["leftovers"] for marker in markers):
            self._purge(self._on_the_side)
        self._locked = bool(markers)
        return self._locked

    def _adopt(self, markers: list[Record]) -> list[Record]:
        for marker in markers:
            self.names = PropertyNames.recorded(marker, self.location)
        return markers

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        """See `Reader.fetch`."""
        text = self.names.in_cypher(cypher.statement(name))
        # Under our own labels, other people's Node or Run can never match.
        return self._in_main(_LABEL.sub(r":Netcouple\1", text), parameters)

    def property_values(self, table: str, network: str, name: str) -> Record | None:
        """See `Reader.property_values`."""
        return self.fetch(f"neo4j_{table.lower()}_values", network=network, property=name)[0]

    def is_taken(self, table: str, name: str) -> bool:
        """See `Reader.is_taken`. Only what is on our own nodes and relationships counts."""
        source = model.table(table).source
        statement = f"neo4j_{'relationship' if source else 'node'}_property_in_use"
        text = cypher.statement(statement, label=table, source=source)
        return self._in_main(text, {"property": name})[0]["used"]

    def has_table(self, name: str) -> bool:
        """See `Reader.has_table`. A label has its private twin, so only a type can clash."""
        text = cypher.statement("neo4j_type_in_use", type=name)
        return name not in model.LABELS and self._in_main(text, {})[0]["used"]

    @contextmanager
    def whole_graph(self) -> Iterator[WholeGraph]:
        """See `Reader.whole_graph`. Labels that a writer's block brings into use are its user's."""
        before = users_labels.in_use(self._main) if self._locked else None
        yield WholeGraph(self._main)
        if before is not None and (labels := users_labels.after_write(self._main, before)):
            self.change("neo4j_set_users_labels", labels=labels)

    def can_hold(self, table: str, name: str, kind: str) -> bool:
        """See `Writer.can_hold`. A property has no type here."""
        return True

    def change(self, name: str, /, **parameters: Any) -> None:
        """See `Writer.change`."""
        self._require_migration()
        self.fetch(name, **parameters)

    def add_table(self, table: str, name: str) -> None:
        """See `Migratable.add_table`. A label or a type needs no room here."""

    def add_column(self, table: str, name: str, kind: str) -> None:
        """See `Migratable.add_column`. A property needs no room here."""

    def update(self, update: Update) -> None:
        """See `Migratable.update`."""
        label, name, keys, values = update
        text = cypher.statement("neo4j_update", label=label, key=model.table(label).key)
        self._in_main(text, {"property": name, "keys": keys, "values": values})

    def mark_as_migrated(self, added: str) -> None:
        """See `Migratable.mark_as_migrated`."""
        self._in_main(model.MARK_AS_MIGRATED, {"added": added})

    def _require_migration(self) -> None:
        # Batches commit ahead of the main transaction, so the names in them must be settled.
        if self.names.outdated:
            raise OutdatedError

    def _in_main(self, text: str, parameters: Record) -> list[Record]:
        return [dict(record) for record in self._main.run(text, parameters)]

    def _on_the_side(self, text: str, parameters: Record) -> list[Record]:
        self.fetch("neo4j_alive")  # raises if the lock is lost
        return [dict(record) for record in self._side.run(text, parameters)]

    def apply(self, edit: Edit) -> None:
        """See `Writer.apply`."""
        self._require_migration()
        edit = self.names.in_edit(edit)
        # Side transactions come before the main one locks a node, or they would wait for it.
        stage = self._on_the_side if edit.size > AT_ONCE else self._in_main
        new = {label: self._create(stage, label, rows) for label, rows in edit.nodes.items()}
        in_plain_sight = []
        for group in edit.relationships:
            starts, ends = new.get(model.table(group.type).source, ()), new.get("Node", ())
            links = zip(group.sources, group.targets, strict=True)
            if all(source in starts or target in ends for source, target in links):
                self._connect(stage, group)
            else:
                in_plain_sight.append(group)

        for network, name in edit.cleared:
            self.fetch("neo4j_clear_values", network=network, property=name)
        for name, parameters in edit.statements:
            self.change(name, **parameters)
        hidden = 0
        for label, column, values in edit.removals:
            text = cypher.statement("neo4j_hide", label=label, property=column)
            hidden += self._in_main(text, {"values": values})[0]["size"]
        for label, ids in new.items():
            text = cypher.statement("neo4j_show", label=label)
            self._in_main(text, {"ids": " ".join(ids.values())})
        for update in (*edit.updates, *edit.attributes):
            self.update(update)
        for group in in_plain_sight:
            self._connect(self._in_main, group)
        for link_update in edit.link_attributes:
            self._update_links(link_update)

        if hidden or edit.statements or edit.updates or edit.attributes or edit.link_attributes:
            self.change("neo4j_count_removal")  # a reader in mid-course must start again
        if hidden:
            self.leftovers = hidden > AT_ONCE
            if not self.leftovers:
                self._purge(self._in_main)

    def _update_links(self, update: LinkUpdate) -> None:
        name, sources, targets, values = update
        for start in range(0, len(values), BATCH):
            part = slice(start, start + BATCH)
            ends = {"sources": sources[part], "targets": targets[part]}
            self.fetch("neo4j_update_links", property=name, values=values[part], **ends)

    def _purge(self, execute: Execute) -> None:
        ours = {label: list(self.names.columns(label)) for label in model.LABELS}
        (hidden,) = self.fetch("neo4j_hidden")
        for batch in _batches(hidden["ids"], hidden["degrees"]):
            parameters = {"ids": " ".join(batch), "properties": ours, "types": self.names.types}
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

    def _connect(self, execute: Execute, group: RelationshipGroup) -> None:
        sources = self._element_ids(model.table(group.type).source, set(group.sources))
        targets = self._element_ids("Node", set(group.targets))
        prefix = commonprefix([*sources.values(), *targets.values()])[:-1]
        sources = {key: element.removeprefix(prefix) for key, element in sources.items()}
        targets = {key: element.removeprefix(prefix) for key, element in targets.items()}
        # Parameters go by number, since an attribute may have any name.
        values = {f"p{number}": value for number, value in enumerate(group.properties.values())}
        lists = {name: cells for name, cells in values.items() if isinstance(cells, list)}
        properties = ", ".join(
            f"{cypher.quoted(name)}: ${parameter}" + ("[i]" if parameter in lists else "")
            for name, parameter in zip(group.properties, values, strict=True)
        )
        kind = self.names.table(group.type)
        text = cypher.statement("neo4j_connect", type=kind, properties=properties)
        for start in range(0, len(group.sources), BATCH):
            part = slice(start, start + BATCH)
            parameters = {
                **values,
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
