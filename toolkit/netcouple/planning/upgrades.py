"""Which circuits are too small for the traffic to come, or for a failure."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from netcouple import checks
from netcouple.errors import InputError
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.system import System
from netcouple.model.worst_case import ALIKE


class CircuitLoad(NamedTuple):
    """A circuit from the label `source` to `target`: its fuller direction, or either if their
    capacities differ.

    circuit:    its name, or its place among those of its link. It may be empty.
    new:        it is a link of the coupling.
    capacity:   in that direction.
    load:       with nothing cut.
    worst_load: the most, over the whole network and each failure.
    failure:    the name of that which gives it. None if none adds to its load.
    """

    source: str
    target: str
    circuit: str
    new: bool
    capacity: float
    load: float
    worst_load: float
    failure: str | None

    def as_dict(self) -> dict[str, Any]:
        """As a run holds it."""
        return dict(zip(("from", "to", *self._fields[2:]), self, strict=True))


class Upgrade(NamedTuple):
    """A `circuit` that is too small: its `utilisation` at worst, and the capacity `needed`."""

    circuit: CircuitLoad
    utilisation: float
    needed: float


def upgrades(
    pair: System,
    links: Iterable[Link] = (),
    *,
    growth: float = 1.0,
    max_utilisation: float = 1.0,
    survive: Any = None,
) -> list[Upgrade]:
    """The circuits of `pair` and its coupling `links` that pass `max_utilisation` at `growth` times
    the traffic, with nothing cut or in any failure. The fullest come first.

    `survive` is as for `System.evaluate`. Routes follow lengths alone, so a larger circuit draws
    no more traffic, and the list is complete.
    """
    growth = checks.positive("growth", growth)
    most = checks.share("max_utilisation", checks.positive("max_utilisation", max_utilisation))
    if not pair.has_link_capacities:
        raise InputError("upgrades are of links' capacities, and these have none: --link-capacity")
    found = fullest_circuits(pair.evaluate(links, survive=survive), above=most / growth)
    return [
        Upgrade(one, growth * one.worst_load / one.capacity, growth * one.worst_load / most)
        for one in found
    ]


def fullest_circuits(
    figures: Figures, above: float = -1, most: int | None = None
) -> list[CircuitLoad]:
    """Those with a capacity, whose utilisation at worst is `above` this. The fullest come first."""
    system, worst, (tails, heads, loads, capacities) = (
        figures.system,
        figures.worst_case,
        figures.circuits,
    )
    if capacities is None:
        return []
    worst_loads, own = worst.loads if worst else loads, len(system.circuits.arcs)
    usage = worst_loads / capacities
    twins = np.concatenate([system.circuits.twins, own + (np.arange(len(loads) - own) ^ 1)])
    is_fuller = (usage > usage[twins]) | ((usage == usage[twins]) & (tails < heads))
    is_listed = is_fuller | (capacities != capacities[twins])
    arcs = np.flatnonzero(is_listed & (usage > above * (1 + ALIKE)) & np.isfinite(capacities))
    return [
        CircuitLoad(
            system.labels[tails[arc]],
            system.labels[heads[arc]],
            system.circuits.name_of(arc) if arc < own else "",
            arc >= own,
            float(capacities[arc]),
            float(loads[arc]),
            float(worst_loads[arc]),
            worst.name_of(worst.case_of_load[arc]) if worst else None,
        )
        for arc in arcs[np.argsort(-usage[arcs], kind="stable")[:most]].tolist()
    ]
