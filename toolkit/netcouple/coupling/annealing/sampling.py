"""Samples of the destinations, on which the moves of a large system are estimated."""

from functools import cached_property

import numpy as np

from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import tails_of
from netcouple.routing.router import Router


class Sampler:
    """Draws about `count` of the `system`'s destinations."""

    def __init__(self, system: RoutedSystem, count: int) -> None:
        self._system, self._count = system, count

    def draw(self, rng: np.random.Generator) -> tuple[Router, float]:
        """A router for a new sample, and the factor that its loads still need."""
        return self._evenly(rng) if self._system.traffic.is_uniform else self._by_traffic(rng)

    def _evenly(self, rng: np.random.Generator) -> tuple[Router, float]:
        system, count = self._system, self._count
        draws = (np.arange(count) + rng.random(count)) * system.size // count
        columns = np.unique(self._by_hubs[draws.astype(np.int64)])
        return system.router.sampled(columns), system.size / len(columns)

    def _by_traffic(self, rng: np.random.Generator) -> tuple[Router, float]:
        """The largest are sure to be in, and stand for themselves."""
        router, count = self._system.router, self._count
        received = router.demand.received()[router.destinations]
        chances = np.zeros(len(received))
        for _ in range(20):
            sure = chances >= 1
            share = received * (count - sure.sum()) / max(received[~sure].sum(), 1e-300)
            chances = np.where(sure, 1, np.minimum(share, 1))
        drawn = np.cumsum(chances).searchsorted(np.arange(count) + rng.random(), "right")
        columns = np.unique(drawn[drawn < len(chances)])
        return router.sampled(columns, 1 / chances[columns]), 1.0

    @cached_property
    def _by_hubs(self) -> np.ndarray:
        """The nodes by network, then by their three best-connected neighbours. Those are what
        routes come through, so a sample that is evenly spaced in this order varies little."""
        (start, neighbours), size = self._system.graph, self._system.size
        degrees, first = np.diff(start).astype(int), start[:-1].astype(int)
        standing = np.argsort(np.argsort(-degrees, kind="stable"))[neighbours]
        standing = np.append(standing[np.lexsort([standing, tails_of(self._system.graph)])], -1)
        keys = (standing[np.where(degrees > place, first + place, -1)] for place in (2, 1, 0))
        return np.lexsort([*(key[:size] for key in keys), self._system.network_of])
