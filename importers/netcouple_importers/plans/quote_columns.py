"""The columns of a table of links that quote each one's cost, capacity and length."""

import math
import re
import unicodedata
from collections.abc import Iterable

from netcouple_importers.coordinates import is_capacity
from netcouple_importers.plans.links import Link
from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.quotes import Quote
from netcouple_importers.text.headers import key
from netcouple_importers.text.ids import MISSING
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.text.rates import GIGA, power_in_name
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import listed, shown

_COST = re.compile(
    r"(?:link|total|monthly|annual|yearly)?(?:cost|price|quote|capex)(?:in)?[km]?"
    r"(?:eur|euros?|usd|gbp|chf|jpy|krw|cny|aud|cad)?(?:(?:per)?(?:month|year))?"
)
_LENGTH = re.compile(r"(?:link|route|fibre|fiber)?(?:length|distance|dist)(?:in)?(?:km)?|km|metric")
_UNIT = re.compile(r"[(\[].*")
_RATE = re.compile(r"(?:per|/) ?(?:km|mile|[kmgt]b)", re.I)  # a price for each, not for the link
_MILES = re.compile(r"\b(?:mi|miles?)\b", re.I)
_HINT = re.compile("cost|price|capacity|length")
_EXPORTED = {"kept", "load"}, {"kept", "aload"}  # the marks of the links that netcouple writes
_RESULTS = ("km", "capacity")  # there they are what a run found, under its own model


def is_export(header: list[str]) -> bool:
    """Whether `header` is that of the links that netcouple writes."""
    return any(marks <= set(map(key, header)) for marks in _EXPORTED)


class QuoteColumns:
    """Reads the quotes on the rows of `table`, from under its `header`. `ends` hold the nodes."""

    def __init__(self, table: Table, header: list[str], ends: tuple[int, ...]) -> None:
        self._source, self._header = table.source, header
        self._columns = self._find(ends)
        self._numbers = {
            field: NumberReader(table, field, [_bare(cell_at(row, at)) for row in table.rows])
            for field, at in self._columns.items()
        }
        self._quotes: dict[frozenset[tuple[str, str]], tuple[Quote, int]] = {}
        self._has_noted_node = False

    def quote_on(self, row: list[str], line: int) -> Quote:
        """That of one `row`, whatever other rows say of its link."""
        return Quote(**{field: self._value(field, row, line) for field in self._columns})

    def read(self, link: Link, row: list[str], line: int) -> None:
        """Take the quote on `row`, if it has one, as that of `link`."""
        quote = self.quote_on(row, line)
        if quote == Quote():
            return
        earlier, where = self._quotes.setdefault(frozenset(link), (quote, line))
        if earlier != quote:
            ends = " to ".join(shown(node) for _, node in link)
            cause = f"the quote for {ends} differs from that on line {where}; keep one"
            raise self._source.error(cause, line)

    def by_pair(
        self, links: Iterable[Link], pairs: Iterable[tuple[str, str]]
    ) -> dict[tuple[str, str], Quote]:
        """The quotes that were read for `links`, each under its written form among `pairs`."""
        found = (self._quotes.get(frozenset(link)) for link in links)
        return {pair: quote[0] for pair, quote in zip(pairs, found, strict=True) if quote}

    def note_lone_node(self, row: list[str], line: int) -> None:
        """Say, once, that a `row` with a single node can have no quote."""
        names = [self._header[at] for at in self._columns.values() if cell_at(row, at)]
        if names and not self._has_noted_node:
            self._has_noted_node = True
            remark = f"ignored {listed(names)} on rows of a single node: only a pair has a quote"
            self._source.note(remark, line)

    def _find(self, ends: tuple[int, ...]) -> dict[str, int]:
        keys = list(map(key, self._header))
        is_exported = is_export(self._header)
        others = [
            at
            for at, name in enumerate(keys)
            if at not in ends and not (is_exported and name in _RESULTS)
        ]
        columns = {}
        for field in Quote._fields:
            fitting = [at for at in others if _field(self._header[at]) == field]
            fitting = [at for at in fitting if keys[at] == field] or fitting
            if len(fitting) > 1:
                names = listed(self._header[at] for at in fitting)
                raise self._source.error(f"{names} could each be the {field}; head one {field!r}")
            if fitting:
                columns[field] = fitting[0]
        unused = (self._header[at] for at in others if at not in columns.values())
        if ignored := [name for name in unused if _field(name) or _HINT.search(key(name))]:
            self._source.note(
                f"ignored {listed(ignored)}: a quote is one cost, capacity and length"
            )
        for name in filter(_has_unusual_unit, (self._header[at] for at in columns.values())):
            self._source.note(
                f"did not convert {shown(name)}: its numbers must be in the networks' own unit"
            )
        return columns

    def _value(self, field: str, row: list[str], line: int) -> float | None:
        cell, numbers = cell_at(row, self._columns[field]), self._numbers[field]
        if cell.casefold() in ("", *MISSING - {"inf"}):
            return None
        value = numbers.read(_bare(cell), line)
        if field == "capacity" and not 0 < value < math.inf:
            raise numbers.error(cell, "is not a positive number", line)
        if not 0 <= value < math.inf:
            raise numbers.error(cell, "is not a number from 0 up", line)
        return value


def _field(name: str) -> str | None:
    """The field of `Quote` that a column of this `name` holds."""
    plain = key(_UNIT.sub("", name)).removeprefix("quoted")
    if _COST.fullmatch(plain):
        return None if _RATE.search(name) else "cost"
    return "capacity" if is_capacity(plain) else "length" if _LENGTH.fullmatch(plain) else None


def _has_unusual_unit(name: str) -> bool:
    """Whether a column of this `name` is in miles, or in another rate than Gbit/s."""
    return bool(_MILES.search(name)) or power_in_name(name) not in (None, GIGA)


def _bare(cell: str) -> str:
    """Without the sign of a currency, which a spreadsheet writes into a cell that shows one."""
    return "".join(mark for mark in cell[:100] if unicodedata.category(mark) != "Sc").strip()
