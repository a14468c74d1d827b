"""Quantities as people write them: with a decimal comma, or with marks between thousands."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property

from netcouple_importers.errors import ImporterError
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import shown

_GROUPED = re.compile(r"-?[1-9]\d{0,2}([,. '])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL = re.compile(r"-?\d+([.,])\d+")


class NumberReader:
    """Reads the `cells` of `table` that hold one quantity, which errors call `noun`.

    `thousands` are marks that the caller has reason to take for those between thousands.
    """

    def __init__(
        self, table: Table, noun: str, cells: Iterable[str], thousands: Iterable[str] = ()
    ) -> None:
        self._table, self._noun, self._cells = table, noun, cells
        self._thousands = thousands

    def read(self, cell: str, line: int | None) -> float:
        """The value of `cell`, or NaN if it is no number."""
        text = unicodedata.normalize("NFKC", cell[:100])
        if grouped := _GROUPED.fullmatch(text):
            mark = grouped[1]
            # Files split at semicolons come from places where a point groups thousands.
            if _surely_grouped(grouped) or (
                (mark == "," or self._table.separator == ";") and self._groups(mark, text, line)
            ):
                text = text.replace(mark, "")
        try:  # Python alone reads 1_2 as 12
            return math.nan if "_" in text else float(text.replace(",", "."))
        except ValueError:
            return math.nan

    def error(self, cell: str, fault: str, line: int | None) -> ImporterError:
        """The error for a `cell` on `line`; `fault` starts with a verb."""
        return self._table.source.error(f"the {self._noun} {shown(cell)} {fault}", line)

    def _groups(self, mark: str, text: str, line: int | None) -> bool:
        """Whether 1,500 is 1500 or 1.5, as far as the other cells show."""
        thousands, decimal = self._marks
        if (mark in thousands) == (mark in decimal):
            raise self.error(
                text,
                "could have a decimal or a thousands mark; "
                f"write {text.replace(mark, '')} or {text.replace(mark, '.')}0",
                line,
            )
        return mark in thousands

    @cached_property
    def _marks(self) -> tuple[set[str], set[str]]:
        """The marks that some cell surely has between thousands, and before decimals."""
        thousands, decimal = set(), set()
        for cell in self._cells:
            if grouped := _GROUPED.fullmatch(cell):
                thousands |= {grouped[1]} if _surely_grouped(grouped) else set()
            elif fraction := _DECIMAL.fullmatch(cell):
                decimal.add(fraction[1])
        return thousands | (set(self._thousands) - decimal), decimal


def _surely_grouped(number: re.Match[str]) -> bool:
    return number[1] in " '" or len(re.findall("[.,]", number[0])) > 1
