"""Three-valued logic and comparisons, on whole columns."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from netcouple.interpreter.columns import Batch, Column, apply
from netcouple.interpreter.comparing import INEQUALITIES, compare, equal, mismatch
from netcouple.interpreter.elements import Elements

# In this order AND is the least of its operands, and OR the greatest.
FALSE, NULL, TRUE = range(3)
TRUTHS = (False, None, True)


def truth(column: Column) -> np.ndarray:
    """FALSE, NULL or TRUE for each row."""

    def code(value: Any) -> int:
        if value is not None and type(value) is not bool:
            mismatch("a condition", value)
        return TRUTHS.index(value)

    return column.codes if column.values is TRUTHS else apply(code, column).array(np.intp)


def present(column: Column) -> np.ndarray:
    """Which rows are not null."""
    if isinstance(column.values, Elements):
        return column.codes > 0
    return apply(lambda value: value is not None, column).array(bool)


def negation(column: Column) -> Column:
    return Column(TRUTHS, TRUE - truth(column))


def connective(name: str, operands: Sequence[Callable[[Batch], Column]], batch: Batch) -> Column:
    """AND, OR or XOR. An operand is not evaluated for rows that an earlier one has decided."""
    result = truth(operands[0](batch)).copy()
    decided = {"AND": FALSE, "OR": TRUE, "XOR": NULL}[name]
    for operand in operands[1:]:
        undecided = result != decided
        if undecided.any():
            known, new = result[undecided], truth(operand(batch.where(undecided)))
            if name == "XOR":
                result[undecided] = np.where(new == NULL, NULL, known ^ new)
            else:
                result[undecided] = (np.minimum if name == "AND" else np.maximum)(known, new)
    return Column(TRUTHS, result)


def comparison(sign: str, a: Column, b: Column) -> Column:
    """`=`, `<`, `<=`, `>` or `>=`."""
    if sign == "=" and a.values is b.values and isinstance(a.values, Elements):
        ranks: tuple[np.ndarray, ...] | None = a.codes, b.codes
    else:
        ranks = _ranks(a, b) if min(len(a.values), len(b.values), len(a.codes)) > 16 else None
    if ranks is None:
        return apply(equal if sign == "=" else partial(compare, INEQUALITIES[sign]), a, b)
    holds = INEQUALITIES.get(sign, operator.eq)(*ranks)
    return Column(TRUTHS, np.where((ranks[0] > 0) & (ranks[1] > 0), TRUE * holds, NULL))


def _ranks(*columns: Column) -> tuple[np.ndarray, ...] | None:
    """Each row's place in one order of all the values, with 0 for null; if they are all text, or
    all numbers. NumPy then compares the rows, where Python would meet every pair of values.
    """
    used = [apply(lambda value: value, column) for column in columns]
    values = [value for column in used for value in column.values if value is not None]
    kinds = set(map(type, values))
    if not (kinds <= {str} or kinds <= {int, float}) or any(value != value for value in values):
        return None
    ranks = {value: rank for rank, value in enumerate([None, *sorted(set(values))])}
    return tuple(np.array([ranks[value] for value in each.values])[each.codes] for each in used)
