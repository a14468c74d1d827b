"""Which way of scoring moves suits an instance, and the memory that it needs."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from netcouple import limits
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.annealing import proposals
from netcouple.coupling.annealing.energy import FIRST_POWER
from netcouple.coupling.annealing.sampling import Sampler
from netcouple.coupling.annealing.starts import SMALLEST_STAR, useful_homes
from netcouple.coupling.move_costs import (
    MOST_TABLE_CELLS,
    OVERHEAD,
    crossing_routes,
    full_cost,
    has_repair_tables,
    repair_cost,
    routes_per_link,
)
from netcouple.coupling.paper.heuristics import form_for
from netcouple.coupling.paper.patterns import loads_apart
from netcouple.coupling.state import SearchState
from netcouple.model.routed import RoutedSystem
from netcouple.routing.registry import ROUTINGS
from netcouple.routing.scorers import CheckedScorer, FullScorer, RepairScorer, Scorer
from netcouple.routing.ties import LANES
from netcouple_importers.wording import counted

DEFAULT_THREADS = 4  # at most: more threads find the same few moves
SMALLEST_TO_FORECAST = 60  # nodes; in a smaller system, scoring costs no more than forecasting
FEW, FEW_PER_FURTHER_NETWORK = 30, 60  # links: for two networks, and for each beyond those
HANDFUL, NODES_PER_BUSY_LINK = 16, 45
LEVEL_FIRST_POWER, HUBS_FIRST_POWER = 3, 16
SAMPLED_HEAT = 0.4
FORECAST_GAIN = 3  # how many times as slow as a full evaluation a repair may be, for a forecast
RELOCATIONS = 0.25  # at most, as a share of the moves

# Costs in nanoseconds, on the scale of `Router.nanoseconds`
GUIDED_PER_NODE, GUIDED_PER_ROUTE = 600.0, 20.0  # a move with a forecast
QUICK_EVALUATION = 10 * OVERHEAD  # below it, no other routing stands in for the system's
SLOWEST_MOVE = 12e6  # beyond it, a sample of the destinations stands for all
SLOWEST_EXACT_MOVE = 100e6  # beyond it, the search never scores its moves exactly
LONGEST_DEFAULT = 240e9
SHORTEST_DEFAULT = 5e9  # under uneven traffic or policy, where no forecast guides the moves


class ScoringPlan:
    """How the annealing scores its moves.

    Where exact scores are slow, it works in stages on estimates: the change in load on a sample
    of the destinations, or under a routing that stands in for the system's, added to exact loads.
    Each stage draws a new sample and tie seed, and ends with an exact evaluation.
    """

    def __init__(self, system: RoutedSystem, rules: Rules, threads: int | None) -> None:
        self._system, self._count, self._links = system, rules.count, rules.count + len(rules.kept)
        self._places = (
            system.size**2 if rules.anywhere else crossing_routes(system)
        ) // 2  # roughly
        self._destinations = len(system.router.destinations)
        self._sampler = Sampler(system, self._columns)
        self.threads = threads or self._default_threads()
        self.require_memory(self.threads)

    @cached_property
    def _forecast_misleads(self) -> bool:
        """With no heavy tail of degrees, the ends of a handful of busy links are the only
        bottlenecks. They must share the traffic more evenly than a forecast can tell."""
        are_busy = self._links <= min(HANDFUL, self._system.size / NODES_PER_BUSY_LINK)
        return are_busy and form_for(self._system.degrees) == "poisson"

    @cached_property
    def _repairs(self) -> bool:
        """Whether moves repair tables of routes. Those also give the forecast, which is worth a
        slower move; but not estimates in place of exact scores that are quick anyway."""
        system, full = self._system, full_cost(self._system)
        if not system.repairs and full < QUICK_EVALUATION:
            return False
        dearest = full if self._forecast_misleads else FORECAST_GAIN * full
        return has_repair_tables(system, self._links) and repair_cost(system, self._links) < dearest

    @cached_property
    def _stands_in(self) -> bool:
        """Whether the repaired routes are another routing's, and so only estimate the system's."""
        return self._repairs and not self._system.repairs

    @cached_property
    def _unsampled_cost(self) -> float:
        return repair_cost(self._system, self._links) if self._repairs else full_cost(self._system)

    @cached_property
    def _columns(self) -> int:
        """The destinations that a move is scored on: as many as its time and the tables allow."""
        share = SLOWEST_MOVE / self._unsampled_cost
        if self._repairs and share > 0.5:  # too small a saving for a sample's errors
            share = 1
        most = min(self._destinations * share, MOST_TABLE_CELLS / self._system.size)
        if most >= self._destinations:
            return self._destinations
        return min(max(LANES, int(most) // LANES * LANES), self._destinations)

    @cached_property
    def _move_cost(self) -> float:
        return self._unsampled_cost * self._columns / self._destinations

    @cached_property
    def _exact_cost(self) -> float:
        return full_cost(self._system) if self._stands_in else self._unsampled_cost

    @cached_property
    def _can_finish_exactly(self) -> bool:
        tables_fit = self._system.size * self._destinations <= MOST_TABLE_CELLS
        return tables_fit and self._exact_cost <= SLOWEST_EXACT_MOVE

    @cached_property
    def _has_hubs(self) -> bool:
        return bool(self._system.degrees.max() > 2 * self._system.degrees.mean())

    @cached_property
    def samples(self) -> bool:
        """Whether moves are scored on some of the destinations only."""
        return self._columns < self._destinations

    @cached_property
    def estimates(self) -> bool:
        """Whether moves are scored by estimates, at least at first."""
        return self.samples or self._stands_in

    @cached_property
    def forecasts(self) -> bool:
        """Whether a forecast picks the links to try."""
        is_large = self._system.size >= SMALLEST_TO_FORECAST
        return self._repairs and is_large and not self._forecast_misleads

    @cached_property
    def has_few_links(self) -> bool:
        """Too few for stars. Where one network has all the busy hubs, though, even a few links are
        best spent on a star. A network alone has no remote node for one: any number is few."""
        networks = len(self._system.networks)
        if networks == 1:
            return True
        if self._links > FEW + FEW_PER_FURTHER_NETWORK * (networks - 2):
            return False
        has_room_for_star = self.forecasts and self._links >= 2 * SMALLEST_STAR
        return not (has_room_for_star and len(useful_homes(self._system)) == 1)

    @cached_property
    def tactics(self) -> proposals.Tactics:
        """How a link is replaced. `proposals.py` gives the reason for each."""
        if not self.forecasts:
            return proposals.UNGUIDED
        if self.has_few_links:
            return proposals.FEW_LINKS
        return proposals.MANY_LINKS if self._has_hubs else proposals.NO_HUBS

    @cached_property
    def relocations(self) -> float:
        """The share of the moves that relocate a gateway. Each takes a full evaluation, so they
        get a tenth of the time: less among many links, or where few links share a gateway."""
        for_cost = min(1, 2 * self._exact_cost / full_cost(self._system))
        for_links = min(1, 60 / self._count)
        for_sharing = 1 if self._has_hubs or self.has_few_links else 0.3
        return RELOCATIONS * (for_cost * for_links * for_sharing) / self.tactics.tries**0.5

    def set_budget(self, state: SearchState) -> None:
        """Give the search its threads, and its moves if it has neither those nor a time."""
        state.threads = self.threads
        if not (state.max_moves or state.max_seconds):
            state.max_moves = self._default_moves()

    def require_memory(self, threads: int) -> None:
        """Refuse a search on so many `threads` if it would pass the limit."""
        job = f"searching {self._system.size:,} nodes on {counted(threads, 'thread')}"
        limits.require_memory(self.memory_needed(threads), job)

    def expected_moves(self, state: SearchState) -> float:
        """Those that the search may make, or roughly those that its time allows."""
        if state.max_moves:
            return state.max_moves
        routes = routes_per_link(self._system, self._links) * self._columns / self._system.size
        cost = GUIDED_PER_NODE * self._system.size + GUIDED_PER_ROUTE * routes + OVERHEAD
        return 1e9 * (state.max_seconds or 0) * self.threads / cost

    def _default_moves(self) -> int:
        moves = 4000 + 120 * self._count
        if self._system.repaired_as is None or not self._system.traffic.is_uniform:
            every_place = self._places * self._count
            moves = max(moves, min(int(SHORTEST_DEFAULT / self._move_cost), every_place))
        return int(min(moves, LONGEST_DEFAULT / self._move_cost))

    def is_exact_at(self, state: SearchState, done: float) -> bool:
        """Once the share `done` is spent. Exact scores take over for the last fifth of the time."""
        if not self.estimates:
            return True
        last = 0.2 * (min(self._move_cost / self._exact_cost, 1) if state.max_moves else 1)
        return self._can_finish_exactly and done >= 1 - last

    def first_power(self, state: SearchState) -> float:
        """Of the energy's norm. It is low where no hub stands out, as all nodes then matter. It is
        high where most of the peak is there with no coupling, and samples leave few moves."""
        if self.forecasts and not self._has_hubs:
            return LEVEL_FIRST_POWER
        if not (self.samples and self.forecasts and state.best):
            return FIRST_POWER
        apart = state.goal.peak.value(loads_apart(self._system))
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
            overhead = full_cost(self._system) / self._move_cost / state.max_moves
        else:
            overhead = state.scoring_seconds / (state.max_seconds or 1)
        return max(8 * overhead, 0.004)

    def scorers(
        self, links: np.ndarray, loads: np.ndarray, exact: bool, rng: np.random.Generator
    ) -> Callable[[], Scorer]:
        """Makes each thread's scorer for a stage that begins with these exact `loads`."""
        system = self._system
        if exact and not self._repairs:
            return partial(FullScorer, system.router, links, loads)
        if exact and system.repairs:
            return partial(RepairScorer, system.router, links, loads)
        router, scale = (
            self._sampler.draw(rng) if self.samples and not exact else (system.router, 1.0)
        )
        if not system.protocol.breaks_ties:  # its stand-in does, and must not learn one seed's ties
            tie_seed = int(rng.integers(2**22))
            if self._repairs:
                stand_in = ROUTINGS[str(system.repaired_as)].router
                router = stand_in(system.topology, router.demand, tie_seed)
        if exact:
            return partial(CheckedScorer, router, links, loads, system.router)
        if self._repairs and self.samples:
            return lambda: RepairScorer(router, links, loads, scale).pooling()
        if self._repairs:
            return partial(RepairScorer, router, links, loads, scale)
        return lambda: FullScorer(router, links, loads, scale).as_estimate()

    def _default_threads(self) -> int:
        if self._move_cost < (2 if self._system.traffic.is_uniform else 8) * OVERHEAD:
            return 1  # nearly all the time is Python's, which threads cannot share
        return limits.threads_that_fit(self.memory_needed, DEFAULT_THREADS)

    def memory_needed(self, threads: int) -> int:
        """Bytes, at most, on so many `threads`."""
        nodes = self._system.size
        columns = nodes if self._can_finish_exactly else self._columns
        tables = RepairScorer.memory_needed(nodes, columns) + 2 * nodes * columns
        return self._system.memory_needed(2 * threads) + threads * tables * self._repairs
