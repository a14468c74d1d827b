"""The compiled form of a move's operations: for the peak load alone, on repaired routes."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numba import types
from numba.extending import overload_method

from netcouple.compiled.jit import AS_SUBROUTINE, subroutine
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.annealing.energy import log_norm
from netcouple.coupling.annealing.forecast import CANDIDATES, Forecaster, forecast_changes
from netcouple.routing.bridges import cut_off
from netcouple.routing.graph import packed
from netcouple.routing.scorers import RepairScorer
from netcouple.routing.shortest import repair
from netcouple.routing.shortest.crossing import Entries, Scratch

T = TypeVar("T", bound=type)


class AllowedLinks(NamedTuple):
    """`Rules.allows` and `Rules.group`, as a kernel reads them."""

    named: np.ndarray  # the listed links, or else the barred: packed and sorted
    are_listed: bool
    group: np.ndarray

    @classmethod
    def of(cls, rules: Rules) -> "AllowedLinks":
        """From the `rules`."""
        named = rules.barred if rules.listed is None else rules.listed
        links = np.array(list(named), np.uint32).reshape(-1, 2)
        return cls(np.sort(packed(links)), rules.listed is not None, rules.group)


class Record(NamedTuple):
    """The coupling with the lowest peak so far."""

    weights: np.ndarray  # of the loads, as in `PeakLoad`
    peak: np.ndarray  # (1,) begins as the one to beat
    links: np.ndarray
    loads: np.ndarray


class Trial(NamedTuple):
    """The move in progress."""

    link: np.ndarray  # (1, 2) the one tried last
    change: np.ndarray  # (1, nodes) in load; zero between repairs
    loads_without: np.ndarray
    loads_with: np.ndarray
    journalled: np.ndarray  # (1,) as `remove_link` returns it
    bounds: np.ndarray  # (4,) as `try_links` returns them


def _with_compiled_methods(cls: T) -> T:
    """Let kernels call a named tuple's methods, as Numba by itself knows only its fields."""

    def register(name: str, method: Callable[..., Any]) -> None:
        @wraps(method)  # Numba reads its signature
        def for_this_class(self: Any, *arguments: Any) -> Callable[..., Any] | None:
            return method if self.instance_class is cls else None

        overload_method(types.BaseNamedTuple, name, jit_options=AS_SUBROUTINE, strict=False)(
            for_this_class
        )

    for name, member in vars(cls).items():
        if callable(member) and not name.startswith("_"):
            register(name, member)
    return cls


@_with_compiled_methods
class RepairedCoupling(NamedTuple):
    """A `Movable` that changes a `RepairScorer`'s links, loads and tables in place. It moves
    no bridge, so the networks stay joined wherever a link goes."""

    links: np.ndarray
    loads: np.ndarray
    scale: float  # of changes in load, as in `Scorer`
    forecaster: Forecaster
    entries: Entries
    scratch: Scratch
    allowed: AllowedLinks
    record: Record
    trial: Trial
    candidates: int = CANDIDATES

    def can_take_out(self, slot: int) -> bool:
        return cut_off(self.allowed.group, self.links, slot) == 0

    def take_out(self, slot: int) -> None:
        routes, trial = self.forecaster.routes, self.trial
        trial.journalled[0] = repair.remove_link(
            routes, self.links[slot], self.entries, self.scratch, trial.change[0]
        )
        _apply(self.loads, trial.change, self.scale, trial.loads_without)

    def estimate_changes(
        self, anchor: int, partners: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        loads = self.trial.loads_without
        return forecast_changes(self.forecaster, loads, anchor, partners, rng.random())

    def allows_swap(self, slot: int, link: Numbered) -> bool:
        return _is_free(self.links, self.allowed, link)

    def try_link(self, link: Numbered) -> np.ndarray:
        routes, trial = self.forecaster.routes, self.trial
        trial.link[0, 0], trial.link[0, 1] = link
        bounds = repair.try_links(routes, trial.link, self.entries, self.scratch, trial.change)
        trial.bounds[0], trial.bounds[1], trial.bounds[2], trial.bounds[3] = bounds
        _apply(trial.loads_without, trial.change, self.scale, trial.loads_with)
        return trial.loads_with

    def energy_of(self, loads: np.ndarray) -> float:
        return log_norm(loads, self.forecaster.norm.weights, self.forecaster.norm.power)

    def note_if_best(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        _note_if_best(self.record, self.links, slot, link, loads)

    def keep_link(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        at = self.trial.bounds
        self.links[slot, 0], self.links[slot, 1] = link
        bounds = at[0], at[1], at[2], at[3]
        repair.add_tried(self.forecaster.routes, self.links[slot], self.entries, bounds)
        _copy(loads, self.loads)

    def put_back(self, slot: int) -> None:
        journal = self.scratch.journal[: self.trial.journalled[0]]
        repair.put_back(self.forecaster.routes, self.links[slot], journal)

    def rise_without_link(self, energy: float) -> float:
        norm = self.forecaster.norm
        return log_norm(self.trial.loads_without, norm.weights, norm.power) - energy


def repaired_coupling(
    scorer: RepairScorer,
    forecaster: Forecaster,
    allowed: AllowedLinks,
    weights: np.ndarray,
    peak_to_beat: float,
) -> RepairedCoupling:
    """For one batch of moves from the `scorer`'s coupling. `weights` are those of the peak."""
    scorer.loads = loads = scorer.loads.copy()  # other chains may hold the old ones
    links, nodes = scorer.links, len(loads)
    record = Record(weights, np.array([peak_to_beat]), np.empty_like(links), np.empty(nodes))
    trial = Trial(
        link=np.zeros((1, 2), np.uint32),
        change=np.zeros((1, nodes), np.int32),
        loads_without=np.empty(nodes),
        loads_with=np.empty(nodes),
        journalled=np.zeros(1, np.int64),
        bounds=np.zeros(4, np.int64),
    )
    tables = scorer.entries, scorer.scratch
    return RepairedCoupling(links, loads, scorer.scale, forecaster, *tables, allowed, record, trial)


@subroutine
def _apply(loads: np.ndarray, change: np.ndarray, scale: float, result: np.ndarray) -> None:
    """result = loads + scale * change, which is left zero for the next repair."""
    for node in range(len(loads)):
        result[node] = loads[node] + scale * change[0, node]
        change[0, node] = 0


@subroutine
def _copy(loads: np.ndarray, into: np.ndarray) -> None:
    """A loop compiles in far less time than an assignment to a slice."""
    for node in range(len(loads)):
        into[node] = loads[node]


@subroutine
def _is_free(links: np.ndarray, allowed: AllowedLinks, link: Numbered) -> bool:
    for slot in range(len(links)):
        if links[slot, 0] == link[0] and links[slot, 1] == link[1]:
            return False
    named = allowed.named
    key, low, high = link[0] << 32 | link[1], 0, len(named)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if named[middle] < key else (low, middle)
    return (low < len(named) and named[low] == key) == allowed.are_listed


@subroutine
def _note_if_best(
    record: Record, links: np.ndarray, slot: int, link: Numbered, loads: np.ndarray
) -> None:
    peak = 0.0
    for node in range(len(loads)):
        peak = max(peak, loads[node] * record.weights[node])
    if peak < record.peak[0]:
        record.peak[0] = peak
        _copy(loads, record.loads)
        for other in range(len(links)):
            for end in range(2):
                record.links[other, end] = link[end] if other == slot else links[other, end]
