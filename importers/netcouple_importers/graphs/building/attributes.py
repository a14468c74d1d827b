"""Gathers the attributes of nodes or of links as a file writes them, and reads them."""

import math
from collections.abc import Collection, Hashable, Mapping
from decimal import Decimal
from typing import Any, Generic, TypeVar

from netcouple_importers import limits
from netcouple_importers.coordinates import axis
from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.building.cell_values import angle
from netcouple_importers.text.ids import MISSING, clean_name
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import counted, listed, shown

Owner = TypeVar("Owner", bound=Hashable)
Values = Mapping[str, Any]  # of one node or link, by attribute

# These say which node or link it is, even where they are numbers.
_IDENTIFIERS = {"", "id", "key", "networkx_key", "name", "label", "source", "target"}
_RESERVED = {"relationship", "provider"}  # a network's own, which hold text


class Attributes(Generic[Owner]):
    """The values that `source` gives to each `noun`, 'node' or 'link'."""

    def __init__(self, source: Source, noun: str) -> None:
        self.columns: dict[str, dict[Owner, Any]] = {}
        self.separator = ","  # of the table that they came from, which bears on what 1.500 is
        self.left_out: list[str] = []  # the attributes that `numbers` found to hold no numbers
        self._worded: set[str] = set()  # the columns in which it met something else
        self.source, self._noun = source, noun

    def add(self, owner: Owner, values: Values) -> None:
        """Record the `values` of `owner`, a node or a link."""
        for name, value in values.items():
            self.columns.setdefault(name, {})[owner] = value

    def numbers(self, *, strict: bool = False) -> dict[str, dict[Owner, float]]:
        """The finite values of each attribute that mostly holds numbers.

        A number that could mean two things costs its attribute a note. With `strict` it is an
        error, as is a coordinate that cannot be read.
        """
        found = {}
        for written, cells in self.columns.items():
            name = clean_name(written)
            if name.lower() in _IDENTIFIERS:
                continue
            try:
                values = {} if name in _RESERVED else self._column(written, strict)
            except ImporterError as error:
                if strict:
                    raise
                self.source.notes.append(f"{error}. Left out the {self._noun}s' {shown(name)}")
                continue
            if values:
                found[name] = values
            elif not all(map(_is_missing, cells.values())):
                self.left_out.append(name)
        if beyond := list(found)[limits.ATTRIBUTES :]:
            self.source.note(
                f"left out the {self._noun}s' {listed(beyond, 3)}, "
                f"past the limit of {limits.ATTRIBUTES} attributes"
            )
        return {name: found[name] for name in list(found)[: limits.ATTRIBUTES]}

    def text(self, but: str = "") -> dict[str, dict[Owner, str]]:
        """Each attribute in which `numbers` met words, `but` one. They are no longer `left_out`."""
        written = [name for name in self.columns if name in self._worded and name != but]
        columns = {clean_name(name): self.columns[name] for name in written[: limits.ATTRIBUTES]}
        found = {name: text for name, cells in columns.items() if (text := as_text(cells))}
        self.left_out = [name for name in self.left_out if name not in {*found, clean_name(but)}]
        return found

    def _column(self, written: str, strict: bool) -> dict[Owner, float]:
        name, cells = clean_name(written), self.columns[written]
        if (plain := self._plain(cells)) is not None:
            return plain
        texts = {cell for cell in cells.values() if isinstance(cell, str)}
        read = self._read(name, texts)
        values, faulty = {}, []
        for owner, cell in cells.items():
            value = read[cell] if isinstance(cell, str) else _number(cell)
            if math.isfinite(value):
                values[owner] = value
            elif not _is_missing(cell):
                faulty.append(cell)
        if faulty and strict and axis(name):
            raise self.source.error(f"{shown(str(faulty[0]))} under {shown(name)} is not an angle")
        if faulty:
            self._worded.add(written)
        if len(faulty) > len(values):
            return {}
        if faulty:
            self.source.note(
                f"left out the {shown(name)} of {counted(len(faulty), self._noun)}, "
                f"as {shown(str(faulty[0]))} is not a number"
            )
        return values

    def _plain(self, cells: dict[Owner, Any]) -> dict[Owner, float] | None:
        """The quick way for a long column of text in which each cell is an ordinary number."""
        try:
            if self.separator == ";" or "_" in "".join(cells.values()):
                return None
            values = dict(zip(cells, map(float, cells.values()), strict=True))
        except (TypeError, ValueError):
            return None
        return values if all(map(math.isfinite, values.values())) else None

    def _read(self, name: str, texts: Collection[str]) -> dict[str, float]:
        plain = {text: text.strip().replace("\u2212", "-") for text in texts}
        if axis(name):  # no angle has thousands
            return {text: angle(cell) for text, cell in plain.items()}
        reader = NumberReader(Table(self.source, self.separator), name, plain.values())
        return {text: reader.read(plain[text], None) for text in sorted(texts)}


def is_link_attribute(name: str) -> bool:
    """Whether a number of this `name` describes a link, as opposed to saying which it is."""
    return name.lower() not in _IDENTIFIERS and name not in _RESERVED


def as_text(cells: Mapping[Owner, Any]) -> dict[Owner, str]:
    """Those of `cells` that hold a word, a number or a list of words, each on one line."""
    texts = ((owner, _text(cell)) for owner, cell in cells.items())
    return {owner: text for owner, text in texts if not _is_missing(text)}


def _text(cell: Any) -> str:
    if isinstance(cell, list) and all(isinstance(part, str) for part in cell):
        cell = ", ".join(cell)
    is_plain = isinstance(cell, str) or math.isfinite(_number(cell))
    return clean_name(str(cell)) if is_plain else ""


def note_left_out(source: Source, names: Collection[str]) -> None:
    """Say which attributes of `source`, by their `names`, were not kept."""
    if names:
        source.note(f"left out what is not a plain number: {listed(dict.fromkeys(names), 6)}")


def _number(value: Any) -> float:
    try:
        return float(value) if type(value) in (int, float, Decimal) else math.nan
    except OverflowError:
        return math.nan


def _is_missing(cell: Any) -> bool:
    if isinstance(cell, str):
        return cell.strip().casefold() in ("", "#n/a", *MISSING)
    return cell is None or isinstance(cell, float)
