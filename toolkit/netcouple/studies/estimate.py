"""How long trials will take on this machine, from short tries of each kind."""

import time
from collections.abc import Mapping, Sequence

import numpy as np

from netcouple.coupling import SEARCHES
from netcouple.errors import InputError
from netcouple.studies.trial import Source, Trial, couple, pair_of

TRY_SECONDS = 0.3
LEAST_TRY_SECONDS = 0.02


def expected_seconds(trials: Sequence[Trial], networks: Mapping[Source, bytes]) -> dict[str, float]:
    """Seconds on one core, by trial key. A request that a method refuses fails here, early."""
    kinds: dict[tuple[Source, str], list[Trial]] = {}
    for trial in trials:
        kinds.setdefault((trial.source, trial.method), []).append(trial)
    expected: dict[str, float] = {}
    for (source, method), alike in kinds.items():
        firsts = {trial.probability: trial for trial in reversed(alike)}
        grid = sorted(firsts)
        # A move costs more the fewer the links. Only the most links can fail to fit.
        places = {0, len(grid) // 3, len(grid) - 1} if method in SEARCHES else {len(grid) - 1}
        tried = [grid[place] for place in sorted(places)]
        costs = [_try(firsts[probability], networks.get(source)) for probability in tried]
        between = np.exp(np.interp(np.log(grid), np.log(tried), np.log(costs)))
        by_probability = dict(zip(grid, between.tolist(), strict=True))
        expected |= {trial.key: by_probability[trial.probability] for trial in alike}
    return expected


def _try(trial: Trial, networks: bytes | None) -> float:
    pair = pair_of(trial, networks)
    moves = trial.study.moves
    seconds = None
    if trial.method in SEARCHES:
        seconds = min(TRY_SECONDS, max(LEAST_TRY_SECONDS, moves * 1e-4))
    for _ in range(2):
        began = time.perf_counter()
        try:
            result = couple(trial, pair, seconds)
        except InputError as error:
            raise type(error)(f"{trial}: {error}") from None
        result.figures.as_dict()
        cost = spent = time.perf_counter() - began
        if seconds:
            cost += result.seconds * (moves / max(result.moves, 1) - 1)
        if spent < 0.2 + (seconds or 0):
            break  # otherwise kernels may have been loaded on the way
    return max(cost, 1e-3)
