"""How long trials will take on this machine, from short tries of each kind."""

import time
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from netcouple.coupling import SEARCHES
from netcouple.coupling.result import Result, SearchProgress
from netcouple.errors import InputError
from netcouple.model.system import System
from netcouple.studies.trial import PackedPair, Source, Trial, couple, pair_of

TRY_SECONDS = 0.3
MOST_TRY_SECONDS = 20
LEAST_MOVES = 50  # for a try to count


def expected_seconds(
    trials: Sequence[Trial], networks: Mapping[Source, PackedPair]
) -> dict[str, float]:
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


def _try(trial: Trial, networks: PackedPair | None) -> float:
    pair, moves = pair_of(trial, networks), trial.study.moves
    if trial.method not in SEARCHES:
        spent, _ = _timed(trial, pair)
        return spent if spent < TRY_SECONDS else _timed(trial, pair)[0]  # kernels had to load
    seconds = TRY_SECONDS
    while True:
        reports: list[SearchProgress] = []
        spent, result = _timed(trial, pair, seconds, reports.append)
        if result.seconds < seconds / 2:
            return spent  # it ended by itself
        if result.moves >= min(moves, LEAST_MOVES) or seconds > MOST_TRY_SECONDS:
            break
        seconds = 3 * max(seconds, result.seconds)
    # Count from the first report, as a search builds its tables before that.
    set_up, made = 0.0, 0
    if reports and reports[0].moves < result.moves / 2:
        set_up, made = (reports[0].done or 0) * seconds, reports[0].moves
    per_move = (result.seconds - set_up) / max(result.moves - made, 1)
    return set_up + per_move * moves + min(spent - result.seconds, seconds)


def _timed(trial: Trial, pair: System, *short_try: Any) -> tuple[float, Result]:
    began = time.perf_counter()
    try:
        result = couple(trial, pair, *short_try)
    except InputError as error:
        raise type(error)(f"{trial}: {error}") from None
    result.figures.as_dict()
    return time.perf_counter() - began, result
