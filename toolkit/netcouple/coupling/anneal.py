"""`sa`: simulated annealing of a smooth peak, with forecast moves, on several threads."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

import numpy as np

from netcouple.coupling import PATTERNS
from netcouple.coupling.engines import Engine
from netcouple.coupling.patterns import pattern, random_coupling
from netcouple.coupling.rules import Draft
from netcouple.coupling.search import Search
from netcouple.coupling.walker import Findings, Move, Walker
from netcouple.errors import InputError
from netcouple.routing.scorers import Scorer

T = TypeVar("T")
ROUND = 18  # couplings that each thread scores before the threads compare notes
ADAPT_EVERY = 48  # couplings, over all threads, between updates of the energy


def anneal(
    search: Search, engine: Engine, rng: np.random.Generator, start: np.ndarray | None
) -> None:
    """Anneal from the best of the paper's patterns, which the result thus never falls behind."""
    if not (search.max_moves or search.max_seconds):
        search.max_moves = engine.default_moves()
    _score_patterns(search, rng, start)
    assert search.best is not None
    _, links, loads = search.best
    with ThreadPoolExecutor(engine.threads) as pool:
        team = Team(search, engine, rng, pool)
        while search.done(reserve=engine.estimates) < 1 and not team.stuck:
            done = search.done()
            exact = not engine.estimates or (
                engine.can_finish_exactly and done >= engine.exact_from(search)
            )
            team.use(engine.scorers(links, loads, exact, rng), exact)
            team.run(1.0 if exact else done + engine.stage_length(search))
            links = team.walkers[0].scorer.links
            if exact:
                return
            loads = search.score(links)


def _score_patterns(search: Search, rng: np.random.Generator, start: np.ndarray | None) -> None:
    pair, rules = search.pair, search.rules
    random = random_coupling(pair, rules, rng)  # the first draws, so the links of `rd` itself
    search.score(random)
    for method in PATTERNS:
        if method != "rd" and not search.interrupted:
            with suppress(InputError):  # more links than the pattern can place
                search.score(pattern(pair, rules, method, rng))
    if start is not None:
        draft = Draft(rules)
        draft.offer(map(tuple, np.vstack([start, random]).tolist()))
        search.score(draft.complete())


class Schedule:
    """The temperature, as a share of a small change in energy among the moves being scored.

    That makes it fit any instance. The share falls geometrically. Few links make a rugged
    landscape, so it starts higher the fewer they are and the more moves the budget holds for each.
    With far more moves than the pair can use, it starts again several times.
    """

    def __init__(self, links: int, nodes: int) -> None:
        self._nodes = nodes
        self._links, self._scale, self._recent = links, 0.0, list[float]()

    def record(self, changes: list[float]) -> None:
        self._recent += [abs(change) for change in changes if abs(change) > 1e-12]
        if len(self._recent) >= 60:
            small = sorted(self._recent)[len(self._recent) // 4]
            self._scale += (small - self._scale) * (0.2 if self._scale else 1)
            self._recent = []

    def temperature(self, done: float, moves: int) -> float:
        moves_per_link = moves / max(done, 1e-9) / self._links
        first = min(max(moves_per_link / (8 * self._links), 0.2), 3.0)
        last = 0.045 + first / 40
        cycles = max(1, round(moves_per_link / (10 * self._nodes)))
        cycle, phase = divmod(min(done, 0.9999) * cycles, 1)
        if cycle and phase < 0.05:
            return 1.0  # hot enough to forget the last cycle
        return self._scale * first * (last / first) ** phase


class Team:
    """Threads that scout from one state, then all adopt what any of them found, in one order."""

    def __init__(
        self, search: Search, engine: Engine, rng: np.random.Generator, pool: ThreadPoolExecutor
    ) -> None:
        self._search, self._engine, self._pool = search, engine, pool
        self._schedule = Schedule(search.rules.count, search.pair.size)
        self.walkers = [Walker(search, own) for own in rng.spawn(engine.threads)]
        self._barren = 0  # moves in a row for which there was nothing to score

    @property
    def stuck(self) -> bool:
        return self._barren > 2000

    def use(self, make_scorer: Callable[[], Scorer], exact: bool) -> None:
        self._each(lambda walker, _: walker.use(make_scorer, exact * self._engine.relocations))
        self.walkers[0].on_move = self._search.offer if exact else None
        self._exact = exact

    def run(self, until: float) -> None:
        search, threads = self._search, len(self.walkers)
        moves: list[Move] = []
        adapted = -ADAPT_EVERY
        while True:
            done = search.done(reserve=not self._exact)
            size = self._engine.round_size(ROUND, self._exact) * threads
            if search.max_moves:
                size = min(size, search.max_moves - search.moves)
            adapt = search.moves >= adapted + ADAPT_EVERY
            temperature = self._schedule.temperature(done, search.moves)
            step = partial(self._step, moves, size, done if adapt else None, temperature)
            for walker in self.walkers:
                walker.peak_to_beat = search.best[0][1] if search.best and self._exact else 0.0
            findings = self._each(step)
            adapted = search.moves if adapt else adapted
            search.moves += size
            self._barren = 0 if any(found.changes for found in findings) else self._barren + size
            moves = [move for found in findings for move in found.moves]
            for found in findings:
                self._schedule.record(found.changes)
                for links, loads in found.records:
                    search.offer(links, loads)
                for walker in self.walkers:
                    walker.proposals.missed[list(found.missed)] = list(found.missed.values())
            search.report()
            if search.done(reserve=not self._exact) >= min(until, 1) or self.stuck:
                break
        for move in moves:
            self.walkers[0].adopt(move)

    def _step(
        self,
        moves: list[Move],
        size: int,
        done: float | None,
        temperature: float,
        walker: Walker,
        index: int,
    ) -> Findings:
        for move in moves:
            walker.adopt(move)
        if done is not None:
            walker.adapt(done)
        threads = len(self.walkers)
        return walker.scout((size + index) // threads, temperature, alone=threads == 1)

    def _each(self, work: Callable[[Walker, int], T]) -> list[T]:
        others = [
            self._pool.submit(work, walker, index)
            for index, walker in enumerate(self.walkers)
            if index
        ]
        return [work(self.walkers[0], 0), *(future.result() for future in others)]
