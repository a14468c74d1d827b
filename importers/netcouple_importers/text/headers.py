"""Finds a table's header by the names that people give to its columns."""

import re
from collections.abc import Callable, Sequence

from netcouple_importers.text.circuit_ends import LETTERS, WORDS, Marks, end_columns
from netcouple_importers.text.tables import BLANKS, TITLE_LINES, Table

_THING = "(?:node|vertex|asn?|id|name|label|number)*"
_ENDS = [
    ("source|src", "target|tgt|trg|destination|dest|dst|sink"),
    ("from", "to"),
    ("origin|orig", "destination|dest"),
    ("start", "end"),
    ("spans0start", "spans0end"),  # the Open Fibre Data Standard, as a table
    ("head", "tail"),
    ("parent", "child"),
    ("provider", "customer"),
    ("sender", "receiver|recipient"),
]
_PAIRS = [
    (re.compile(f"{_THING}(?:{first}){_THING}"), re.compile(f"{_THING}(?:{second}){_THING}"))
    for first, second in _ENDS
]
_NUMBERED = re.compile(r"(node|vertex|asn?|id|end|endpoint|router|site|gateway)(id)?([012ab])(id)?")
_LETTERS = [("a", "b"), ("a", "z"), ("u", "v"), ("i", "j"), ("v1", "v2"), ("n1", "n2")]
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*+|\.\d++)([eE][-+]?\d++)?")

Columns = tuple[int, ...]
Matcher = Callable[[list[str]], Columns | None]


def is_counting(cells: Sequence[str]) -> bool:
    """Whether `cells` count up from 0 or from 1."""
    start = 0 if cells and cells[0] == "0" else 1
    return bool(cells) and all(cell == str(number) for number, cell in enumerate(cells, start))


def is_number(cell: str) -> bool:
    """Whether `cell` is written as a number, with any decimal or thousands marks."""
    return cell.isdigit() or bool(_NUMBER.fullmatch(cell))


def key(cell: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell[:100].casefold())


def column(keys: Sequence[str], names: str) -> int | None:
    """The column with the earliest of the space-separated `names`."""
    return next((keys.index(name) for name in names.split() if name in keys), None)


def link_columns(keys: list[str]) -> Columns | None:
    """The two ends of a link, under names such as source and target, or node1 and node2."""
    plain = _paired(keys, _PAIRS[:1]) or numbered_columns(keys) or _paired(keys, _PAIRS[1:2])
    # Beside node1 and node2, or u and v, columns such as start and end are about something else.
    if plain or letter_columns(keys):
        return plain
    return _best(keys, LETTERS) or _paired(keys, _PAIRS[2:]) or _best(keys, WORDS)


def _best(keys: list[str], marks: Marks) -> Columns | None:
    return next(iter(end_columns(keys, marks)), None)


def _paired(
    keys: list[str], pairs: list[tuple[re.Pattern[str], re.Pattern[str]]]
) -> Columns | None:
    for patterns in pairs:
        # Of 'source' and 'source_name', the shorter is the id.
        found = [
            sorted((len(name), index) for index, name in enumerate(keys) if pattern.fullmatch(name))
            for pattern in patterns
        ]
        if all(found):
            return found[0][0][1], found[1][0][1]
    return None


def numbered_columns(keys: list[str]) -> Columns | None:
    """The two ends under one name and two numbers, such as node1 and node2."""
    if keys.count("nodeid") == 2:
        return tuple(index for index, name in enumerate(keys) if name == "nodeid")
    numbered = sorted(
        (match[1], match[3], index)
        for index, name in enumerate(keys)
        if (match := _NUMBERED.fullmatch(name))
    )
    if len(numbered) == 2 and numbered[0][0] == numbered[1][0] and numbered[0][1] != numbered[1][1]:
        return numbered[0][2], numbered[1][2]
    return None


def letter_columns(keys: list[str]) -> Columns | None:
    """The two ends under names that could as well be nodes, such as a and b."""
    for first, second in _LETTERS:
        if first in keys and second in keys:
            return keys.index(first), keys.index(second)
    return None


def find_header(table: Table, matcher: Matcher) -> tuple[int, Columns] | None:
    """The index of the first row that `matcher` takes for a header, and the columns it picks."""
    for index, row in enumerate(table.rows[:TITLE_LINES]):
        # A title such as 'Links from Seoul to Busan' has the right words but not the width.
        below = table.rows[index + 1 : index + 1 + TITLE_LINES]
        if table.separator == BLANKS and below and len(row) > max(map(len, below)):
            continue
        if columns := matcher([key(cell) for cell in row[:1000]]):
            return index, columns
    return None


def commented_header(table: Table, matcher: Matcher) -> tuple[list[str], Columns] | None:
    """A header in the last comment above the data, as in '# FromNodeId ToNodeId'."""
    above = [text for line, text in table.comments if table.rows and line < table.lines[0]]
    if above:
        names = table.split(above[-1].lstrip("#%/ "))
        if len(names) == len(table.rows[0]) and (columns := matcher([key(name) for name in names])):
            return names, columns
    return None


def take_header(table: Table, index: int) -> list[str]:
    """Remove the header, the titles above it, and its repeats in files that were joined."""
    table.skip_titles(index)
    header = table.rows[0]
    table.remove(0, 1)
    if header in table.rows:
        table.set_rows((line, row) for line, row in table if row != header)
    return header


def check_widths(table: Table, header: list[str]) -> None:
    """A row longer than its header has a separator inside a value, so its cells have moved."""
    for line, row in table:
        if len(row) > len(header) and not row[-1].startswith("{"):
            raise table.source.error(
                f"has {len(row)} values under a header of {len(header)}; "
                "put quotes around a value that holds the separator",
                line,
            )
