"""The figures of one coupling. Those that need more routing are worked out when first read."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from netcouple.deferred import Displayed
from netcouple.model import FIGURES
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import arcs_of, packed
from netcouple.routing.router import ArcLoads, Totals

if TYPE_CHECKING:
    import pandas as pd

OTHER_TIE_SEEDS = 3


class BusiestLink(NamedTuple):
    """The labels of the `source` and `target` of its busier direction, with that direction's
    `load` and `capacity`."""

    source: str
    target: str
    load: float
    capacity: float

    def as_dict(self) -> dict[str, str | float]:
        """As a run holds it."""
        return dict(zip(("from", "to", "load", "capacity"), self, strict=True))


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
        self._limiting = self.load_array[: system.size]  # upstream ASes limit nothing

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
        return float(self._limiting.max())

    @property
    def bottleneck(self) -> str:
        """The label of the node that congests first: the largest C(i) / R(i)."""
        system = self.system
        only_given = system.has_link_capacities and system.capacity_given.any()
        capacities = system.given_capacities[: system.size] if only_given else system.capacities
        return system.labels[int(np.argmax(self._limiting / capacities))]

    @property
    def lambda_c(self) -> float | None:
        """The critical rate, T / N times the least R(i) / C(i). None if no node has a load."""
        return self._critical_rate(self._limiting)

    @property
    def lambda_c_queue(self) -> float | None:
        """The same, with what a node sends added to its load. None if no traffic has a route."""
        if not self.unreachable:
            return self._critical_rate(self._limiting + self.system.traffic.sent)
        forwarded = np.bincount(self.arcs.tails, self.arcs.loads, len(self.load_array))
        return self._critical_rate(forwarded[: self.system.size])

    @property
    def headroom(self) -> float | None:
        """How many times the traffic can grow: the least capacity over load, of the nodes and
        links whose capacity was given. If the traffic has no unit, it only compares couplings."""
        counted = np.isfinite(self.system.given_capacities) & (self.routed > 0)
        room = self.system.given_capacities[counted] / (self.routed[counted] * self._scale)
        return float(room.min()) if len(room) else None

    @cached_property
    def bottleneck_link(self) -> BusiestLink | None:
        """The link that sets `headroom`. None if links have no capacities, or a node sets it."""
        if (capacities := self.arc_capacities) is None or not len(capacities):
            return None
        tails, heads, loads = self.arcs
        usage = loads / capacities
        arc = int(usage.argmax())
        of_nodes = self._limiting / self.system.given_capacities[: self.system.size]
        if not usage[arc] or usage[arc] < of_nodes.max():
            return None
        ends = self.system.labels[tails[arc]], self.system.labels[heads[arc]]
        return BusiestLink(*ends, float(loads[arc]), float(capacities[arc]))

    @property
    def mean_hops(self) -> float | None:
        """The mean hops of the routed traffic."""
        hops, routed = self._totals[:2]
        # By hops and under uniform traffic the sum is whole, whatever the rounding of split routes.
        whole = self.system.traffic.is_uniform and self.system.topology.lengths is None
        hops = round(float(hops)) if whole else hops
        return float(hops / routed) if routed else None

    @property
    def mean_length(self) -> float | None:
        """The mean length of its routes, in the unit of the system's `length`."""
        totals = self._totals
        if totals.length is None or not totals.routed:
            return self.mean_hops
        return float(totals.length / totals.routed)

    @property
    def detour(self) -> float | None:
        """Of the routed traffic between networks, or within the only one, the share that passes an
        upstream AS."""
        totals = self._totals
        return float(totals.detoured / totals.crossing) if totals.crossing else None

    @property
    def unreachable(self) -> float:
        """The share of the traffic that has no route."""
        return float(self._totals.unrouted / (self._totals.unrouted + self._totals.routed))

    @property
    def link_max(self) -> float:
        """The most traffic on any one link in one direction."""
        return float(self.arcs.loads.max(initial=0))

    @cached_property
    def link_loads(self) -> list[float]:
        """For each of `links`, the traffic in its busier direction."""
        tails, heads, loads = self.arcs
        arcs = packed(np.sort(np.column_stack([tails, heads]), axis=1))
        wanted = packed(self.numbered_links)
        busier = dict.fromkeys(wanted.tolist(), 0.0)
        on_links = np.isin(arcs, wanted)
        for link, load in zip(arcs[on_links].tolist(), loads[on_links].tolist(), strict=True):
            busier[link] = max(busier[link], load)
        return list(busier.values())

    @property
    def link_km(self) -> list[float | None]:
        """For each of `links`, its great circle. None where an end has no coordinates."""
        found = self.system.kilometres(self.numbered_links).tolist()
        return [None if math.isnan(km) else km for km in found]

    @cached_property
    def arcs(self) -> ArcLoads:
        """The traffic on every link in each direction. Ends are places in `system.labels`."""
        arcs = self.system.router.arc_loads(self.numbered_links, self.system.threads)
        return arcs._replace(loads=arcs.loads * self._scale)

    @cached_property
    def arc_capacities(self) -> np.ndarray | None:
        """The capacity of each of `arcs`, if links have any."""
        system = self.system
        if system.link_capacities is None:
            return None
        own = packed(arcs_of(system.graph))
        inside = dict(zip(own.tolist(), system.link_capacities.tolist(), strict=True))
        arcs = packed(np.column_stack(self.arcs[:2])).tolist()
        return np.array([inside.get(arc, system.new_link_capacity) for arc in arcs], float)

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
    def _totals(self) -> Totals:
        return self.system.router.totals(self.routed)

    def _critical_rate(self, loads: np.ndarray) -> float | None:
        busy = loads > 0
        rates = self.system.capacities[busy] * self.system.traffic.per_node / loads[busy]
        return float(rates.min()) if len(rates) else None

    def __repr__(self) -> str:
        names = ["lambda_c", "mean_hops"] + ["detour"] * (self.detour is not None)
        names += ["mean_length"] * (self._totals.length is not None)
        names += ["headroom"] * self.system.has_link_capacities
        values = {name: getattr(self, name) for name in names}
        shown = ", ".join(f"{name}={one and float(f'{one:.5g}')}" for name, one in values.items())
        return f"Figures(c_max={self.c_max:.10g}, {shown}, bottleneck={self.bottleneck!r})"
