"""Traffic in JSON, such as APNIC's, as a table."""

from typing import Any

from netcouple_importers import limits
from netcouple_importers.text.json_documents import parse_documents
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table


class _JsonSource(Source):
    """JSON often stands on one line, so a place in it is a record's number."""

    def _placed(self, text: str, line: int | None) -> str:
        return f"{self.name}, record {line}: {text}" if line else f"{self.name}: {text}"


def table_of_json(source: Source, text: str) -> Table:
    """A header of the fields in `text`, the JSON of `source`, and a row for each record."""
    records = [
        record for document in parse_documents(source, text) for record in _records(document)
    ]
    if not records or not all(isinstance(record, dict) for record in records):
        raise source.error(
            "is JSON, but neither a list of records, alone or under 'Data' as in APNIC's files, "
            "nor an object of nodes and their weights"
        )
    header = list(dict.fromkeys(name for record in records for name in record))
    if len(header) * len(records) > limits.VALUES:
        raise source.too_large(limits.VALUES, "cells")
    table = Table(
        _JsonSource(source.name, source.sha256, b"", notes=source.notes, path=source.path)
    )
    table.rows = [header, *([_cell(record.get(name)) for name in header] for record in records)]
    table.lines = list(range(len(table.rows)))
    return table


def _records(document: Any) -> list[Any]:
    if not isinstance(document, dict):
        return document if isinstance(document, list) else [document]
    for name in ("Data", "data"):
        if isinstance(document.get(name), list):
            return document[name]
    if document.keys() & {"node", "id", "asn", "as", "AS", "source"}:  # a line of JSON Lines
        return [document]
    if all(isinstance(weight, int | float) for weight in document.values()):
        return [{"node": node, "weight": weight} for node, weight in document.items()]
    return []


def _cell(value: Any) -> str:
    return str(value).strip() if isinstance(value, str | int | float) else ""
