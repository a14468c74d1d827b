"""Several searches on one system, under one progress report."""

from collections.abc import Callable
from dataclasses import replace

from netcouple.coupling.optimize import Observer, solve
from netcouple.coupling.question import Question
from netcouple.coupling.result import Result, SearchProgress
from netcouple.model.routed import RoutedSystem

ShareDone = Callable[[float], None]


class SearchSequence:
    """So many `searches`, and what they took together."""

    def __init__(
        self,
        system: RoutedSystem,
        searches: int,
        progress: ShareDone | None,
        observe: Observer | None,
    ) -> None:
        self._system, self._searches, self._progress, self._observe = (
            system,
            searches,
            progress,
            observe,
        )
        self._begun = self.moves = 0
        self.seconds = 0.0
        self.threads: int | None = None  # the first search's, so that one flag repeats them all
        self.interrupted = False

    def search(self, question: Question) -> Result:
        self._begun += 1
        question = question.searching(
            replace(question.search, threads=question.search.threads or self.threads)
        )
        result = solve(self._system, question, self._report, self._observe)
        self.threads, self.interrupted = result.threads, result.interrupted
        self.moves, self.seconds = self.moves + result.moves, self.seconds + result.seconds
        return result

    def _report(self, state: SearchProgress) -> None:
        if self._progress is not None:
            self._progress((self._begun - 1 + (state.done or 0)) / self._searches)
