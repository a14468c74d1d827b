"""What every method shares while it runs: its budget of time or moves, and the best so far."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from netcouple.compiled.jit import clock
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.goal import Goal, Rank
from netcouple.coupling.options import Search
from netcouple.coupling.result import FIGURES_OF_A_STEP, SearchProgress, Step
from netcouple.coupling.survival.screen import Screen, Verdict
from netcouple.interrupts import first_interrupt
from netcouple.model.figures import Figures

MOST_STEPS = 400  # in a history


class Incumbent(NamedTuple):
    rank: Rank
    links: np.ndarray
    loads: np.ndarray


class SearchState:
    """One search in progress. Only exactly scored couplings may be offered."""

    def __init__(
        self,
        rules: Rules,
        goal: Goal,
        search: Search,
        progress: Callable[[SearchProgress], None] | None = None,
        observe: Callable[[Figures], None] | None = None,
    ) -> None:
        self.system, self.rules, self.goal, self.options = goal.system, rules, goal, search
        self.max_seconds, self.max_moves = search.seconds, search.moves
        self.rng = np.random.default_rng(search.seed)
        self.moves, self.threads = 0, 1
        self.search_name: str | None = None  # of the search that `sa` chose
        self.proved = False  # that no allowed coupling ranks better than the best
        self.scoring_seconds = 0.0  # what the last exact evaluation took
        self.steps: list[Step] = []
        self.best: Incumbent | None = None
        self.screen = Screen(goal, len(rules.kept) + rules.count) if goal.system.outages else None
        self._at_worst: np.ndarray | None = None  # the best's loads in its worst case
        self._interrupted = False
        self._progress, self._observe = progress, observe
        self._began, self._reported = clock(), -np.inf

    @property
    def seconds(self) -> float:
        return clock() - self._began

    @property
    def is_observed(self) -> bool:
        """Whether someone wants to see the couplings that are not the best, too."""
        return self._observe is not None

    @property
    def needs_python(self) -> bool:
        """Whether its moves are beyond a kernel, which ranks by the peak alone and can neither
        call an observer nor sum kilometres."""
        return self.is_observed or bool(self.rules.allowances) or not self.goal.is_peak_alone

    @property
    def interrupted(self) -> bool:
        return self._interrupted

    def interrupt(self) -> None:
        """End the search after its step."""
        self._interrupted = True

    def done(self, reserve: bool = False) -> float:
        """The share of the time or moves that is spent, or would be after a `reserve` of time for
        one more exact evaluation. 0 if neither is limited."""
        if self.interrupted:
            return 1.0
        by_moves = self.moves / self.max_moves if self.max_moves else 0.0
        seconds = self.seconds + reserve * self.scoring_seconds
        return max(by_moves, seconds / self.max_seconds if self.max_seconds else 0.0)

    @contextmanager
    def ending_on_interrupt(self) -> Iterator[None]:
        """Ctrl-C ends the search after its step; a second one at once. The best is kept."""
        try:
            with first_interrupt(self.interrupt):
                yield
        except KeyboardInterrupt:
            if self.best is None:
                raise
            self.interrupt()

    def score(self, links: np.ndarray) -> np.ndarray:
        began = self.seconds
        loads = self.system.route(links)
        self.scoring_seconds = self.seconds - began
        self.offer(links, loads)
        return loads

    def offer(self, links: np.ndarray, loads: np.ndarray) -> None:
        if self._observe is not None:
            self._observe(Figures(self.system, links.copy(), loads.copy()))
        beat = self.best and self.best.rank
        if self.screen is None:
            verdict: Verdict | None = Verdict(self.goal.rank(loads, links), loads)
        else:
            verdict = self.screen.judge(links, loads, beat)
        if verdict and (beat is None or verdict.rank < beat):
            self.best = Incumbent(verdict.rank, links.copy(), loads.copy())  # Ctrl-C may come
            self._at_worst = verdict.loads.copy() if self.screen else None
            if not verdict.rank.excess:
                self.note_step()

    def note_step(self) -> None:
        assert self.best is not None
        best = worst = Figures(self.system, self.best.links, self.best.loads)
        if self._at_worst is not None:
            worst = Figures(self.system, self.best.links, self._at_worst)
        figures = {name: getattr(best, name) for name in FIGURES_OF_A_STEP}
        value = getattr(worst, self.goal.measure.intact_key)
        self.steps.append(Step(self.moves, self.seconds, **figures, value=value))
        if len(self.steps) > MOST_STEPS:
            del self.steps[1:-1:2]

    def report(self) -> None:
        if self._progress is not None and self.seconds > self._reported + 0.1:
            self._reported = self.seconds
            done = min(self.done(), 1.0) if self.max_moves or self.max_seconds else None
            self._progress(SearchProgress(self.steps[-1] if self.steps else None, self.moves, done))
