"""Several independent searches within one budget, and what they agree on."""

from collections import Counter
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from netcouple import limits
from netcouple.coupling.annealing.scoring import DEFAULT_THREADS, ScoringPlan
from netcouple.coupling.branches import run_branches
from netcouple.coupling.goal import Rank
from netcouple.coupling.result import Restarts
from netcouple.coupling.state import SearchState
from netcouple.errors import UsageError
from netcouple.model.figures import Figures

T = TypeVar("T")


def restart(state: SearchState, method: Callable[[SearchState], None], count: int) -> Restarts:
    """Run `method` `count` times. The first has the seed, and the others' follow from it."""
    if state.max_moves and state.max_moves < count:
        raise UsageError(
            f"{count:,} restarts share the moves, so they need more than {state.max_moves:,}"
        )
    plan = ScoringPlan(state.system, state.rules, 1)
    cores = state.options.threads or limits.threads_that_fit(plan.memory_needed, limits.cores())
    workers = min(count, cores)
    threads = min(cores // workers, DEFAULT_THREADS) if state.options.method == "sa" else 1
    state.threads = workers * threads
    plan.require_memory(state.threads)
    seeds = [state.options.seed, *state.rng.integers(2**62, size=count - 1).tolist()]
    searches = run_branches(state, lambda each, _: method(each), seeds, workers, threads=threads)
    winner = min(searches, key=_standing)
    state.search_name, state.proved = winner.search_name, winner.proved
    return _compare(state, searches)


def _standing(search: SearchState) -> tuple[bool, Rank]:
    """A proof by any one search holds for the best of all, so one that has a proof comes first."""
    assert search.best is not None
    return not search.proved, search.best.rank


def _compare(state: SearchState, searches: list[SearchState]) -> Restarts:
    system, kept = state.system, len(state.rules.kept)
    within_limits = (each.best for each in searches if each.best and not each.best.rank.excess)
    bests = sorted(within_limits, key=lambda best: best.rank)
    new = [best.links[kept:] for best in bests]
    links = _recurring(Counter(tuple(link) for links in new for link in links.tolist()))
    gateways = _recurring(Counter(node for links in new for node in np.unique(links).tolist()))
    named = system.name_links(np.array(list(links), np.uint32).reshape(-1, 2), state.rules.anywhere)
    figures = (Figures(system, best.links, best.loads) for best in bests)
    return Restarts(
        count=len(bests),
        figure=state.goal.measure.key,
        values=[getattr(each, state.goal.measure.key) for each in figures],
        links=dict(zip(named, links.values(), strict=True)),
        gateways={system.labels[node]: times for node, times in gateways.items()},
    )


def _recurring(counts: Counter[T]) -> dict[T, int]:
    return {item: times for item, times in counts.most_common() if times > 1}
