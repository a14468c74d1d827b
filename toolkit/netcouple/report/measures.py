"""Which figures the page and the plots show of a trade-off or a budget."""

from collections.abc import Mapping, Sequence
from typing import Any

from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import (
    LOAD,
    MEAN_HOPS,
    Criterion,
    Terms,
    criterion_named,
)
from netcouple.model.options import HOPS

Document = Mapping[str, Any]  # it may have a model's `length` and `new_link_capacity`

NEW_LINKS = Measure("new_links", "New links", "new links", ",")
MOVES = Measure("moves", "Moves", "moves", ",")


def measure_of(criterion: Criterion, document: Document) -> Measure:
    """What shows how well a `criterion` is met under the model of a `document`."""
    by_links = document.get("new_link_capacity") is not None
    return criterion.measure(Terms(by_links, document.get("length") or HOPS))


def tradeoff_axes(document: Document) -> tuple[Measure, Measure]:
    """What runs across and what runs up, for the `document` of a trade-off."""
    against = criterion_named(document.get("against") or MEAN_HOPS.name)
    return measure_of(against, document), measure_of(LOAD, document)


def budget_axes(document: Document) -> tuple[Measure, Measure]:
    """What runs across and what runs up, for the `document` of a budget."""
    return NEW_LINKS, measure_of(criterion_named(document.get("minimize")), document)


def columns(document: Document, *axes: Measure) -> list[Measure]:
    """Those of a table of the `document`'s points: the `axes`, and the capacity last."""
    capacity = measure_of(LOAD, document)
    return [*(measure for measure in axes if measure != capacity), capacity]


def coordinates(
    points: Sequence[Mapping[str, Any]], across: Measure, up: Measure
) -> list[tuple[float, float]]:
    """Those of the `points` that have a value both `across` and `up`, from left to right."""
    values = ((across.of(point), up.of(point)) for point in points)
    return sorted((x, y) for x, y in values if x is not None and y is not None)
