"""Parameters from text, and answers as text."""

import csv
import json
import re
from collections.abc import Iterable
from typing import Any, TextIO

from netcouple.errors import UsageError
from netcouple.store import Rows, model
from netcouple_importers.text.cells import protect


def split_parameters(assignments: Iterable[str]) -> dict[str, str]:
    parameters = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        name = name.strip().removeprefix("$")
        if not (name and equals):
            raise UsageError(f"--param takes KEY=VALUE, not {assignment!r}")
        if name in parameters:
            raise UsageError(f"--param {name} is given twice")
        parameters[name] = value
    return parameters


def typed_parameters(parameters: dict[str, str], cypher: str) -> dict[str, Any]:
    """JSON where the text is JSON, else the text.

    Ids are text even when they look like numbers, so a value that the query sets against one of
    the graph's text properties is text too: `n.id = $id` would otherwise match nothing.
    """
    texts = "|".join(
        column
        for name in model.TABLES
        for column, kind in model.table(name).columns.items()
        if kind == "STRING"
    )
    compared = r"\s*(?:=|<>|IN|CONTAINS|(?:STARTS|ENDS)\s+WITH)\s*"
    typed = {}
    for name, text in parameters.items():
        gap = rf"\${re.escape(name)}\b"
        against_text = (
            rf"\.(?:{texts}){compared}{gap}|\b(?:{texts})\s*:\s*{gap}"
            rf"|{gap}{compared}\w+\.(?:{texts})\b"
        )
        typed[name] = _value(text, bool(re.search(against_text, cypher, re.IGNORECASE)))
    return typed


def _value(text: str, as_text: bool) -> Any:
    try:
        if not as_text:
            return json.loads(text, parse_constant=str, parse_int=_integer)
        value = json.loads(text, parse_constant=str, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return text
    return value if isinstance(value, str | list) else text


def _integer(digits: str) -> int | str:
    return int(digits) if -(2**63) <= int(digits) < 2**63 else digits


def cell(value: Any) -> Any:
    """A scalar as it is; a node, relationship or path much as Cypher writes it."""
    return _written(value) if isinstance(value, dict | list) else value


def _written(value: Any) -> str:
    match value:
        case {"labels": list(labels), "properties": dict(properties)} if len(value) == 2:
            return f"({''.join(f':{label}' for label in labels)}{_properties(properties)})"
        case {"type": str(kind), "properties": dict(properties)} if len(value) == 2:
            return f"[:{kind}{_properties(properties)}]"
        case {"nodes": list(nodes), "relationships": list(steps)} if len(nodes) == len(steps) + 1:
            walk = [nodes[0], *(part for hop in zip(steps, nodes[1:], strict=True) for part in hop)]
            return "-".join(map(_written, walk))
        case dict():
            return "{" + ", ".join(f"{key}: {_written(item)}" for key, item in value.items()) + "}"
        case list():
            return "[" + ", ".join(map(_written, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _properties(properties: dict[str, Any]) -> str:
    return f" {_written(properties)}" if properties else ""


def write_csv(answer: Rows, file: TextIO) -> None:
    """Nested values are JSON, and no text can become a spreadsheet's formula."""
    plain, quoting = csv.writer(file), csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    for row in (answer.columns, *answer.rows) if answer.columns else ():
        cells = list(map(_csv_cell, row))
        # A spreadsheet that splits at semicolons or tabs would find a formula inside a cell.
        splits = any(isinstance(one, str) and (";" in one or "\t" in one) for one in cells)
        (quoting if splits else plain).writerow(cells)


def _csv_cell(value: Any) -> Any:
    if isinstance(value, dict | list | bool):
        return json.dumps(value, ensure_ascii=False)
    return protect(value) if isinstance(value, str) else value
