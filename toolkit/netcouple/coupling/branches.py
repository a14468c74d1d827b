"""Independent searches that share a part of one search's time or moves, and its threads."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

from netcouple.coupling.goal import Goal
from netcouple.coupling.options import Search
from netcouple.coupling.state import SearchState

LEAST_SECONDS = 1e-6  # for a search that begins late


class Branch(SearchState):
    """A search within `parent`, which is offered all that it is, and whose Ctrl-C it heeds."""

    def __init__(self, parent: SearchState, search: Search, lock: threading.Lock) -> None:
        super().__init__(parent.rules, parent.goal, search)
        self._parent, self._lock, self._counted = parent, lock, 0

    @property
    def is_observed(self) -> bool:
        return self._parent.is_observed

    @property
    def interrupted(self) -> bool:
        return self._parent.interrupted

    def offer(self, links: np.ndarray, loads: np.ndarray) -> None:
        super().offer(links, loads)
        self.report()
        with self._lock:
            self._parent.offer(links, loads)

    def note_step(self) -> None:
        """The history is the parent's."""

    def report(self) -> None:
        with self._lock:
            self._parent.moves += self.moves - self._counted
            self._counted = self.moves


class Prelude(SearchState):
    """A search for another `goal`, to find a start for `parent`, whose Ctrl-C it heeds."""

    def __init__(self, parent: SearchState, goal: Goal, search: Search) -> None:
        super().__init__(parent.rules, goal, search)
        self._parent = parent

    @property
    def interrupted(self) -> bool:
        return self._parent.interrupted

    def report(self) -> None:
        self._parent.report()


def run_branches(
    state: SearchState,
    method: Callable[[SearchState, int], None],
    seeds: list[int],
    workers: int,
    *,
    threads: int = 1,
    until: float = 1.0,
) -> list[SearchState]:
    """Call `method` with a new search and its index, for each of `seeds`, and return the searches.

    So many `workers` run at once, each search on so many `threads`, `until` that share of the
    time or moves is spent. Those that have not begun by then, or by Ctrl-C, are left out.
    """
    lock, before, branches = threading.Lock(), state.best, dict[int, Branch]()
    moves = int(until * state.max_moves) - state.moves if state.max_moves else None

    def work(indices: range) -> None:
        for place, index in enumerate(indices):
            seconds = state.max_seconds and until * state.max_seconds - state.seconds
            if index and (state.interrupted or (place and seconds is not None and seconds <= 0)):
                return
            search = replace(
                state.options,
                seconds=seconds and max(seconds / (len(indices) - place), LEAST_SECONDS),
                moves=moves and (moves + index) // len(seeds),
                seed=seeds[index],
                threads=threads,
                restarts=None,
            )
            branches[index] = branch = Branch(state, search, lock)
            method(branch, index)
            branch.report()

    with ThreadPoolExecutor(workers) as pool:
        jobs = [pool.submit(work, range(first, len(seeds), workers)) for first in range(workers)]
        try:
            while wait(jobs, 0.05, "FIRST_EXCEPTION").not_done:
                state.report()
                for job in filter(lambda job: job.done(), jobs):
                    job.result()
            for job in jobs:
                job.result()
        except BaseException:
            state.interrupt()  # or the others would run on to their end
            raise

    found: list[SearchState] = [branches[index] for index in sorted(branches)]
    # Of equally good couplings, the first by index, whichever came first by the clock
    bests = [best for best in (before, *(branch.best for branch in found)) if best is not None]
    state.best = min(bests, key=lambda best: best.rank)
    return found
