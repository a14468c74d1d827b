"""What weights and matrices share: checking an amount, and counting what was left out."""

import math
from collections.abc import Iterator

from netcouple_importers.errors import ImporterError
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.wording import counted, joined, shown


def read_amount(numbers: NumberReader, cell: str, line: int) -> float:
    """The weight or amount in `cell`, which must be finite and not negative."""
    value = numbers.read(cell.removesuffix("%").rstrip(), line)
    if not 0 <= value < math.inf:
        fault = "negative" if value < 0 else "not a finite number" if cell else "missing"
        raise numbers.error(cell, f"is {fault}", line)
    return value


class RowNotes:
    """Gathers the rows that get the same remark into one note, at the first of their lines."""

    def __init__(self, named: NodeTable) -> None:
        self._named = named
        self._lines: dict[tuple[str, str], list[int]] = {}
        self._examples: dict[str, str] = {}  # by remark

    def count(self, remark: str, noun: str, line: int) -> None:
        """The '{}' in `remark` becomes the count of `noun`s."""
        self._lines.setdefault((remark, noun), []).append(line)

    def unmatched(self, cell: str, line: int, noun: str = "row") -> None:
        """Count a row, or another `noun`, whose `cell` is no node."""
        remark = "{} matched no node"
        self._examples.setdefault(remark, cell)
        self.count(remark, noun, line)

    def report(self) -> None:
        """Put the notes on the file."""
        for remark, line in self._remarks():
            self._named.table.source.note(remark, line)

    def no_traffic(self, cause: str) -> ImporterError:
        """The error for a file that gives none, with what was left out."""
        networks = joined(self._named.networks.values(), "and")
        causes = "; ".join([cause, *(remark for remark, _ in self._remarks())])
        return self._named.table.source.error(f"gives no traffic in {networks}: {causes}")

    def _remarks(self) -> Iterator[tuple[str, int]]:
        for (remark, noun), lines in self._lines.items():
            text = remark.format(counted(len(lines), noun))
            if remark in self._examples:
                text += f", such as {shown(self._examples[remark])}"
            yield text, lines[0]
