"""The couplings that a run is set against: random, observed, the kept links alone, or none."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.objectives.registry import OBJECTIVES
from netcouple.coupling.paper.patterns import random_coupling
from netcouple.model import WORST, WORST_FIGURES
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import packed
from netcouple.routing.router import NO_LINKS
from netcouple.runs import Run

RANDOM_DRAWS = 10  # behind the 'random' baseline; fewer on large systems, where each takes seconds
SWEEPS_NANOSECONDS = 10e9  # for all the draws, under failures
# These are cheap. A baseline has the figure of any other objective too.
BASELINE_FIGURES = (
    "c_max",
    "lambda_c",
    "mean_hops",
    "detour",
    "mean_length",
    "headroom",
    "unreachable",
)
Baseline = dict[str, Any]


class Baselines:
    """Those of one system under one set of constraints, each scored once."""

    def __init__(self, system: RoutedSystem) -> None:
        self._system = system
        self._known: dict[int | str, Baseline] = {}

    def under(self, rules: Rules) -> dict[str, Baseline]:
        system, known = self._system, self._known
        if rules.count not in known:
            draws = _draws(system, len(rules.kept) + rules.count)
            random = [Figures(system, links) for links in islice(_random(system, rules), draws)]
            known[rules.count] = {**baseline_of(random), "draws": draws}
        if has_today(system) and "observed" not in known:
            known["observed"] = baseline_of([Figures(system, system.number_links(system.observed))])
        if len(rules.kept) and "kept" not in known:
            same = _are_the_same(rules.kept, system.number_links(system.observed))
            known["kept"] = (
                known["observed"] if same else baseline_of([Figures(system, rules.kept)])
            )
        drops_the_observed = system.observed and rules.count and not len(rules.kept)
        if drops_the_observed and not system.needs_joining and "none" not in known:
            known["none"] = baseline_of([Figures(system, NO_LINKS)])
        others: dict[str, Baseline] = {
            name: known[name] for name in ("observed", "kept", "none") if name in known
        }
        return {"random": known[rules.count], **others}

    def knowing_observed(self, figures: Figures) -> "Baselines":
        self._known["observed"] = baseline_of([figures])
        return self


def has_today(system: RoutedSystem) -> bool:
    """Whether the real system can be scored. One network, or an upstream, needs no coupling."""
    return bool(system.observed) or not system.needs_joining


def are_observed(system: RoutedSystem, links: list[Link]) -> bool:
    """Whether `links` are the real ones, in whichever form and order."""
    return _are_the_same(system.number_links(links), system.number_links(system.observed))


def _are_the_same(links: np.ndarray, others: np.ndarray) -> bool:
    return np.array_equal(np.sort(packed(links)), np.sort(packed(others)))


def _draws(system: RoutedSystem, links: int) -> int:
    draws = 2e8 / system.size**2
    if system.outages is not None:
        sweep = len(system.outages.among(links)) * system.router.nanoseconds_per_cut
        draws = min(draws, SWEEPS_NANOSECONDS / max(sweep, 1))
    return int(np.clip(draws, 1, RANDOM_DRAWS))


def baseline_of(sample: list[Figures]) -> Baseline:
    means, model = {}, sample[0].system.model
    minimised = (criterion.measure(model).key for criterion in OBJECTIVES.values())
    at_worst = [*(WORST + name for name in WORST_FIGURES), "stranding_count"]
    at_worst *= sample[0].system.outages is not None
    for name in dict.fromkeys([*BASELINE_FIGURES, *minimised, *at_worst]):
        values = [value for figures in sample if (value := getattr(figures, name)) is not None]
        means[name] = float(np.mean(values)) if values else None
    return means | {"links": len(sample[0].numbered_links)}


def baseline_links(system: RoutedSystem, run: Run) -> tuple[str, list[Link]]:
    """The coupling to draw a run against: 'kept', 'observed' or 'random', whichever there is.

    The random one is the first of those behind the run's baseline, so it obeys the same rules.
    """
    if run.kept:
        return "kept", run.kept
    if has_today(system) and not are_observed(system, run.links):
        return "observed", system.observed
    rules = Rules.for_system(system, run.question.constraints, len(run.links))
    return "random", system.name_links(next(_random(system, rules)))


def _random(system: RoutedSystem, rules: Rules) -> Iterator[np.ndarray]:
    rng = np.random.default_rng(0)
    while True:
        yield random_coupling(system, rules, rng)
