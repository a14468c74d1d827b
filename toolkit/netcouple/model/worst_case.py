"""The figures of one coupling after each of some failures, and the worst of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from netcouple.model import WORST_FIGURES
from netcouple.model.outages import Outage, Outages
from netcouple.model.readings import Readings, plain
from netcouple.model.routed import RoutedSystem
from netcouple.routing.circuit_router import Carried

PART_CELLS = 2**21  # loads in one call of a kernel
PART_NANOSECONDS = 2e9  # so that Ctrl-C is heeded
LEAST_SHARED_NANOSECONDS = 20e6  # a shorter sweep gains nothing from threads
ALIKE = 1e-11  # loads that differ by less than this share differ by rounding


class BusiestLink(NamedTuple):
    """The labels of the `source` and `target` of its busier direction, with that direction's
    `load` and `capacity`. Of a link of several circuits, they are those of the fullest."""

    source: str
    target: str
    load: float
    capacity: float

    def as_dict(self) -> dict[str, str | float]:
        """As a run holds it."""
        return dict(zip(("from", "to", "load", "capacity"), self, strict=True))


def sweep(
    system: RoutedSystem, links: np.ndarray, cuts: Sequence[np.ndarray], by_circuit: bool = False
) -> Iterator[tuple[slice, Carried]]:
    """The traffic after each of the `cuts`, some at a time and on every core."""
    router = system.router
    cost = router.nanoseconds_per_cut
    most = min(PART_CELLS // (router.nodes + len(system.circuits.arcs)), PART_NANOSECONDS / cost)
    threads = system.threads if len(cuts) * cost > LEAST_SHARED_NANOSECONDS else 1
    count = threads * -(-len(cuts) // (threads * max(int(most), 1)))
    bounds = np.unique(np.linspace(0, len(cuts), count + 1).astype(int)).tolist()
    parts = list(map(slice, bounds, bounds[1:]))

    def carry(part: slice) -> tuple[slice, Carried]:
        return part, router.sweep(links, cuts[part], by_circuit)

    if threads == 1:
        yield from map(carry, parts)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(carry, parts)
    finally:
        pool.shutdown(cancel_futures=True)


class WorstCase:
    """Of a `system` that can be cut, with the numbered `links`, over some `outages` that `names`
    knows. Rows and cases are those outages in order, and last the whole network.
    `others` are further figures, each with the function that reads it from a vector of loads."""

    def __init__(
        self,
        system: RoutedSystem,
        links: np.ndarray,
        names: Outages,
        outages: Sequence[Outage],
        progress: Callable[[float], None] | None = None,
        others: Mapping[str, Callable[[np.ndarray], float | None]] | None = None,
    ) -> None:
        self._system, self._links, self._names, self.outages = system, links, names, outages
        self._arcs, self._capacities = system.router.arcs_with(links), system.capacities_with(links)
        cases, self._others = len(outages) + 1, others or {}
        self.figures = {name: np.empty(cases) for name in (*WORST_FIGURES, *self._others)}
        """Each figure in each case, with NaN for None."""
        self._node, self._arc, self._load = (
            np.zeros(cases, int),
            np.full(cases, -1),
            np.zeros(cases),
        )
        self.loads, self.case_of_load = (
            np.zeros(len(self._arcs)),
            np.full(len(self._arcs), cases - 1),
        )
        """The most traffic on each direction of each circuit, and the case that gives it."""

        self._read(
            slice(cases - 1, cases), system.router.carry(links[np.newaxis], None, 1, True), 0
        )
        withdrawn = np.array([outage.withdrawn for outage in outages])
        cuts = [names.cut(outage, links) for outage in outages]
        for part, carried in sweep(system, links, cuts, by_circuit=True):
            self._read(part, carried, withdrawn[part])
            if progress is not None:
                progress(part.stop / len(outages))

    def _read(self, cases: slice, carried: Carried, withdrawn: np.ndarray | float) -> None:
        readings = Readings(self._system, carried.loads, withdrawn)
        for name, values in self.figures.items():
            other = self._others.get(name)
            values[cases] = list(map(other, carried.loads)) if other else getattr(readings, name)
        self._node[cases] = readings.busiest_node
        loads = carried.circuits * self._system.traffic.scale
        if not len(self._arcs):
            return
        if self._capacities is not None:
            self._arc[cases] = arcs = readings.fullest_arc(loads, self._capacities)
            self._load[cases] = loads[np.arange(len(loads)), arcs]
        most = loads.max(axis=0)
        higher = most > self.loads * (1 + ALIKE)
        self.loads[higher] = most[higher]
        self.case_of_load[higher] = (
            cases.start + (loads >= most * (1 - ALIKE)).argmax(axis=0)[higher]
        )

    def worst(self, figure: str) -> float | None:
        """The worst of one `figure`, over the cases that have it."""
        values = self.figures[figure]
        return plain((np.fmin if WORST_FIGURES[figure] else np.fmax).reduce(values))

    @cached_property
    def strands(self) -> np.ndarray:
        """A mask of the cases that leave more traffic with no route than the whole network does.
        A lost node's own traffic leaves the total, which would raise a share by itself."""
        amounts = self.figures["unreachable"] * self.offered
        return amounts > amounts[-1] + ALIKE

    @cached_property
    def offered(self) -> np.ndarray:
        """The share of all the traffic that is still offered in each case."""
        withdrawn = np.array([*(outage.withdrawn for outage in self.outages), 0])
        return 1 - withdrawn / self._system.traffic.unscaled_total

    def in_order(self, figure: str) -> list[int]:
        """The cases, worst first by a `figure`. Of those that tie, failures come first."""
        badness = self.figures[figure] * (-1 if WORST_FIGURES[figure] else 1)
        rounded = [-np.inf if one != one else float(f"{one:.11g}") for one in badness.tolist()]
        return np.lexsort([-self.figures["unreachable"].round(12), np.negative(rounded)]).tolist()

    def name_of(self, case: int) -> str | None:
        """None for the whole network."""
        is_failure = case < len(self.outages)
        return self._names.name(self.outages[case], self._links) if is_failure else None

    def figures_of(self, case: int) -> dict[str, Any]:
        """Those of one case, with its `bottleneck` and `bottleneck_link`."""
        labels, arc, link = self._system.labels, self._arc.item(case), None
        if arc >= 0 and self._capacities is not None:
            tail, head = self._arcs[arc].tolist()
            load, capacity = self._load.item(case), float(self._capacities[arc])
            link = BusiestLink(labels[tail], labels[head], load, capacity)
        found = {name: plain(values.item(case)) for name, values in self.figures.items()}
        return {**found, "bottleneck": labels[self._node.item(case)], "bottleneck_link": link}
