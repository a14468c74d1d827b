"""The figures of one coupling. Those that need more routing are worked out when first read."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from netcouple.deferred import Displayed
from netcouple.model import FIGURES
from netcouple.model.nodes import Link
from netcouple.model.quotes import quoted
from netcouple.model.readings import Readings, plain
from netcouple.model.routed import RoutedSystem
from netcouple.model.worst_case import BusiestLink, WorstCase
from netcouple.routing.graph import packed
from netcouple.routing.router import ArcLoads

if TYPE_CHECKING:
    import pandas as pd

OTHER_TIE_SEEDS = 3


class CircuitLoads(NamedTuple):
    """Each direction of each circuit: the networks' own, then two for each link of the coupling.

    `tails` and `heads` are places in `system.labels`. `capacities` is None if links have none.
    `loads` is the traffic on each.
    """

    tails: np.ndarray
    heads: np.ndarray
    loads: np.ndarray
    capacities: np.ndarray | None


def _at_its_worst(figure: str) -> Any:
    def read(figures: "Figures") -> float | None:
        return figures.worst_case.worst(figure) if figures.worst_case else None

    return property(read, doc=f"The worst `{figure}`, over the whole network and each failure.")


class Figures(Displayed):
    """What `evaluate` returns: the figures of a system, `pair`, with the numbered `links` added.

    `loads` is what `pair.route` gives for them, if that is known already. `as_labels` names even
    the links of a pair by labels. Below, T is all the traffic, N counts the networks' nodes, and
    R(i) is a capacity. A figure that does not apply is None.
    """

    def __init__(
        self,
        pair: RoutedSystem,
        links: np.ndarray,
        loads: np.ndarray | None = None,
        as_labels: bool = False,
    ) -> None:
        system = pair.able_to_route(links) if loads is None else pair
        self.system, self.numbered_links = system, links
        self.as_labels = as_labels or not system.joins_a_pair(links)
        """Whether `links` are pairs of labels."""
        self.routed = system.route(links) if loads is None else loads
        """What `system.route` gives for the links, which is unscaled."""
        self._scale = system.traffic.scale
        self.load_array = self.routed[: len(system.labels)] * self._scale
        """C(i) in the order of `system.labels`."""
        self._readings = Readings(system, self.routed[np.newaxis])

    @property
    def pair(self) -> RoutedSystem:
        """`system`, under its name for two networks."""
        return self.system

    @property
    def links(self) -> list[Link]:
        """The coupling that these figures are of."""
        return self.system.name_links(self.numbered_links, self.as_labels)

    @cached_property
    def loads(self) -> "pd.Series":
        """C(i): the traffic between other nodes that passes i. Indexed by `system.labels`."""
        import pandas as pd

        return pd.Series(self.load_array, pd.Index(self.system.labels, name="node"), name="load")

    @property
    def c_max(self) -> float:
        """The largest C(i) in any of the networks."""
        return float(self._readings.c_max[0])

    @property
    def bottleneck(self) -> str:
        """The label of the node that congests first: the largest C(i) / R(i)."""
        return self.system.labels[self._readings.busiest_node[0]]

    @property
    def lambda_c(self) -> float | None:
        """The critical rate, T / N times the least R(i) / C(i). None if no node has a load."""
        return plain(self._readings.lambda_c[0])

    @property
    def lambda_c_queue(self) -> float | None:
        """The same, with what a node sends added to its load. None if no traffic has a route."""
        size = self.system.size
        forwarded = self.load_array[:size] + self.system.traffic.sent
        if self.unreachable:
            forwarded = np.bincount(self.arcs.tails, self.arcs.loads, len(self.load_array))[:size]
        return plain(self._readings.critical_rate(forwarded[np.newaxis])[0])

    @property
    def headroom(self) -> float | None:
        """How many times the traffic can grow: the least capacity over load, of the nodes and
        links whose capacity was given. If the traffic has no unit, it only compares couplings."""
        return plain(self._readings.headroom[0])

    @cached_property
    def bottleneck_link(self) -> BusiestLink | None:
        """The link that sets `headroom`. None if links have no capacities, or a node sets it."""
        if not self.system.has_link_capacities:
            return None
        tails, heads, loads, capacities = self.circuits
        assert capacities is not None
        if (arc := self._readings.fullest_arc(loads[np.newaxis], capacities)[0]) < 0:
            return None
        ends = self.system.labels[tails[arc]], self.system.labels[heads[arc]]
        return BusiestLink(*ends, float(loads[arc]), float(capacities[arc]))

    @property
    def mean_hops(self) -> float | None:
        """The mean hops of the routed traffic."""
        return plain(self._readings.mean_hops[0])

    @property
    def mean_length(self) -> float | None:
        """The mean length of its routes, in the unit of the system's `length`."""
        return plain(self._readings.mean_length[0])

    @property
    def detour(self) -> float | None:
        """Of the routed traffic between networks, or within the only one, the share that passes an
        upstream AS."""
        return plain(self._readings.detour[0])

    @property
    def unreachable(self) -> float:
        """The share of the traffic that has no route."""
        return float(self._readings.unreachable[0])

    @property
    def link_max(self) -> float:
        """The most traffic on any one link in one direction."""
        return float(self.arcs.loads.max(initial=0))

    @cached_property
    def link_loads(self) -> list[float]:
        """For each of `links`, the traffic in its busier direction."""
        return self._of_each_link(self.circuits.loads)

    @property
    def link_km(self) -> list[float | None]:
        """For each of `links`, its great circle. None where an end has no coordinates."""
        found = self.system.kilometres(self.numbered_links).tolist()
        return [None if math.isnan(km) else km for km in found]

    def quoted(self, term: str) -> list[float | None]:
        """For each of `links`, the `term` 'cost', 'capacity' or 'length' of its quote, if any."""
        return list(map(plain, quoted(self.system.conditions, term, self.numbered_links)))

    @cached_property
    def circuits(self) -> CircuitLoads:
        """The traffic on every circuit in each direction."""
        system, links = self.system, self.numbered_links
        loads = system.router.on_circuits(self._carried, links) * self._scale
        tails, heads = system.router.arcs_with(links).T
        return CircuitLoads(tails, heads, loads, system.capacities_with(links))

    @cached_property
    def arcs(self) -> ArcLoads:
        """The traffic on every link in each direction. Ends are places in `system.labels`."""
        tails, heads, loads = self._carried
        if self.system.topology.circuits is not None or self.system.topology.parallel:
            keys = packed(np.column_stack([tails, heads]))
            _, first, link = np.unique(keys, return_index=True, return_inverse=True)
            tails, heads, loads = tails[first], heads[first], np.bincount(link, loads)
        return ArcLoads(tails, heads, loads * self._scale)

    @cached_property
    def arc_capacities(self) -> np.ndarray | None:
        """If links have capacities, the load at which each of `arcs` would fill its fullest
        circuit. For one with no traffic, it is the sum of its circuits' capacities."""
        if not self.system.has_link_capacities:
            return None
        tails, heads, loads, capacities = self.circuits
        keys, link = np.unique(packed(np.column_stack([tails, heads])), return_inverse=True)
        carried, room = np.bincount(link, loads), np.bincount(link, capacities)
        busy = np.flatnonzero(loads)
        room[link[busy]] = np.inf
        np.minimum.at(
            room, link[busy], (capacities * (carried[link] / (loads + (loads == 0))))[busy]
        )
        return room[np.searchsorted(keys, packed(np.column_stack(self.arcs[:2])))]

    @cached_property
    def worst_case(self) -> WorstCase | None:
        """What each failure leaves, if there are any to survive."""
        if (outages := self.system.outages) is None:
            return None
        links = self.numbered_links
        return WorstCase(self.system, links, outages, outages.among(len(links)))

    worst_headroom = _at_its_worst("headroom")
    worst_lambda_c = _at_its_worst("lambda_c")
    worst_c_max = _at_its_worst("c_max")
    worst_mean_hops = _at_its_worst("mean_hops")
    worst_mean_length = _at_its_worst("mean_length")
    worst_detour = _at_its_worst("detour")
    worst_unreachable = _at_its_worst("unreachable")

    @property
    def stranding_count(self) -> int | None:
        """The failures that leave more traffic with no route than the whole network does."""
        return int(self.worst_case.strands.sum()) if self.worst_case else None

    @property
    def worst_link_loads(self) -> list[float] | None:
        """As `link_loads`, each in the failure that asks most of it."""
        return self._of_each_link(self.worst_case.loads) if self.worst_case else None

    @cached_property
    def closeness(self) -> float:
        """Visits to foreign nodes by the traffic that starts and ends in one network.

        It is the paper's term, and has nothing to do with closeness centrality.
        """
        side = np.searchsorted(self.system.starts[1:], range(len(self.load_array)), "right")
        homes = (side == home for home in range(len(self.system.networks)) if (side != home).any())
        visits = (
            self.system.route(self.numbered_links, among=home)[: len(side)][~home] for home in homes
        )
        return float(sum(foreign.sum() for foreign in visits)) * self._scale

    @cached_property
    def c_max_other_ties(self) -> float | None:
        """Mean C_max under the next three tie seeds, which no search saw."""
        system = self.system
        if not system.protocol.breaks_ties:
            return None
        seeds = range(system.tie_seed + 1, system.tie_seed + 1 + OTHER_TIE_SEEDS)
        routed = (system.route(self.numbered_links, tie_seed=seed) for seed in seeds)
        return float(np.mean([loads[: system.size].max() for loads in routed])) * self._scale

    def as_dict(self) -> dict[str, float | None]:
        """Every figure that is one number."""
        return {name: getattr(self, name) for name in FIGURES}

    @cached_property
    def _carried(self) -> ArcLoads:
        return self.system.router.arc_loads(self.numbered_links, self.system.threads)

    def _of_each_link(self, loads: np.ndarray) -> list[float]:
        """From the `loads` of all `circuits`, those of the coupling's busier directions."""
        new = loads[len(loads) - 2 * len(self.numbered_links) :]
        return new.reshape(-1, 2).max(axis=1).tolist()

    def __repr__(self) -> str:
        names = ["lambda_c", "mean_hops"] + ["detour"] * (self.detour is not None)
        names += ["mean_length"] * (self.system.topology.lengths is not None)
        names += ["headroom"] * self.system.has_link_capacities
        values = {name: getattr(self, name) for name in names}
        shown = ", ".join(f"{name}={one and float(f'{one:.5g}')}" for name, one in values.items())
        return f"Figures(c_max={self.c_max:.10g}, {shown}, bottleneck={self.bottleneck!r})"
