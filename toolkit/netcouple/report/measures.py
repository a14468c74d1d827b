"""Which figures the page and the plots show of a trade-off or a budget."""

from collections import defaultdict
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
from netcouple.report.stranding import any_strands, no_route
from netcouple.report.wording import amount, percent

# It may have a model's `length` and `new_link_capacity`, and `survive`.
Document = Mapping[str, Any]

NEW_LINKS = Measure("new_links", "New links", "new links", ",")
MOST_COSTS = 7  # beside the points of a plot; its table has them all
COST = Measure("cost", "Cost", "cost", ",.12g")
MOVES = Measure("moves", "Moves", "moves", ",")


class Labels(NamedTuple):
    """Texts beside the points of a plot, as (x, y, text), and a note that explains them."""

    note: str = ""
    marks: Sequence[tuple[float, float, str]] = ()


def measure_of(criterion: Criterion, document: Document) -> Measure:
    """What shows how well a `criterion` is met under the model of a `document`."""
    by_links = document.get("new_link_capacity") is not None
    return criterion.measure(Terms(by_links, document.get("length") or HOPS))


def judged_by(criterion: Criterion, document: Document) -> Measure:
    """The same at its worst, if the couplings of the `document` were to survive failures."""
    measure = measure_of(criterion, document)
    return measure.at_worst if document.get("survive") else measure


def tradeoff_axes(document: Document) -> tuple[Measure, Measure]:
    """What runs across and what runs up, for the `document` of a trade-off."""
    against = criterion_named(document.get("against") or MEAN_HOPS.name)
    return measure_of(against, document), judged_by(LOAD, document)


def budget_axes(document: Document) -> tuple[Measure, Measure]:
    """What runs across and what runs up, for the `document` of a budget."""
    return NEW_LINKS, judged_by(criterion_named(document.get("minimize")), document)


def columns(document: Document, across: Measure, up: Measure) -> list[Measure]:
    """Those of a table of the `document`'s points: what runs `across`, any cost, what runs `up`,
    any traffic with no route, and the capacity last."""
    points, share = document["points"], no_route(document)
    capacities = dict.fromkeys([judged_by(LOAD, document), measure_of(LOAD, document)])
    cost = [COST] if any(COST.of(point) is not None for point in points) else []
    stranded = [share] if any_strands(points, share) else []
    return [across, *cost, *([] if up in capacities else [up]), *stranded, *capacities]


def with_nothing_cut(document: Document, across: Measure, up: Measure) -> list[tuple[float, float]]:
    """The `coordinates` of the `document`'s points with no failure, if `up` is a worst case."""
    if up.key == up.intact_key:
        return []
    return coordinates(document["points"], across, up._replace(key=up.intact_key))


def coordinates(
    points: Sequence[Mapping[str, Any]], across: Measure, up: Measure
) -> list[tuple[float, float]]:
    """Those of the `points` that have a value both `across` and `up`, from left to right."""
    values = ((across.of(point), up.of(point)) for point in points)
    return sorted((x, y) for x, y in values if x is not None and y is not None)


def point_labels(document: Document, across: Measure, up: Measure) -> Labels:
    """What a plot of the `document`'s points, `across` and `up`, must say beside them."""
    both = _costs(document, across, up), _stranding(document, across, up)
    texts = defaultdict(list)
    for x, y, text in (mark for labels in both for mark in labels.marks):
        texts[x, y].append(text)
    note = " ".join(labels.note for labels in both if labels.note)
    return Labels(note, [(x, y, "; ".join(each)) for (x, y), each in texts.items()])


def _drawn(document: Document, across: Measure, up: Measure, key: str) -> list[tuple[Any, ...]]:
    """Each point's coordinates and its value of `key`, from left to right."""
    values = ((across.of(point), up.of(point), point.get(key)) for point in document["points"])
    return sorted((one for one in values if None not in one[:2]), key=lambda one: one[:2])


def _costs(document: Document, across: Measure, up: Measure) -> Labels:
    drawn = _drawn(document, across, up, COST.key)
    marks = [(x, y, f"cost {amount(cost)}") for x, y, cost in drawn if cost is not None]
    return Labels("", marks[:: -1 - (len(marks) - 1) // MOST_COSTS][::-1] if marks else [])


def _stranding(document: Document, across: Measure, up: Measure) -> Labels:
    share, when = no_route(document), " at worst" * bool(document.get("survive"))
    drawn = [(x, y, percent(value)) for x, y, value in _drawn(document, across, up, share.key)]
    if not drawn or not any_strands(document["points"], share):
        return Labels()
    changes = [next(alike) for _, alike in groupby(drawn, key=lambda mark: mark[2])]
    if len(changes) == 1:
        return Labels(f"At every point, {changes[0][2]} of the traffic has no route{when}.")
    return Labels(f"Labels give the traffic with no route{when}, where that changes.", changes)
