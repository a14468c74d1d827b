"""Scoring many couplings in one call, as on a small pair Python takes longer than routing."""

import numpy as np

from netcouple.coupling.state import SearchState
from netcouple.model.routed import RoutedPair

BATCH_NANOSECONDS = 40e6  # so that the clock and Ctrl-C are heeded
LARGEST_BATCH = 256


def batch_size(pair: RoutedPair) -> int:
    return int(np.clip(BATCH_NANOSECONDS / pair.router.nanoseconds, 1, LARGEST_BATCH))


def score_together(state: SearchState, new: np.ndarray) -> np.ndarray:
    """Score the couplings with these `new` links, (couplings, links, 2). Returns their loads."""
    goal, kept = state.goal, state.rules.kept
    couplings = np.concatenate([np.broadcast_to(kept, (len(new), *kept.shape)), new], axis=1)
    loads = state.pair.router.loads_of_each(couplings, state.pair.threads)
    excess, values = goal.excess(loads), goal.value(loads)
    state.moves += len(new)
    for row in np.lexsort([values, excess]).tolist():
        best = state.best.rank if state.best else (np.inf, np.inf)
        if not state.is_observed and (excess[row], values[row] * (1 - 1e-9)) > best[:2]:
            break
        state.offer(couplings[row], loads[row])
    state.report()
    return loads
