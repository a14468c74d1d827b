"""Scoring many couplings in one call, as on a small system Python takes longer than routing."""

import numpy as np

from netcouple.coupling.goal import Rank
from netcouple.coupling.state import SearchState
from netcouple.model.routed import RoutedSystem

BATCH_NANOSECONDS = 40e6  # so that the clock and Ctrl-C are heeded
LARGEST_BATCH = 256


def batch_size(system: RoutedSystem) -> int:
    return int(np.clip(BATCH_NANOSECONDS / system.router.nanoseconds, 1, LARGEST_BATCH))


def score_together(state: SearchState, new: np.ndarray) -> np.ndarray:
    """Score the couplings with these `new` links, (couplings, links, 2). Returns their loads."""
    kept = state.rules.kept
    couplings = np.concatenate([np.broadcast_to(kept, (len(new), *kept.shape)), new], axis=1)
    loads = state.system.router.loads_of_each(couplings, state.system.threads)
    state.moves += len(new)
    if state.is_observed:
        for links, row in zip(couplings, loads, strict=True):
            state.offer(links, row)
    elif state.screen:
        _offer_by_worst_case(state, couplings, loads)
    else:
        _offer_leading(state, couplings, loads)
    state.report()
    return loads


def _offer_by_worst_case(state: SearchState, couplings: np.ndarray, loads: np.ndarray) -> None:
    """Each that is offered may bring failures to light which rule out more of the others."""
    assert state.screen is not None
    waiting = np.arange(len(couplings))
    while len(waiting) and not (state.interrupted and state.best):
        found = state.best and state.screen.least(
            couplings[waiting], loads[waiting], state.best.rank
        )
        if state.best and not found:
            return
        row = waiting[found[0] if found else 0]
        state.offer(couplings[row], loads[row])
        waiting = waiting[waiting != row]


def _offer_leading(state: SearchState, couplings: np.ndarray, loads: np.ndarray) -> None:
    """Only those that may be the best are ranked in full."""
    goal = state.goal
    leading = np.column_stack([goal.excess(loads), goal.stranded(loads), goal.value(loads)])
    for row in np.lexsort(leading.T[::-1]).tolist():
        excess, stranded, value = leading[row].tolist()
        at_best = Rank(excess, stranded, value - 1e-9 * abs(value), -np.inf)
        if state.best and at_best > state.best.rank:
            break
        state.offer(couplings[row], loads[row])
