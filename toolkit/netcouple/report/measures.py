"""The figure that stands for each objective, and how the page and the plots show it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from netcouple.objectives import figure_of

Document = Mapping[str, Any]  # it may have a model's `length` and `new_link_capacity`


class Measure(NamedTuple):
    """A figure on an axis or in a column."""

    key: str  # in a run, a baseline, or a point of a trade-off or a budget
    title: str
    topic: str  # the word for it in a heading
    pattern: str  # for a cell of a table
    scale: float = 1  # 100 for a share that is shown as a percentage

    def of(self, point: Mapping[str, Any]) -> float | None:
        """Its value in `point`, scaled; None if it has none there."""
        value = point.get(self.key)
        return None if value is None else value * self.scale

    def text(self, point: Mapping[str, Any]) -> str:
        """Its value in `point`, for a table."""
        value = self.of(point)
        if value is None:
            return "\N{EN DASH}"
        return format(value, ",.0f" if value >= 999.95 else self.pattern)


RATE = Measure("lambda_c", "Critical rate", "capacity", "#.4g")
HEADROOM = Measure("headroom", "Headroom", "capacity", "#.4g")
DETOUR = Measure("detour", "Detour, %", "detour", ".2f", 100)
HOPS = Measure("mean_hops", "Mean hops", "distance", ".4f")
NEW_LINKS = Measure("new_links", "New links", "new links", ",")
MOVES = Measure("moves", "Moves", "moves", ",")


def measure_of(objective: str | None, model: Document) -> Measure:
    """What shows how well `objective` is met under `model`. None stands for 'load'."""
    figure = figure_of(objective, model.get("new_link_capacity") is not None)
    unit = model.get("length") or "hops"
    length = Measure("mean_length", f"Mean length, {unit}", "length", "#.4g")
    return next(one for one in (RATE, HEADROOM, DETOUR, HOPS, length) if one.key == figure)


def tradeoff_axes(document: Document) -> tuple[Measure, Measure]:
    """What runs across and what runs up, for the `document` of a trade-off."""
    return measure_of(document.get("against") or "hops", document), measure_of("load", document)


def budget_axes(document: Document) -> tuple[Measure, Measure]:
    """What runs across and what runs up, for the `document` of a budget."""
    return NEW_LINKS, measure_of(document.get("minimize"), document)


def columns(document: Document, *axes: Measure) -> list[Measure]:
    """Those of a table of the `document`'s points: the `axes`, and the capacity last."""
    capacity = measure_of("load", document)
    return [*(measure for measure in axes if measure != capacity), capacity]


def coordinates(
    points: Sequence[Mapping[str, Any]], across: Measure, up: Measure
) -> list[tuple[float, float]]:
    """Those of the `points` that have a value both `across` and `up`, from left to right."""
    values = ((across.of(point), up.of(point)) for point in points)
    return sorted((x, y) for x, y in values if x is not None and y is not None)
