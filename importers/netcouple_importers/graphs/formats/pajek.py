"""Pajek networks and projects."""

import re
from itertools import takewhile

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import COMMENT_LINES, Document, Format, signature
from netcouple_importers.graphs.tables.layers import ALL, choose_layer
from netcouple_importers.graphs.tables.matrix_layout import entry
from netcouple_importers.text.decoding import split_lines
from netcouple_importers.text.headers import is_number
from netcouple_importers.text.ids import clean_name
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown

_SECTION = re.compile(r"\*\s*([a-z]*)(.*)", re.I)
_RELATION = re.compile(r'\s*:\s*(\d+)\s*"?([^"]*)')
_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?!\S)|(\S*))')
_LINK_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def _read(document: Document) -> nx.Graph:
    source, text, layer = document.source, document.text, document.options.layer
    lines = [line.strip() for line in split_lines(source, text)]
    relations = {
        relation[1]: relation[2].strip()
        for line in lines
        if (section := _SECTION.match(line)) and section[1].lower() in _LINK_SECTIONS
        if (relation := _RELATION.match(section[2]))
    }
    if layer not in (None, ALL) and not relations:
        raise source.error("has no numbered relations, so --layer does not apply")
    wanted = None if layer is None or layer == ALL else choose_layer(source, layer, relations)
    if layer is None and len(relations) > 1:
        source.note(f"merged {counted(len(relations), 'relation')}; --layer picks one")
    reader = _PajekReader(source, wanted)
    for number, line in enumerate(lines, 1):
        if line and not line.startswith(("%", "#")):
            reader.read(number, line)
    reader.end_section(len(lines))
    builder = reader.builder
    if not reader.is_weighted:
        builder.link_values.columns.clear()
    return builder.build(labels_are_ids=builder.labels_can_be_ids(words=True))


class _PajekReader:
    def __init__(self, source: Source, wanted: str | None) -> None:
        self.source, self.wanted = source, wanted
        self.builder = Builder(source)
        self.section = self.relation = ""
        self.size: int | None = None
        self.first_mode = 0  # in a two-mode network, how many vertices are the matrix's rows
        self.entries = 0  # of the matrix so far
        self.is_weighted = False  # a link with no value has 1

    def read(self, number: int, line: str) -> None:
        if section := _SECTION.match(line):
            self.end_section(number)
            self._begin(section[1].lower(), section[2], number)
        elif self.section == "vertices":
            self._label(line, number)
        elif self.section == "matrix":
            self._matrix(line.split(), number)
        elif self.section in _LINK_SECTIONS:
            self._links(line.split(), number)

    def end_section(self, number: int) -> None:
        rows, columns = self._matrix_shape()
        if self.section == "matrix" and self.entries != rows * columns:
            cause = f"the matrix has {self.entries:,} entries, not {rows:,} by {columns:,}"
            raise self.source.error(cause, number)

    def _begin(self, section: str, rest: str, number: int) -> None:
        if self.section in _OTHER_OBJECTS and section == "vertices":
            return  # a partition or a vector has such a line too
        if section in ("network", "vertices") and self.size is not None:
            raise self.source.error("holds a second network; keep one in a file", number)
        if section == "vertices":
            self._declare(rest.partition("%")[0].split(), number)
        elif section in _LINK_SECTIONS:
            relation = _RELATION.match(rest)
            self.relation, self.entries = relation[1] if relation else "", 0
        elif section not in ("network", *_OTHER_OBJECTS):
            raise self.source.error(f"unknown Pajek section {shown('*' + section + rest)}", number)
        self.section = section

    def _declare(self, counts: list[str], number: int) -> None:
        if not counts or not all(re.fullmatch("[0-9]{1,30}", count) for count in counts):
            raise self.source.error("*Vertices must be followed by their number", number)
        self.size, self.first_mode = int(counts[0]), int(counts[1]) if counts[1:] else 0
        self.builder.numbered_nodes(self.size, number)

    def _vertex(self, word: str, number: int) -> str:
        vertex = word.removesuffix(".0").lstrip("0") or "0"
        if not (vertex in self.builder.names or (self.size is None and vertex.isdecimal())):
            span = f" from 1 to {self.size:,}" if self.size is not None else ""
            raise self.source.error(f"{shown(word)} is not a vertex number{span}", number)
        return vertex

    def _label(self, line: str, number: int) -> None:
        if match := _VERTEX.match(line):
            vertex = self._vertex(match[1], number)
            if self.builder.names[vertex]:
                raise self.source.error(f"the vertex {vertex} is declared twice", number)
            self.builder.names[vertex] = clean_name(match[2] or match[3] or "")
            place = takewhile(is_number, line[match.end() :].split())
            self.builder.node_values.add(vertex, dict(zip("xyz", place, strict=False)))

    def _links(self, words: list[str], number: int) -> None:
        relation = words.pop(0)[:-1] if words[0].endswith(":") else self.relation
        is_list = self.section.endswith("list")
        if len(words) < (1 if is_list else 2):
            raise self.source.error("a link needs two vertices", number)
        weight = words[2] if len(words) > 2 and not is_list and is_number(words[2]) else "1"
        for word in words[1:] if is_list else words[1:2]:
            # In a list, a minus sign marks a negative link.
            second = self._vertex(word.removeprefix("-") if is_list else word, number)
            self._link(self._vertex(words[0], number), second, weight, relation, number)

    def _matrix_shape(self) -> tuple[int, int]:
        size = self.size or 0
        return (self.first_mode, size - self.first_mode) if self.first_mode else (size, size)

    def _matrix(self, words: list[str], number: int) -> None:
        rows, columns = self._matrix_shape()
        for word in words:
            if not is_number(word) or self.entries >= min(rows * columns, limits.VALUES):
                raise self.source.error(f"{shown(word)} does not fit in the matrix", number)
            row, column = divmod(self.entries, columns)
            self.entries += 1
            if word.lower().partition("e")[0].strip("+-0.,"):
                ends = str(row + 1), str(self.first_mode + column + 1)
                self._link(*ends, word, self.relation, number)

    def _link(self, first: str, second: str, weight: str, relation: str, number: int) -> None:
        if self.wanted in (None, relation):
            self.builder.link(first, second, number, {"weight": weight})
            self.builder.directed = self.section.startswith("arcs") or self.builder.directed
            self.is_weighted |= entry(weight) != 1


_START = (
    r"(?:.*+\n){0,200}?[ \t]*+\*(vertices|network|arcs|edges)\b|"
    rf"{COMMENT_LINES}\*(vertices|network)\b"
)
PAJEK = Format("pajek", "a Pajek network", signature(_START), _read, ("net",), ("layer",))
