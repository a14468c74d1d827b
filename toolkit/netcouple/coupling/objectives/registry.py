"""The objectives. Other code asks one of these what it does, and never looks at its name.

This module stays light, as `--help` reads it. An objective's `Cost` loads when it is first made.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any, NamedTuple

from netcouple.coupling.objectives.measure import HEADROOM, RATE, Measure
from netcouple.model.options import HOPS, unit_of


class Terms(NamedTuple):
    """What decides the figure and the words for an objective. A `Model` has both too."""

    has_link_capacities: bool
    length: str


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """Something by which couplings are judged: it is minimised, is limited, or settles ties."""

    name: str
    summary: str
    cost_path: str  # of the `Cost` that works it out
    measure: Callable[[Any], Measure]  # from `Terms` or a `Model`
    limit: str | None = None  # the constraint that sets the most to accept, if there is one
    needs_policy: bool = False  # it has a meaning only under a routing that follows policy

    @property
    def cost(self) -> Any:
        """Its subclass of `Cost`."""
        return resolve_name(self.cost_path)


DOMESTIC_LIMITS = (
    "One country's detour is where the peerings that CAIDA misses count most, above all those at "
    "its own exchanges. The model can err either way, mostly too high where peerings are missed. "
    "Compare it with real routes by `netcouple validate`"
)
_AVERAGE = "routes in {networks} average {value}"

LOAD = Criterion(
    name="load",
    summary="the load of the busiest node or link, for its capacity",
    cost_path="netcouple.coupling.objectives.load:PeakLoad",
    measure=lambda model: HEADROOM if model.has_link_capacities else RATE,
)
DETOUR = Criterion(
    name="detour",
    summary="the share of the traffic between the networks, or within the only one, that passes "
    "upstream ASes",
    cost_path="netcouple.coupling.objectives.detour:Detour",
    measure=lambda _: Measure(
        "detour",
        "Detour, %",
        "detour",
        pattern=".2f",
        claim="{value} of the traffic {among} detours through other countries",
        is_share=True,
    ),
    limit="max_detour",
    needs_policy=True,
)
MEAN_HOPS = Criterion(
    name="hops",
    summary="the hops of the mean route",
    cost_path="netcouple.coupling.objectives.routes:MeanHops",
    measure=lambda _: Measure("mean_hops", "Mean hops", "distance", ".4f", HOPS, _AVERAGE),
    limit="max_mean_hops",
)
MEAN_LENGTH = Criterion(
    name="length",
    summary="the length of the mean route, by --length",
    cost_path="netcouple.coupling.objectives.routes:MeanLength",
    measure=lambda model: Measure(
        "mean_length",
        f"Mean length, {unit_of(model.length)}",
        "length",
        unit=unit_of(model.length),
        claim=_AVERAGE,
    ),
    limit="max_mean_length",
)

OBJECTIVES = {one.name: one for one in (LOAD, DETOUR, MEAN_HOPS, MEAN_LENGTH)}


def criterion_named(name: str | None) -> Criterion:
    """That of a stored run or analysis. One that minimised nothing is judged by its load."""
    return OBJECTIVES.get(name or LOAD.name, LOAD)
