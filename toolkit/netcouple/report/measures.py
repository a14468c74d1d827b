"""Which figures the page and the plots show of a trade-off or a budget."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import (
    LOAD,
    MEAN_HOPS,
    Criterion,
    Terms,
    criterion_named,
)
from netcouple.model.options import HOPS
from netcouple.report.stranding import NO_ROUTE, any_strands
from netcouple.report.wording import percent

Document = Mapping[str, Any]  # it may have a model's `length` and `new_link_capacity`

NEW_LINKS = Measure("new_links", "New links", "new links", ",")
MOVES = Measure("moves", "Moves", "moves", ",")


class Labels(NamedTuple):
    """Texts beside the points of a plot, as (x, y, text), and a note that explains them."""

    note: str = ""
    marks: Sequence[tuple[float, float, str]] = ()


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
    """Those of a table of the `document`'s points: the `axes`, any traffic with no route, and
    the capacity last."""
    capacity = measure_of(LOAD, document)
    stranded = [NO_ROUTE] if any_strands(document["points"]) else []
    return [*(measure for measure in axes if measure != capacity), *stranded, capacity]


def coordinates(
    points: Sequence[Mapping[str, Any]], across: Measure, up: Measure
) -> list[tuple[float, float]]:
    """Those of the `points` that have a value both `across` and `up`, from left to right."""
    values = ((across.of(point), up.of(point)) for point in points)
    return sorted((x, y) for x, y in values if x is not None and y is not None)


def stranding_labels(points: Sequence[Mapping[str, Any]], across: Measure, up: Measure) -> Labels:
    """What a plot of `points`, `across` and `up`, must say of their traffic with no route."""
    values = ((across.of(point), up.of(point), point.get(NO_ROUTE.key)) for point in points)
    drawn = sorted(
        (x, y, percent(share)) for x, y, share in values if x is not None and y is not None
    )
    if not drawn or not any_strands(points):
        return Labels()
    changes = [next(alike) for _, alike in groupby(drawn, key=lambda mark: mark[2])]
    if len(changes) == 1:
        return Labels(f"At every point, {changes[0][2]} of the traffic has no route.")
    return Labels("Labels give the traffic with no route, where that changes.", changes)
