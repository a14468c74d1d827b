"""Traffic with no route. It loads nothing, so a coupling that strands more of it looks better."""

from collections.abc import Mapping, Sequence
from typing import Any

from netcouple.coupling.objectives.measure import Measure, route_alike

Point = Mapping[str, Any]  # a coupling's figures; those of older releases may lack the share

NO_ROUTE = Measure("unreachable", "No route, %", "traffic with no route", ".2f", is_share=True)
NO_ROUTE_AT_WORST = NO_ROUTE.at_worst._replace(title="No route at worst, %")
ROUNDING = 1e-12


def no_route(document: Point) -> Measure:
    """The share that a run's or an analysis's `document` leaves out of its couplings' capacity."""
    return NO_ROUTE_AT_WORST if document.get("survive") else NO_ROUTE


def any_strands(points: Sequence[Point], share: Measure = NO_ROUTE) -> bool:
    """Whether one of these couplings leaves a `share` of the traffic with no route."""
    return any((point.get(share.key) or 0) > ROUNDING for point in points)


def strand_differently(run: Point, other: Point) -> bool:
    """Whether a `run` and some `other` coupling route such different shares that their figures do
    not compare."""
    key = no_route(run).key
    return not route_alike(run.get(key), other.get(key))
