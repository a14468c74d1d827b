"""Small line charts, as the coordinates that the page's template turns into SVG."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from netcouple.report.measures import Labels

WIDTH, HEIGHT = 440, 270
LEFT, RIGHT, TOP, BOTTOM = 52, 424, 28, 226
Point = tuple[float, float]


class Curve(NamedTuple):
    """Points in one colour, drawn as a line, as dots, or as both."""

    name: str  # for the legend; empty leaves it out
    tone: str  # a class in the style sheet
    points: Sequence[Point]
    line: str | None = "straight"  # or 'steps'
    dots: bool = False


class Rule(NamedTuple):
    """A dashed line across the chart, at a value of axis 0 (x) or 1 (y)."""

    name: str
    tone: str
    axis: int
    value: float


class Axis(NamedTuple):
    """An axis's title, and how its range and ticks are chosen."""

    title: str
    kind: str = "linear"  # or 'log', 'from zero', 'whole'


def chart(
    across: Axis,
    up: Axis,
    curves: Sequence[Curve],
    rules: Sequence[Rule] = (),
    labels: Labels | None = None,
) -> dict[str, Any] | None:
    """`curves`, `rules` and `labels` on the axes `across` and `up`. None if no curve has points."""
    curves, labels = [one for one in curves if one.points], labels or Labels()
    if not curves:
        return None

    def values(axis: int) -> list[float]:
        drawn = [point[axis] for one in curves for point in one.points]
        return drawn + [rule.value for rule in rules if rule.axis == axis]

    to_x, x_ticks = _scale(values(0), across.kind, LEFT, RIGHT)
    to_y, y_ticks = _scale(values(1), up.kind, BOTTOM, TOP)

    def path(one: Curve) -> str:
        first, *rest = ((to_x(point[0]), to_y(point[1])) for point in one.points)
        step = "H{} V{}" if one.line == "steps" else "L{} {}"
        return "M{} {}".format(*first) + "".join(step.format(*point) for point in rest)

    def dashes(rule: Rule) -> str:
        if rule.axis == 0:
            return f"M{to_x(rule.value)} {TOP}V{BOTTOM}"
        return f"M{LEFT} {to_y(rule.value)}H{RIGHT}"

    return {
        "box": {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "bottom": BOTTOM},
        "across": across.title,
        "up": up.title,
        "x_ticks": x_ticks,
        "y_ticks": y_ticks,
        "lines": [(one.tone, path(one)) for one in curves if one.line],
        "rules": [(rule.tone, dashes(rule)) for rule in rules],
        "dots": [
            (one.tone, to_x(point[0]), to_y(point[1]), point)
            for one in curves
            if one.dots
            for point in one.points
        ],
        "labels": [(to_x(x), to_y(y), text) for x, y, text in labels.marks],
        "note": labels.note,
        "legend": [(one.tone, one.name) for one in curves if one.name]
        + [(f"{rule.tone} dashed", rule.name) for rule in rules],
    }


def _scale(
    values: list[float], kind: str, start: int, end: int
) -> tuple[Callable[[float], float], list[tuple[float, str]]]:
    """From a value to a coordinate, and the ticks as coordinates and labels."""
    low, high = 0.0 if kind == "from zero" else min(values), max(values)
    warp: Callable[[float], float] = math.log10 if kind == "log" else float
    if kind == "log":
        low = 10.0 ** math.floor(warp(low))
        high = max(high, 10 * low)
        powers = range(round(warp(low)), math.floor(warp(high) + 1e-9) + 1)
        ticks = [10.0**power for power in powers[:: len(powers) // 7 + 1]]
    else:
        if high - low <= 1e-6 * abs(high):
            low, high = (0.95 * low, 1.05 * high) if high else (0.0, 1.0)
        rough = max((high - low) / 5, 1 if kind == "whole" else 0)
        unit = 10.0 ** math.floor(math.log10(rough))
        step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        ticks = [step * index for index in range(first, last + 1)]
        low, high = ticks[0], ticks[-1]

    def coordinate(value: float) -> float:
        share = (warp(value) - warp(low)) / (warp(high) - warp(low))
        return round(start + (end - start) * share, 1)

    return coordinate, [(coordinate(tick), _short(tick)) for tick in ticks]


def _short(value: float) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= value < 1000 * size:
            return f"{value / size:.6g}{suffix}"
    return f"{value:.7g}"
