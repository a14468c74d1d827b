"""Other layouts of a network in JSON, brought to the node-link one."""

from typing import Any

from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.formats.unread import refuse_unread_json
from netcouple_importers.text import headers
from netcouple_importers.text.link_tables import note_demands
from netcouple_importers.wording import shown

_HOLDERS = ("attributes", "data", "properties")


def fields_of(value: Any) -> dict[str, Any]:
    """An object's fields by their lower-case names; a name that is so already comes first."""
    if not isinstance(value, dict):
        return {}
    return {name.lower(): item for name, item in value.items()} | value


def node_link_form(document: Document, value: Any) -> dict[str, Any]:
    """The fields of `value`, the JSON of `document`, with 'nodes' and 'edges' where it has them."""
    fields = fields_of(value)
    if "links" in fields or "edges" in fields:
        return fields
    if isinstance(fields.get("elements"), dict):
        document.details.append("Cytoscape's")
        parts = fields["elements"].items()
        return fields | {
            name: [_element(item) for item in items]
            for name, items in parts
            if isinstance(items, list)
        }
    if _are(fields.get("adjacency"), list) and _are(fields.get("nodes"), dict):
        document.details.append("networkx's adjacency data")
        pairs = zip(fields["nodes"], fields["adjacency"], strict=False)
        links = [
            _as_link(other, node.get("id"), fields_of(other).get("id"))
            for node, row in pairs
            for other in row
        ]
        # An undirected link is listed at both its ends.
        return fields | {"edges": links, "directed": fields.get("directed") or None}
    records = _records(value)
    names = list(records[0]) if records else []
    if columns := headers.link_columns([*map(headers.key, names)]):
        first, second = (names[column] for column in columns)
        document.details.append(
            f"a record for each link; ends in {shown(first)} and {shown(second)}"
        )
        links = [
            _as_link(record, record.get(first), record.get(second), (first, second))
            for record in records
        ]
        note_demands(document.source, names)
        return {"edges": links}
    refuse_unread_json(document, fields)
    return fields


def values_of(item: Any) -> dict[str, Any]:
    """The attributes of `item`, a node or a link, which some programs put in an inner object."""
    values: dict[str, Any] = {}
    for name, value in item.items() if isinstance(item, dict) else ():
        values |= value if name in _HOLDERS and isinstance(value, dict) else {name: value}
    return values


def _element(item: Any) -> Any:
    """Cytoscape keeps a node's place in the drawing beside its data."""
    fields = fields_of(item)
    data = fields.get("data")
    return {"position": fields.get("position")} | data if isinstance(data, dict) else data


def _as_link(item: Any, first: Any, second: Any, used: tuple[str, ...] = ()) -> dict[str, Any]:
    values = {name: value for name, value in values_of(item).items() if name not in used}
    return values | {"source": first, "target": second}


def _records(value: Any) -> list[dict[str, Any]]:
    """A list of objects, or a table by columns as pandas writes it by default."""
    if _are(value, dict):
        return value
    if isinstance(value, dict) and _are([*value.values()], dict):
        rows = next(iter(value.values()))
        if all(column.keys() == rows.keys() for column in value.values()) and not (
            rows.keys() & value.keys()
        ):
            return [{name: column[row] for name, column in value.items()} for row in rows]
    return []


def _are(items: Any, kind: type) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(item, kind) for item in items)
