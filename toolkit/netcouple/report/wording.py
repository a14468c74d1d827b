"""How the page writes numbers, and the names that it gives to things."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from netcouple.coupling.objectives.measure import CLOSE_ENOUGH, Measure
from netcouple.model.options import HOPS, unit_of
from netcouple.report.fullness import Fullness
from netcouple.report.subject import Subject
from netcouple_importers.wording import counted


def figure(value: float | None) -> str:
    """`value` to four significant digits, or as a whole number with separators."""
    if value is None:
        return "\N{EN DASH}"
    whole = abs(value) >= 999.95 or value == round(value)
    return f"{value:,.0f}" if whole and abs(value) < 1e15 else f"{value:#.4g}"


def percent(share: float | None) -> str:
    """A `share` as '48.5%'. One that is not quite 0 or 1 never looks it."""
    if share is None:
        return figure(None)
    if 1e-12 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 - 1e-12 else f"{share:z,.1%}"


def how_full(value: float, fullness: Fullness) -> str:
    """A `value` that this `fullness` gave: '48.5%' of a capacity, or '0.49' of the fullest."""
    return percent(value) if fullness.is_share else f"{value:,.2f}"


def hops(mean: float | None) -> str:
    """A `mean` number of hops."""
    return figure(None) if mean is None else f"{mean:.3f}"


def distance(value: float | None, unit: str) -> str:
    """A length's `value` with its `unit`: 'km', 'hops' or the name of a link attribute."""
    if value is None:
        return figure(None)
    unit = unit_of(unit)
    return f"{figure(value)} {unit if unit in ('km', 'hops') else f'by {unit}'}"


def in_words(value: float | None, measure: Measure) -> str:
    """The `value` of a `measure` in a sentence: '48.5%', '3.174 hops' or '808 km'."""
    if measure.is_share:
        return percent(value)
    if measure.unit == HOPS:
        return f"{hops(value)} hops"
    return distance(value, measure.unit) if measure.unit else figure(value)


def rounded(values: np.ndarray) -> list[float | None]:
    """`values` for the script: whole, unless small, as a matrix's traffic may be. NaN is None."""

    def short(value: float) -> float:
        return round(value) if value >= 1000 or value.is_integer() else float(f"{value:.4g}")

    return [None if math.isnan(value) else short(value) for value in values.tolist()]


def change(ratio: float | None) -> str:
    """A `ratio` as '+54%', or as a factor from double up."""
    if ratio is None:
        return figure(None)
    if ratio >= 2:
        return f"\N{MULTIPLICATION SIGN}{ratio:,.{int(ratio < 100)}f}"
    places = 0 if abs(ratio - 1) >= 0.1 else 1
    return f"{ratio - 1:+z.{places}%}".replace("-", "\N{MINUS SIGN}")


def enough(budget: Mapping[str, Any]) -> str:
    """Says where a `budget`'s links stop paying. If that is its last point, they may not have."""
    count = budget["enough"]
    if all(point["new_links"] <= count for point in budget["points"]):
        return f"Beyond {counted(count, 'new link')}, nothing was tried"
    if not count:
        return "New links add little"
    return f"Beyond {counted(count, 'new link')}, more add little"


def gain(subject: Subject, baseline: dict[str, Any]) -> float | None:
    """The `subject`'s critical rate or headroom over that of a `baseline`, if both have one; under
    failures, each at its worst. A trifle is no gain where a domestic link is the limit."""
    capacity = subject.assured_capacity
    ours, theirs = capacity.of(vars(subject.run)), capacity.of(baseline)
    if not (ours and theirs):
        return None
    is_trifle = subject.limit_at_home and abs(ours / theirs - 1) < CLOSE_ENOUGH
    return None if is_trifle else ours / theirs


def amount(value: float | None) -> str:
    """A `value` that the user gave, such as a cost, with all its digits."""
    return figure(None) if value is None else f"{value:,.12g}"


def topic(measure: Measure) -> str:
    """The word for a `measure` in a heading."""
    return measure.topic if measure.key == measure.intact_key else f"worst-case {measure.topic}"
