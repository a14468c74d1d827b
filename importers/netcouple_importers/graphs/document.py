"""A network file on its way to a graph, and what a format must provide to read one."""

import copy
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx

from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.text import headers
from netcouple_importers.text.decoding import decode, split_lines
from netcouple_importers.text.json_documents import looks_like_json, parse_documents
from netcouple_importers.text.link_tables import grade_sheet
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table, open_workbook, read_sheet, split_table

if TYPE_CHECKING:
    from netcouple_importers.text.workbooks import Workbook

_RULE = re.compile(r":?[-=]{2,}:?|:-:?|-:|")


class Verdict(IntEnum):
    """How well a file agrees with a format."""

    NO = 0
    POSSIBLE = 1  # it is valid as such, but more likely an edge list
    LIKELY = 2  # it is more likely this than an edge list
    CERTAIN = 3  # it has the signature, or a structure that does not come by chance


class Alternative(NamedTuple):
    """Another way to read a file, which is right if the `condition` holds."""

    condition: str
    options: ReadOptions


class Document:
    """The content of `source` in the forms that formats ask for, each made once.

    A source can be decoded only once, so pass its `text` if that was done.
    """

    def __init__(self, source: Source, options: ReadOptions, text: str = "") -> None:
        self.source, self.options = source, options
        is_npz = bool(source.archive and not source.member and not source.is_workbook)
        self.holds_arrays = is_npz or source.data.startswith(b"\x93NUMPY")
        is_text = not (source.is_workbook or self.holds_arrays)
        self.text = text or (decode(source, options.encoding) if is_text else "")
        self.details: list[str] = []  # of how it was read, for the closing line
        self.alternatives: list[Alternative] = []
        self.has_layers = False  # whether an edge list turned out to be a multiplex
        self.xy_in_degrees = False  # whether the format defines x and y as longitude and latitude

    @cached_property
    def table(self) -> Table:
        """The file as rows of cells. Only the format that reads the file may change it."""
        if self.source.is_workbook:
            return read_sheet(self.source, self.book, self.options.sheet, grade_sheet)
        table = split_table(self.source, self.text, self.options.separator)
        if len(table.rows) > 2 and all(map(_RULE.fullmatch, table.rows[1])):
            table.remove(1, 2)  # the line under a header, as in Markdown
            if not self.options.columns and not any(row[0] for row in table.rows):
                table.rows = [row[1:] for row in table.rows]
        return table

    @cached_property
    def book(self) -> "Workbook":
        """The file as a workbook, if its source is one."""
        return open_workbook(self.source)

    @cached_property
    def json(self) -> Any:
        """The file as JSON; a list, if it holds several documents."""
        values = parse_documents(self.source, self.text)
        return values[0] if len(values) == 1 else values

    def is_json_with(self, *words: str) -> bool:
        """Whether the text is JSON with any of the `words`. It spares parsing other formats'."""
        return looks_like_json(self.text) and any(word in self.text for word in words)

    def lines(self, comments: tuple[str, ...] = ("#",)) -> Iterator[tuple[int, str]]:
        """Number and trimmed text of each line that is not empty and starts with no `comments`."""
        for number, line in enumerate(map(str.strip, split_lines(self.source, self.text)), 1):
            if line and not line.startswith(comments):
                yield number, line

    def is_named(self, *suffixes: str) -> bool:
        """Whether the file's name has one of the `suffixes`. It can only settle a doubt."""
        return bool({*suffixes} & {*self.source.data_name.lower().split(".")[1:]})

    def offer(self, condition: str, options: ReadOptions) -> None:
        """Put forward other `options`, right if the `condition` holds. They are tried first."""
        self.alternatives.append(Alternative(condition, options))

    def under(self, options: ReadOptions) -> "Document":
        """A fresh copy, to be read with other `options`."""
        other = copy.copy(self)
        other.source, other.options = replace(self.source, notes=[], first_links=[]), options
        other.details, other.alternatives = [], []
        vars(other).pop("table", None)
        return other


@dataclass(frozen=True)
class Format:
    """A format, as the registry lists it.

    `name` is what `--format` takes, as are the `aliases`. `title` completes 'Read as'. `fit` looks
    at a document without changing it, and `read` gives its network. `takes` has the options that
    apply, and `ignores` those that the format settles itself; any other is refused. `accepts` has
    the other values of `--format` under which such a file is still read.
    """

    name: str
    title: str
    fit: Callable[[Document], Verdict]
    read: Callable[[Document], nx.Graph]
    aliases: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    ignores: tuple[str, ...] = ()
    accepts: tuple[str, ...] = ()

    @property
    def is_table(self) -> bool:
        """Whether it reads rows of cells, so that it can come in a workbook too."""
        return "sheet" in self.takes


TABLE_OPTIONS = ("separator", "header", "sheet")
ANY_TABLE = ("csv", "tsv", "xlsx")  # values of --format that leave open what the table holds
AS_EDGE_LIST = ("edges", *ANY_TABLE)
LENGTH_KM = "length_km"  # the attribute for a length that a format gives in km
COMMENT_LINES = r"(?:\s*+[#%].*+)*+\s*+"  # a pattern for what may come before a signature


def signature(pattern: str) -> Callable[[Document], Verdict]:
    """The `fit` of a format whose text starts with `pattern`, in any letter case."""
    start = re.compile(pattern, re.I)
    return lambda document: Verdict.CERTAIN if start.match(document.text) else Verdict.NO


def has_link_header(table: Table) -> bool:
    """Whether a row near the top of `table` names a link's two ends."""
    return headers.find_header(table, headers.link_columns) is not None
