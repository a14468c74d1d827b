"""The Python form of a move's operations: for any scorer, goal and rules."""

import numpy as np

from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.annealing.forecast import CANDIDATES, Forecaster, forecast_changes
from netcouple.coupling.annealing.moves import Move
from netcouple.coupling.annealing.position import Position
from netcouple.coupling.goal import Goal, Rank
from netcouple.coupling.state import Incumbent

UNGUIDED_CANDIDATES = 12  # partners that one is drawn from, where there is no forecast


class ScoredCoupling:
    """A `Movable` for one batch of moves from a `position`.

    `record` is the best coupling tried that ranks before `to_beat`. That is None while the scores
    are estimates, and nothing is then recorded.
    """

    def __init__(
        self, position: Position, forecaster: Forecaster | None, goal: Goal, to_beat: Rank | None
    ) -> None:
        self._position, self._scorer, self._forecaster = position, position.scorer, forecaster
        self._goal, self._to_beat = goal, to_beat
        self.links = position.scorer.links
        self.candidates = UNGUIDED_CANDIDATES if forecaster is None else CANDIDATES
        self.record: Incumbent | None = None

    @property
    def loads(self) -> np.ndarray:
        return self._scorer.loads

    def can_take_out(self, slot: int) -> bool:
        return True

    def take_out(self, slot: int) -> None:
        self._scorer.take_out(slot)

    def estimate_changes(
        self, anchor: int, partners: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        loads = self._position.loads_without
        if self._forecaster is None or loads is None:
            return rng.random(len(partners))
        return forecast_changes(self._forecaster, loads, anchor, partners, rng.random())

    def allows_swap(self, slot: int, link: Numbered) -> bool:
        return self._position.partial.can_swap([self._position.link(slot)], [link])

    def try_link(self, link: Numbered) -> np.ndarray:
        return self._scorer.try_links(np.array([link], np.uint32))[0]

    def energy_of(self, loads: np.ndarray) -> float:
        return self._position.energy.of(loads)

    def note_if_best(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        if self._to_beat is None or not self._may_beat(self._to_beat, loads):
            return
        if (rank := self._goal.rank(loads)) < self._to_beat:
            self._to_beat, self.record = rank, Incumbent(rank, self.links.copy(), loads)
            self.record.links[slot] = link

    def keep_link(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        self._position.keep(Move([self._position.link(slot)], [link], np.inf), link, loads)

    def put_back(self, slot: int) -> None:
        self._scorer.put_back()

    def rise_without_link(self, energy: float) -> float:
        return self._position.rise_without_link(energy)

    def _may_beat(self, rank: Rank, loads: np.ndarray) -> bool:
        """The objective alone rules out most couplings, for a fraction of a whole rank's cost."""
        return rank.falls_short or self._goal.value(loads) <= rank.value + 1e-9 * abs(rank.value)
