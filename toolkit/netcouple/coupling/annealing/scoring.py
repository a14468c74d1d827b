"""Which way of scoring moves suits an instance, and the memory that it needs."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from netcouple import limits
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.annealing import proposals
from netcouple.coupling.annealing.energy import FIRST_POWER
from netcouple.coupling.annealing.starts import SMALLEST_STAR, useful_sides
from netcouple.coupling.move_costs import (
    MOST_TABLE_CELLS,
    OVERHEAD,
    full_cost,
    has_repair_tables,
    repair_cost,
)
from netcouple.coupling.paper.heuristics import form_for
from netcouple.coupling.paper.patterns import loads_apart
from netcouple.coupling.state import SearchState
from netcouple.model.routed import RoutedPair
from netcouple.routing.graph import tails_of
from netcouple.routing.registry import ROUTINGS
from netcouple.routing.router import Router
from netcouple.routing.scorers import CheckedScorer, FullScorer, RepairScorer, Scorer
from netcouple_importers.wording import counted

DEFAULT_THREADS = 4  # at most: more threads find the same few moves
SMALLEST_TO_FORECAST = 60  # nodes; in a smaller pair, scoring costs no more than forecasting
FEW = 30  # links
HANDFUL, NODES_PER_BUSY_LINK = 16, 45
LEVEL_FIRST_POWER, HUBS_FIRST_POWER = 3, 16
SAMPLED_HEAT = 0.4
FORECAST_GAIN = 3  # how many times as slow as a full evaluation a repair may be, for a forecast
RELOCATIONS = 0.25  # at most, as a share of the moves

# Costs in nanoseconds, on the scale of `Router.nanoseconds`
GUIDED_PER_NODE, GUIDED_PER_ROUTE = 600.0, 20.0  # a move with a forecast
SLOWEST_MOVE = 12e6  # beyond it, a sample of the destinations stands for all
SLOWEST_EXACT_MOVE = 100e6  # beyond it, the search never scores its moves exactly
LONGEST_DEFAULT = 240e9
SHORTEST_DEFAULT = 5e9  # under uneven traffic or policy, where no forecast guides the moves


def _forecast_misleads(pair: RoutedPair, links: int) -> bool:
    """With no heavy tail of degrees, the ends of a handful of busy links are the only bottlenecks.
    They must share the traffic more evenly than a forecast can tell."""
    are_busy = links <= min(HANDFUL, pair.size / NODES_PER_BUSY_LINK)
    return are_busy and form_for(pair.degrees) == "poisson"


class ScoringPlan:
    """How `sa` scores its moves.

    Where exact scores are slow, it works in stages on estimates: the change in load on a sample
    of the destinations, or under a routing that stands in for the pair's, added to exact loads.
    Each stage draws a new sample and tie seed, and ends with an exact evaluation.
    """

    def __init__(self, pair: RoutedPair, rules: Rules, threads: int | None) -> None:
        self._pair, self._count = pair, rules.count
        links, everyone = rules.count + len(rules.kept), len(pair.router.destinations)
        full, repair = full_cost(pair), repair_cost(pair, links)
        misleads = _forecast_misleads(pair, links)
        dearest = full if misleads else FORECAST_GAIN * full
        self._repairs = has_repair_tables(pair, links) and repair < dearest
        if not pair.repairs and full < 10 * OVERHEAD:
            self._repairs = False
        stands_in = self._repairs and not pair.repairs
        whole = repair if self._repairs else full
        share = SLOWEST_MOVE / whole
        if self._repairs and share > 0.5:  # too small a saving for a sample's errors
            share = 1
        columns = min(everyone * share, MOST_TABLE_CELLS / pair.size)
        self._columns = everyone if columns >= everyone else max(64, int(columns) // 64 * 64)
        self._columns = min(self._columns, everyone)
        self.samples = self._columns < everyone
        self._move_cost = whole * self._columns / everyone
        self._exact_cost = full if stands_in else whole

        self.estimates = self.samples or stands_in
        self.forecasts = self._repairs and pair.size >= SMALLEST_TO_FORECAST and not misleads
        # Where one network has all the busy hubs, even a few links are best spent on a star.
        self.has_few_links = links <= FEW and not (
            self.forecasts and links >= 2 * SMALLEST_STAR and len(useful_sides(pair)) == 1
        )
        self._has_hubs = bool(pair.degrees.max() > 2 * pair.degrees.mean())
        guided = proposals.MANY_LINKS if self._has_hubs else proposals.NO_HUBS
        guided = proposals.FEW_LINKS if self.has_few_links else guided
        self.tactics = guided if self.forecasts else proposals.UNGUIDED
        self.can_finish_exactly = (
            self._exact_cost <= SLOWEST_EXACT_MOVE and pair.size * everyone <= MOST_TABLE_CELLS
        )
        # The share of moves that are relocations. Each takes a full evaluation; they get a tenth
        # of the time, or less among many links.
        relocations = min(1, 2 * self._exact_cost / full) * min(1, 60 / rules.count)
        relocations *= 1 if self._has_hubs or self.has_few_links else 0.3  # few shared gateways
        self.relocations = RELOCATIONS * relocations / self.tactics.tries**0.5
        self.threads = threads or self._default_threads()
        self.require_memory(self.threads)

    def require_memory(self, threads: int) -> None:
        """Refuse a search on so many `threads` if it would pass the limit."""
        job = f"searching {self._pair.size:,} nodes on {counted(threads, 'thread')}"
        limits.require_memory(self.memory_needed(threads), job)

    def expected_moves(self, state: SearchState) -> float:
        """Those that the search may make, or roughly those that its time allows."""
        if state.max_moves:
            return state.max_moves
        links = self._count + len(state.rules.kept)
        routes = 2 * self._pair.size_a * self._pair.size_b / links * self._columns / self._pair.size
        cost = GUIDED_PER_NODE * self._pair.size + GUIDED_PER_ROUTE * routes + OVERHEAD
        return 1e9 * (state.max_seconds or 0) * self.threads / cost

    def default_moves(self) -> int:
        moves = 4000 + 120 * self._count
        if self._pair.repaired_as is None or not self._pair.traffic.is_uniform:
            sites = self._pair.size_a * self._pair.size_b
            moves = max(moves, min(int(SHORTEST_DEFAULT / self._move_cost), sites * self._count))
        return int(min(moves, LONGEST_DEFAULT / self._move_cost))

    def exact_from(self, state: SearchState) -> float:
        """The share of the search after which exact scores take over, for a fifth of the time."""
        return 1 - 0.2 * (min(self._move_cost / self._exact_cost, 1) if state.max_moves else 1)

    def first_power(self, state: SearchState) -> float:
        """Of the energy's norm. It is low where no hub stands out, as all nodes then matter. It is
        high where most of the peak is there with no coupling, and samples leave few moves."""
        if self.forecasts and not self._has_hubs:
            return LEVEL_FIRST_POWER
        if not (self.samples and self.forecasts and state.best):
            return FIRST_POWER
        apart = state.goal.peak.value(loads_apart(self._pair))
        return (
            HUBS_FIRST_POWER if 2 * apart > state.goal.peak.value(state.best.loads) else FIRST_POWER
        )

    def heat(self, exact: bool) -> float:
        """A factor for the temperature. A sample's errors already shake the search."""
        return SAMPLED_HEAT if self.samples and not exact else 1.0

    def round_size(self, most: int, exact: bool) -> int:
        """Fewer moves where each is slow, so that the clock and Ctrl-C are heeded."""
        return int(np.clip(100e6 / (self._exact_cost if exact else self._move_cost), 3, most))

    def stage_length(self, state: SearchState) -> float:
        """As a share of the search: short, but several times what its exact evaluation costs."""
        if state.max_moves:
            overhead = full_cost(self._pair) / self._move_cost / state.max_moves
        else:
            overhead = state.scoring_seconds / (state.max_seconds or 1)
        return max(8 * overhead, 0.004)

    def scorers(
        self, links: np.ndarray, loads: np.ndarray, exact: bool, rng: np.random.Generator
    ) -> Callable[[], Scorer]:
        """Makes each thread's scorer for a stage that begins with these exact `loads`."""
        pair = self._pair
        if exact and not self._repairs:
            return partial(FullScorer, pair.router, links, loads)
        if exact and pair.repairs:
            return partial(RepairScorer, pair.router, links, loads)
        router, scale = self._sample(rng) if self.samples and not exact else (pair.router, 1.0)
        if not pair.protocol.breaks_ties:  # its stand-in does, and must not learn one seed's ties
            tie_seed = int(rng.integers(2**22))
            if self._repairs:
                stand_in = ROUTINGS[str(pair.repaired_as)].router
                router = stand_in(pair.topology, router.demand, tie_seed)
        if exact:
            return partial(CheckedScorer, router, links, loads, pair.router)
        if self._repairs and self.samples:
            return lambda: RepairScorer(router, links, loads, scale).pooling()
        if self._repairs:
            return partial(RepairScorer, router, links, loads, scale)
        return lambda: FullScorer(router, links, loads, scale).as_estimate()

    def _sample(self, rng: np.random.Generator) -> tuple[Router, float]:
        """A router for some of the destinations, and the factor that its loads still need."""
        router, count = self._pair.router, self._columns
        if self._pair.traffic.is_uniform:
            draws = (np.arange(count) + rng.random(count)) * self._pair.size // count
            columns = np.unique(self._by_hubs[draws.astype(np.int64)])
            return router.sampled(columns), self._pair.size / len(columns)
        # In proportion to their traffic; the largest are sure to be in, and stand for themselves.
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
        (start, neighbours), size = self._pair.graph, self._pair.size
        degrees, first = np.diff(start).astype(int), start[:-1].astype(int)
        standing = np.argsort(np.argsort(-degrees, kind="stable"))[neighbours]
        standing = np.append(standing[np.lexsort([standing, tails_of(self._pair.graph)])], -1)
        keys = (standing[np.where(degrees > place, first + place, -1)] for place in (2, 1, 0))
        return np.lexsort([*(key[:size] for key in keys), np.arange(size) >= self._pair.size_a])

    def _default_threads(self) -> int:
        if self._move_cost < (2 if self._pair.traffic.is_uniform else 8) * OVERHEAD:
            return 1  # nearly all the time is Python's, which threads cannot share
        return limits.threads_that_fit(self.memory_needed, DEFAULT_THREADS)

    def memory_needed(self, threads: int) -> int:
        """Bytes, at most, on so many `threads`."""
        nodes = self._pair.size
        columns = nodes if self.can_finish_exactly else self._columns
        tables = RepairScorer.memory_needed(nodes, columns) + 2 * nodes * columns
        return self._pair.memory_needed(2 * threads) + threads * tables * self._repairs
