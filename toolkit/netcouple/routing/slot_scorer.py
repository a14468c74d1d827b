"""Scoring moves where links are few and most moves are rejected, as in the paper's annealing."""

import numpy as np

from netcouple.routing.router import Router
from netcouple.routing.scorers import RepairScorer, Scorer


class SlotScorer(Scorer):
    """Keeps, for each link, repair tables without it.

    One of few links carries much of the traffic, so taking it out is slow. Here that is never
    done for a move that is rejected, and trying a link at a random place is quick. The links from
    `first` on may move. No two of them may part the networks, and it needs what a
    `RepairScorer` needs.
    """

    def __init__(self, router: Router, links: np.ndarray, loads: np.ndarray, first: int) -> None:
        super().__init__(router, links, loads)
        slots = range(first, len(links))
        self._without = {slot: RepairScorer(router, links, loads) for slot in slots}
        for slot, tables in self._without.items():
            tables.take_out(slot)
            tables.loads = tables.loads_without

    def try_links(self, links: np.ndarray) -> np.ndarray:
        return self._without[self._slot].try_links(links)

    def replace(self, link: np.ndarray, loads: np.ndarray) -> None:
        for slot, tables in self._without.items():
            if slot != self._slot:
                tables.take_out(self._slot)
                tables.replace(link, tables.try_links(link[np.newaxis])[0])
                tables.loads_without = tables.loads
        super().replace(link, loads)
