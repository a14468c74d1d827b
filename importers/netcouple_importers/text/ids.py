"""Node ids are text. This is what may be one, and how a number's spellings are brought together."""

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal

from netcouple_importers import limits
from netcouple_importers.wording import shown

_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_POINT_ZERO = re.compile(r"(-?\d+)(?:\.0+|,00?)")
_EXPONENT = re.compile(r"-?\d(?:[.,](\d+))?[eE]\+(\d\d?)")
_FRACTION = re.compile(r"-?\d+\.\d+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,. '\xa0\u202f]\d{3})+")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|#+)")
MISSING = {"na", "n/a", "nan", "null", "none", "<na>", "inf", "-", "?", "\\n"}
_AS_NUMBER = re.compile(r"(?:ASN? ?)?([0-9]{1,10})(?:\.([0-9]{1,5}))?", re.I)


class BadId(ValueError):
    """Raised where the line is not known; the caller finds it from `text`."""

    def __init__(self, text: str, cause: str) -> None:
        super().__init__(cause)
        self.text = text


def clean_id(text: str) -> str:
    """The id trimmed and in one Unicode form, since systems differ in how they store accents."""
    if len(text) > limits.ID_LENGTH:
        raise BadId(text, f"an id is past the limit of {limits.ID_LENGTH:,} characters")
    trimmed = text.strip()
    if not trimmed:
        raise BadId(text, "a node's id is empty")
    if _CONTROL.search(trimmed):
        raise BadId(text, f"the id {shown(text)} has a line break or control character")
    return unicodedata.normalize("NFC", trimmed)


def clean_name(text: str) -> str:
    """A node's name on one line, and cut to the length of an id."""
    name = " ".join(text[: limits.ID_LENGTH].split())
    return name if name.isascii() and name.isprintable() else _printable(name)


def _printable(name: str) -> str:
    return unicodedata.normalize("NFC", _CONTROL.sub("", name))


def natural(text: str) -> int | None:
    """The value of `text` if it is a count: plain digits, and not absurdly many."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 20 else None


def whole_number(text: str) -> str | None:
    """'12' for 12.0, 1.2e+01 and full-width digits, as spreadsheets, R and NumPy write them."""
    if len(text) > 40:
        return None
    if text.isdecimal():
        return text if text.isascii() else unicodedata.normalize("NFKC", text)
    if match := _POINT_ZERO.fullmatch(text):
        return match[1]
    if match := _EXPONENT.fullmatch(text):
        if int(match[2]) > max(10, len(match[1] or "")):
            raise BadId(
                text, f"the id {shown(text)} was rounded by a spreadsheet; save ids as text"
            )
        value = Decimal(text.replace(",", "."))
        if value == int(value):
            return str(int(value))
    return None


def ungrouped(text: str) -> str | None:
    """'4766' for 4,766, 4.766 or 4 766."""
    return re.sub(r"\D", "", text) if _THOUSANDS.fullmatch(text) else None


def grouped_by_thousands(cells: Collection[str]) -> bool:
    """Whether every cell is a number as a spreadsheet shows it with thousands marks."""
    long = [cell for cell in cells if not (cell.isdigit() and len(cell) < 4)]
    return bool(long) and all(map(ungrouped, long))


def respell(cells: Collection[str]) -> dict[str, str]:
    """The id of each distinct cell of a table's id columns, where it is not the cell itself."""
    odd = [cell for cell in cells if not (cell.isascii() and cell.isdigit() and len(cell) < 40)]
    ids = {cell: clean_id(cell) for cell in odd}
    grouped = grouped_by_thousands(cells) and not all(map(_POINT_ZERO.fullmatch, cells))
    # Beside 1.1 and 1.10, the id 1.0 is a dotted name too, and 1.000 beside 999 is not 1.
    dotted = grouped or any(
        _FRACTION.fullmatch(cell) and not _POINT_ZERO.fullmatch(cell) for cell in odd
    )
    words = []
    for cell in odd:
        if _SPREADSHEET_ERROR.fullmatch(cell):
            raise BadId(cell, f"{shown(cell)} is a spreadsheet's error, not an id")
        digits = ungrouped(cell)
        if digits and digits in cells:
            raise BadId(cell, f"{shown(cell)} and {shown(digits)} may be one node; write one way")
        if dotted and _FRACTION.fullmatch(cell):
            words.append(cell)
        elif number := (digits if grouped else whole_number(cell)):
            ids[cell] = number
        else:
            words.append(cell)
    if words and len(words) < len(cells) and all(word.casefold() in MISSING for word in words):
        raise BadId(words[0], f"{shown(words[0])} marks a missing value among numeric ids")
    return {cell: node for cell, node in ids.items() if node != cell}


def as_number(text: str) -> str | None:
    """'4766' for 4766, AS4766 or as4766, and '65546' for asdot's 1.10; None for anything else."""
    match = _AS_NUMBER.fullmatch(text)
    if not match:
        return None
    number = int(match[1])
    if match[2] is not None:
        if number > 0xFFFF or int(match[2]) > 0xFFFF:
            return None
        number = number << 16 | int(match[2])
    return str(number) if number < 2**32 else None


def as_numbers(cells: Collection[str]) -> dict[str, str]:
    """The plain AS number of each distinct cell.

    3.0 is asdot for 196608, or 3 from a spreadsheet. It is asdot unless every dotted number ends
    in .0 and one of them is too high to be a block in use, or none is written without a dot.
    """
    dotted = [cell for cell in cells if "." in cell]
    floats = all(_POINT_ZERO.fullmatch(cell) for cell in dotted) and (
        len(dotted) == len(cells) or any(float(cell) > 64 for cell in dotted)
    )
    grouped = len(cells) > 2 and grouped_by_thousands(cells)
    if grouped and dotted:
        raise BadId(dotted[0], f"{shown(dotted[0])} could be asdot or have a thousands mark")
    numbers = {}
    for cell in cells:
        number = None if floats and "." in cell else as_number(cell)
        if number is None and (whole := ungrouped(cell) if grouped else whole_number(cell)):
            number = as_number(whole)
        if number is None:
            raise BadId(cell, f"{shown(cell)} is not an AS number")
        numbers[cell] = number
    return numbers
