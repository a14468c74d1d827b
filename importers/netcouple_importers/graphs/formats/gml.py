"""GML. networkx refuses repeated links and repeated or missing labels, which real files have."""

import html
import re
from collections.abc import Iterator
from typing import Any

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import COMMENT_LINES, Document, Format, signature
from netcouple_importers.text.ids import whole_number
from netcouple_importers.text.source import Source
from netcouple_importers.wording import shown

_GAP = r"(?:\s++|#.*+)*+"
# A closing bracket; or a key with a bracket, a string or a bare value; or anything else.
_ITEM = re.compile(
    rf'{_GAP}(?:(\])|([^\W\d][\w.-]*+){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\S{{1,40}})|\Z)'
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_FIELDS = {"id", "label", "name", "source", "target", "isgroup"}
_RECORDS = (["graph", "node"], ["graph", "edge"])


def _read(document: Document) -> nx.Graph:
    source, text = document.source, document.text
    builder = Builder(source)
    path: list[str] = []
    record: dict[str, str] = {}
    values: dict[str, Any] = {}
    builder.directed, builder.declares_links = False, True
    graphs, record_line, has_creator = 0, 0, False
    for line, name, value in _items(source, text):
        key = name.lower()
        if key == "]":
            if not path:
                raise source.error("a ']' closes nothing", line)
            if path in _RECORDS:
                _add(builder, path[1], record, values, record_line)
            path.pop()
        elif value is None:
            path.append(key)
            if path in _RECORDS:
                record, values, record_line = {}, {}, line
            elif path == ["graph"] and (graphs := graphs + 1) > 1:
                raise source.error("holds a second graph; keep one in a file", line)
            elif len(path) > limits.DEPTH:
                raise source.too_large(limits.DEPTH, "nested lists", line)
            elif key in ("node", "edge") and (len(path) == 1 or path[:2] in _RECORDS):
                raise source.error(f"this {key} is misplaced: a bracket is missing or extra", line)
        elif path in _RECORDS:
            if key in _FIELDS and record.setdefault(key, value) != value and key != "label":
                raise source.error(f"the {path[1]} has a second {key}", line)
            if key not in _FIELDS and value != "_networkx_list_start":
                # A key that is repeated is a list, as networkx writes `pos`.
                earlier = values.get(name, [])
                earlier = earlier[:3] if isinstance(earlier, list) else [earlier]
                values[name] = [*earlier, value] if earlier else value
        elif path == ["graph", "node", "graphics"] and key in ("x", "y"):
            values.setdefault(key, value)
        elif key == "directed" and path == ["graph"]:
            builder.directed = value == "1"
        elif key == "creator":
            has_creator = True
    if path:
        raise source.error("ends inside a list, so it is truncated", text.rstrip().count("\n") + 1)
    # networkx signs nothing, counts nodes from 0 and writes their ids as labels.
    counted = all(node == str(index) for index, node in enumerate(builder.names))
    return builder.build(
        labels_are_ids=builder.labels_can_be_ids(words=counted and not has_creator)
    )


def _items(source: Source, text: str) -> Iterator[tuple[int, str, str | None]]:
    """Line, key and value. The value of a list that opens is None; one that closes has key ']'."""
    line, position = 1, 0
    for count, match in enumerate(_ITEM.finditer(text)):
        closing, key, _, quoted, bare, stray = match.groups()
        if not (closing or key or stray):
            return
        start = match.start(1 if closing else 2 if key else 6)
        line, position = line + text.count("\n", position, start), start
        if stray:
            cause = "it is truncated" if len(text) - start < 60 else "a value or quote is missing"
            raise source.error(f"cannot read GML at {shown(stray)}; perhaps {cause}", line)
        if count > limits.VALUES:
            raise source.too_large(limits.VALUES, "values", line)
        if bare and "." in bare and "+" not in bare:
            bare = whole_number(bare) or bare
        if quoted and "&" in quoted:
            quoted = _ENTITY.sub(lambda entity: html.unescape(entity[0]), quoted[:10_000])
        yield line, closing or key, bare or quoted


def _add(
    builder: Builder, kind: str, record: dict[str, str], values: dict[str, Any], line: int
) -> None:
    for needed in ("id",) if kind == "node" else ("source", "target"):
        if needed not in record:
            raise builder.source.error(f"the {kind} has no {needed}", line)
    if kind == "node":
        builder.node(record["id"], record.get("label") or record.get("name", ""), line, values)
        if record.get("isgroup") == "1":  # yEd's
            builder.groups.add(record["id"])
    else:
        names = {field: record[field] for field in ("id", "label", "name") if field in record}
        builder.link(record["source"], record["target"], line, values | names)


_START = rf'{COMMENT_LINES}(\w++\s++("[^"]*+"|[\d.]++){COMMENT_LINES}){{0,20}}graph\s*+\['
GML = Format("gml", "GML", signature(_START), _read)
