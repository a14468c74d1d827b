"""What the routers share that know circuits: their lengths, their loads, and their loss."""

import copy
from abc import abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from netcouple.routing.router import NO_LINKS, Router

BUSIEST_COUPLING_ARCS = 16  # in a vector of loads, whose width must not depend on the coupling


class Carried(NamedTuple):
    """A row for each coupling, or for each cut."""

    loads: np.ndarray  # as `Router.loads` gives them
    circuits: np.ndarray  # the traffic on each arc; it may have no columns unless it was asked for


class CircuitRouter(Router):
    """It needs no connected graph. If the topology counts arcs, its vector of loads has those of
    the networks' own from `first_arc`. It ends with the coupling's highest, each as on a link of
    the usual capacity that is as full."""

    @abstractmethod
    def carry(
        self,
        couplings: np.ndarray,
        down: np.ndarray | None = None,
        threads: int = 1,
        by_circuit: bool = False,
    ) -> Carried:
        """The traffic under each of `couplings`, less the links of a mask that are `down`."""

    def loads(self, links: np.ndarray = NO_LINKS, threads: int = 1) -> np.ndarray:
        return self.loads_of_each(links[np.newaxis], threads)[0]

    def loads_of_each(self, couplings: np.ndarray, threads: int = 1) -> np.ndarray:
        return self.carry(couplings, None, threads).loads

    def without(self, arcs: np.ndarray) -> Self:
        """The same once these `arcs` of the networks' own circuits are cut too."""
        if not len(arcs):
            return self
        cut = copy.copy(self)
        cut.topology = self.topology._replace(down=np.concatenate([self.topology.down, arcs]))
        cut._follow_cut()
        return cut

    @abstractmethod
    def _follow_cut(self) -> None:
        """Replace what depends on `topology.down`. The rest is shared with other copies."""

    def sweep(
        self, links: np.ndarray, cuts: Sequence[np.ndarray], by_circuit: bool = False
    ) -> Carried:
        """The traffic after each of the `cuts`, which list arcs: both of each circuit."""
        own, rows = len(self._own_arcs), []
        for cut in cuts:
            down = np.zeros((1, len(links)), bool)
            down[0, (cut[cut >= own] - own) // 2] = True
            rows.append(self.without(cut[cut < own]).carry(links[np.newaxis], down, 1, by_circuit))
        return Carried(*map(np.vstack, zip(*rows, strict=True)))

    @property
    def nanoseconds_per_cut(self) -> float:
        """The cost of a `sweep`, as in `nanoseconds`."""
        return 2 * self.nanoseconds

    def _make_room_for(self, sums: int) -> None:
        """Widen the vector by so many `sums`, and by the arcs if the topology counts them."""
        self.width += sums
        if self.topology.counts_arcs:
            self.first_arc = self.width
            self.width += len(self._own_arcs) + BUSIEST_COUPLING_ARCS

    def _summed_length(self, circuits: np.ndarray, new_lengths: np.ndarray) -> np.ndarray:
        """Not a matrix product, whose rounding would depend on the processor and the batch."""
        own = len(self._own_arcs)
        length = (circuits[:, :own] * self._lengths.arcs).sum(axis=1)
        return length + (circuits[:, own:] * new_lengths.repeat(2, axis=1)).sum(axis=1)

    def _as_carried(
        self, loads: np.ndarray, circuits: np.ndarray, couplings: np.ndarray
    ) -> Carried:
        """From the nodes' `loads` with the sums."""
        if self.first_arc is None:
            return Carried(np.ascontiguousarray(loads), circuits)
        own, vectors = len(self._own_arcs), np.zeros((len(loads), self.width))
        new = circuits[:, own:]
        if (tightness := self.topology.tightness) is not None:
            new = new * tightness.get(couplings, 1.0).repeat(2, axis=1)
        busiest = np.sort(new)[:, -BUSIEST_COUPLING_ARCS:]
        vectors[:, : self.first_arc] = loads
        vectors[:, self.first_arc : self.first_arc + own] = circuits[:, :own]
        vectors[:, self.width - busiest.shape[1] :] = busiest
        return Carried(vectors, circuits)
