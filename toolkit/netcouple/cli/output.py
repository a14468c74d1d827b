"""Printing. Results go to standard output; progress, notes and errors to standard error."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

from rich.console import Console
from rich.text import Text

from netcouple.cli.encoding import as_written

# Users' text stays text: no markup, emoji codes or highlighting.
out = Console(markup=False, emoji=False, highlight=False)
err = Console(markup=False, emoji=False, highlight=False, stderr=True)

_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160))}


def plain(text: str) -> str:
    """One line that cannot steer the terminal."""
    return text.translate(_CONTROLS)


def say(text: str = "") -> None:
    """Print `text` as a line of the result."""
    out.print(plain(text), soft_wrap=True)


def note(text: str) -> None:
    """Print `text` as a line on standard error."""
    err.print(plain(text), soft_wrap=True)


def fail(message: str, status: int = 1) -> NoReturn:
    """Print `message` as a one-line error, and exit with `status`."""
    note("error: " + " ".join(message.splitlines()))
    sys.exit(status)


def print_json(document: Any) -> None:
    """Print `document` on one line, in ASCII, which every encoding can carry."""
    print(json.dumps(document, allow_nan=False))


def number(value: Any) -> str:
    """Counts with separators, rates and means to four places."""
    if value is None:
        return "-"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if isinstance(value, int) or abs(value) >= 1000 or value == 0:
        return f"{value:,.0f}"
    return f"{value:.4f}" if abs(value) >= 0.1 else f"{value:.4g}"


def gain(rate: float | None, base: float | None) -> str:
    """How far `rate` is above its `base`, in per cent."""
    return f"{rate / base - 1:+z.1%}" if rate is not None and base else "-"


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]], title: str = "") -> None:
    """Numbers are formatted and set right. No cell is cut short, and none is folded in a pipe."""
    from rich import box
    from rich.table import Table

    def cell(text: str) -> Text:
        return Text(as_written(plain(text), out.encoding))

    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, column in enumerate(columns):
        numeric = any(type(row[index]) in (int, float) for row in rows)
        table.add_column(cell(column), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(cell(number(value)) for value in row))
    if title:
        say(title)
    (out if out.is_terminal else Console(width=10_000)).print(table)
