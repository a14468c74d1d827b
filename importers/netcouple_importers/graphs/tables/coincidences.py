"""Whether two columns have the same value on a row more often, or less, than chance explains."""

import math
from collections import Counter

_Rows = list[list[str]]


def coincidences(rows: _Rows, one: int, other: int) -> int:
    """How many `rows` have the same cell in the columns `one` and `other`."""
    return sum(row[one] == row[other] for row in rows)


def agree(rows: _Rows, one: int, other: int) -> bool:
    """Whether they match on many rows, and on more than chance explains."""
    seen = coincidences(rows, one, other)
    if 8 * seen < len(rows):
        return False
    expected = _by_chance(rows, one, other)
    deviation = math.sqrt(max(expected * (1 - expected / len(rows)), 1))
    excess, room = seen - expected, len(rows) - expected
    # The smaller the share of the rows, the surer it must be.
    return excess > max(room / 3, 3 * deviation) or excess > max(room / 8, 5 * deviation)


def avoid(rows: _Rows, one: int, other: int) -> bool:
    """Whether they all but never match, where chance would have them match often."""
    return _by_chance(rows, one, other) > 6 + 10 * coincidences(rows, one, other)


def _by_chance(rows: _Rows, one: int, other: int) -> float:
    counts = Counter(row[one] for row in rows)
    return sum(counts[row[other]] for row in rows) / len(rows)
