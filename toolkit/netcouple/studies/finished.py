"""Telling a study's own records from another's, whose trials may have the same keys."""

import math

from netcouple.coupling import SEARCHES
from netcouple.errors import InputError
from netcouple.studies.trial import PackedPair, Record, Trial, couple, pair_of, settings_digest


def check_finished(trial: Trial, record: Record, packed: PackedPair | None) -> None:
    digest = record.get("details", {}).get("settings")
    if digest is None:
        own = _could_be_ours(trial, record, packed)
    else:
        own = digest == settings_digest(trial, packed)
    if not own:
        raise InputError(
            f"the finished record of {trial}, repetition {trial.repetition}, is another study's: "
            "it was made with other settings or networks"
        )


def _could_be_ours(trial: Trial, record: Record, packed: PackedPair | None) -> bool:
    """The first release left no digest, so its links are scored again, or chosen again."""
    if record.get("seed") != trial.seed:
        return False
    pair = pair_of(trial, packed)
    try:
        figures = pair.evaluate(record["links"])
    except (InputError, KeyError):
        return False
    if not all(
        math.isclose(getattr(figures, key) or 0, record.get(key) or 0)
        for key in ("c_max", "lambda_c")
    ):
        return False
    if trial.method not in SEARCHES:
        return set(couple(trial, pair).links) == set(figures.links)
    most = trial.study.max_links_per_node or math.inf
    ends = figures.numbered_links.ravel().tolist()
    ran_out = record["moves"] == trial.study.moves
    may_end_early = trial.method == "sa-paper" and record["moves"] < trial.study.moves
    return (ran_out or may_end_early) and all(ends.count(node) <= most for node in set(ends))
