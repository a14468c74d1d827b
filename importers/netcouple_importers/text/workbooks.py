"""The cells of an xlsx or xls workbook, as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

import openpyxl

from netcouple_importers import limits
from netcouple_importers.errors import ImporterError
from netcouple_importers.suggest import nearest
from netcouple_importers.text.source import Source, is_xls
from netcouple_importers.wording import shown

_PIECE = 4 * 2**20  # bytes of XML that openpyxl may hold as a tree at once
_NEVER_PARSED = ("xl/calcChain", "xl/media/", "xl/pivotCache/", "xl/drawings/", "xl/charts/")
_PIECE_END = re.compile(rb"</(?:\w+:)?(?:row|si)>")


class Workbook:
    """The workbook in `source`. `names` are its sheets."""

    def __init__(self, source: Source) -> None:
        self._source = source
        with self._reading():
            self._book = _Xls(source) if is_xls(source.data) else _Xlsx(source)
            self.names = self._book.names
        if not self.names:
            raise source.error("the workbook has no sheet")

    def rows(self, sheet: str, first: int | None = None) -> dict[int, list[str]]:
        """The rows of `sheet` that are not empty, by number; with `first`, only so far down."""
        name = next((name for name in self.names if name.casefold() == sheet.casefold()), None)
        if name is None:
            raise self._source.error(f"has no sheet {shown(sheet)}{nearest(sheet, self.names)}")
        rows, cell_count = {}, 0
        with self._reading():
            for number, values in enumerate(islice(self._book.rows(name), first), 1):
                cell_count += len(values)
                if number > limits.LINES or cell_count > limits.VALUES:
                    unit = f"rows or {limits.VALUES:,} cells"
                    raise self._source.too_large(limits.LINES, unit, number)
                cells = [_text(value) for value in values]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    rows[number] = cells
        return rows

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles and extensions
                yield
        except (ImporterError, MemoryError):
            raise
        except Exception as error:  # neither library has one class for a damaged file
            raise self._source.error(f"the workbook is damaged ({shown(str(error))})") from None


class _Xlsx:
    def __init__(self, source: Source) -> None:
        _check_parts(source)
        self._book = openpyxl.load_workbook(
            io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False
        )
        self.names: list[str] = [page.title for page in self._book.worksheets]

    def rows(self, sheet: str) -> Iterator[Sequence[Any]]:
        page = self._book[sheet]
        page.reset_dimensions()  # some writers state them wrongly, which would hide rows
        yield from page.iter_rows(values_only=True)


class _Xls:
    """Excel's format until 2003, in which most of GNPy's workbooks come."""

    def __init__(self, source: Source) -> None:
        import xlrd

        # It would print its warnings, and pad each row to the widest.
        self._book = xlrd.open_workbook(
            file_contents=source.data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
        self.names: list[str] = self._book.sheet_names()

    def rows(self, sheet: str) -> Iterator[Sequence[Any]]:
        for row in self._book.sheet_by_name(sheet).get_rows():
            yield [self._value(cell) for cell in row]

    def _value(self, cell: Any) -> Any:
        """Errors, truth values and dates are stored as numbers, and must not pass for them."""
        import xlrd

        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _check_parts(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for member in archive.infolist():
            if member.filename.startswith(_NEVER_PARSED):
                continue
            with archive.open(member) as file:
                part = file.read(member.file_size + 1)
            if b"<!DOCTYPE" in part:
                raise source.error("declares XML entities or a DTD, which are refused as unsafe")
            if part.count(b"<") > limits.VALUES:
                raise source.too_large(limits.VALUES, "tags")
            position = 0
            while len(part) - position > _PIECE:
                end = _PIECE_END.search(part, position + _PIECE // 2, position + _PIECE)
                if end is None:
                    raise source.too_large(_PIECE // 2**21, "MiB a row or a table of styles")
                position = end.end()


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()
