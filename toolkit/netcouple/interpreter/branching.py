"""CASE and coalesce(), which evaluate a branch only for the rows that take it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from netcouple.interpreter import logic
from netcouple.interpreter.columns import Batch, Column, concatenate
from netcouple.interpreter.scope import Evaluate


def case(branches: Sequence[Sequence[Evaluate]], batch: Batch) -> Column:
    """`branches` are pairs of a condition and a result. The last condition must always hold."""
    rows, parts = np.arange(batch.size), []
    for condition, result in branches:
        if rows.size:
            chosen = logic.truth(condition(batch.take(rows))) == logic.TRUE
            if chosen.any():
                parts.append((rows[chosen], result(batch.take(rows[chosen]))))
            rows = rows[~chosen]
    order = np.argsort(np.concatenate([rows for rows, _ in parts]), kind="stable")
    return concatenate([column for _, column in parts]).take(order)


def coalesce(arguments: Sequence[Evaluate], batch: Batch) -> Column:
    def is_present(argument: Evaluate, rows: Batch) -> Column:
        return Column(logic.TRUTHS, logic.TRUE * logic.present(argument(rows)))

    def null(rows: Batch) -> Column:
        return Column.constant(None, rows.size)

    def true(rows: Batch) -> Column:
        return Column.constant(True, rows.size)

    return case([*((partial(is_present, each), each) for each in arguments), (true, null)], batch)
