"""Traffic with no route. It loads nothing, so a coupling that strands more of it looks better."""

from collections.abc import Mapping, Sequence
from typing import Any

from netcouple.coupling.objectives.measure import Measure, route_alike

Point = Mapping[str, Any]  # a coupling's figures; those of older releases may lack the share

NO_ROUTE = Measure("unreachable", "No route, %", "traffic with no route", ".2f", is_share=True)
ROUNDING = 1e-12


def any_strands(points: Sequence[Point]) -> bool:
    """Whether one of these couplings leaves traffic with no route."""
    return any((point.get(NO_ROUTE.key) or 0) > ROUNDING for point in points)


def strand_differently(one: Point, other: Point) -> bool:
    """Whether the two couplings route such different shares that their figures do not compare."""
    return not route_alike(one.get(NO_ROUTE.key), other.get(NO_ROUTE.key))
