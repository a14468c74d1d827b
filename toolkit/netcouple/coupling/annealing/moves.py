"""The annealing's usual move: take a link out, and try others in its place.

`move_links` is written once, over the operations of a `Movable`. Compiled, it runs on a
`RepairedCoupling` and frees Python's lock for the other threads. As plain Python
(`move_links.py_func`), it runs on a `ScoredCoupling`, which serves any scorer and any goal.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from netcouple.compiled.jit import kernel, subroutine
from netcouple.coupling.allowed.sites import Numbered, ordered
from netcouple.coupling.annealing.ends import draw_end, other_end
from netcouple.coupling.annealing.proposals import (
    Proposals,
    choose_end,
    draw_anchor,
    draw_link,
    draw_partners,
)


class Move(NamedTuple):
    """`new` links for the `old`, and the most that they may raise the energy: the `threshold`,
    which is drawn once, so that every chain judges the move by the same luck."""

    old: list[Numbered]
    new: list[Numbered]
    threshold: float


class Movable(Protocol):
    """A coupling whose links can be moved. `take_out` begins a move; `keep_link` or `put_back`
    ends it. Until then, `links` still has the old link in its slot."""

    @property
    def links(self) -> np.ndarray:
        """The kept links, then the new."""

    @property
    def loads(self) -> np.ndarray:
        """Those of `links`."""

    @property
    def candidates(self) -> int:
        """About how many partners to draw for an anchor."""

    def can_take_out(self, slot: int) -> bool:
        """Whether this form can move that link. If not, the batch ends early."""

    def take_out(self, slot: int) -> None:
        """Remove that link from the routes."""

    def estimate_changes(
        self, anchor: int, partners: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """For a link from `anchor` to each of `partners`: the lower, the sooner it is tried."""

    def allows_swap(self, slot: int, link: Numbered) -> bool:
        """Whether the rules allow this `link`, whose ends have room, in that `slot`."""

    def try_link(self, link: Numbered) -> np.ndarray:
        """The loads with this `link` in place of the one that is out."""

    def energy_of(self, loads: np.ndarray) -> float:
        """What is annealed."""

    def note_if_best(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        """Remember the coupling just tried if it ranks best so far, as the energy may reject it."""

    def keep_link(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        """Accept the `link` just tried."""

    def put_back(self, slot: int) -> None:
        """Undo `take_out`."""

    def rise_without_link(self, energy: float) -> float:
        """How far the last `take_out` left the energy above this one, or 0 if that is not known."""


class Batch(NamedTuple):
    """The moves of one chain in one round."""

    moves: int  # couplings to score
    temperature: float
    halt: np.ndarray  # (1,) bool: under a limit on time, the first chain to finish stops the rest


class MoveLog(NamedTuple):
    """What `move_links` fills in, with a row for each move at most."""

    changes: np.ndarray  # in energy, of everything that was scored
    swaps: np.ndarray  # (moves, 2, 2) the old and the new link of those that were accepted
    thresholds: np.ndarray  # theirs

    @classmethod
    def for_batch(cls, batch: Batch) -> "MoveLog":
        """An empty one."""
        moves = batch.moves
        return cls(np.empty(moves), np.empty((moves, 2, 2), np.uint32), np.empty(moves))

    def accepted(self, count: int) -> list[Move]:
        """The first `count` swaps."""
        swaps = zip(self.swaps[:count].tolist(), self.thresholds.tolist(), strict=False)
        return [Move([tuple(old)], [tuple(new)], most) for (old, new), most in swaps]


@kernel
def move_links(
    coupling: Movable,
    proposals: Proposals,
    room: np.ndarray,
    batch: Batch,
    log: MoveLog,
    rng: np.random.Generator,
) -> tuple[int, int, int]:
    """Make a `batch` of moves. `room` is the further links that each node may take.

    Returns the moves spent, and how many changes and swaps are in the `log`.
    """
    links, tactics = coupling.links, proposals.tactics
    kept, energy = len(links) - len(proposals.missed), coupling.energy_of(coupling.loads)
    moves = scored = accepted = 0
    while moves < batch.moves and not (moves and batch.halt[0]):
        slot = kept + draw_link(proposals.by_need, rng.random())
        if not coupling.can_take_out(slot):
            break
        link, end, is_accepted = links[slot], draw_end(rng.random()), False
        coupling.take_out(slot)
        _add_room(room, link, 1)
        for _ in range(min(tactics.tries, batch.moves - moves)):
            moves, end = moves + 1, choose_end(proposals.pinned, link, end)
            anchor = draw_anchor(proposals, room, link, end, rng.random(), rng.random())
            former, count = np.int64(link[other_end(end)]), coupling.candidates
            partners = draw_partners(proposals, room, anchor, former, count, rng.random())
            estimates = coupling.estimate_changes(anchor, partners, rng)
            while True:  # down the candidates, from the lowest estimate
                choice = pop_lowest(estimates)
                if choice < 0:
                    break
                new = ordered(anchor, int(np.int64(partners[choice])))
                if coupling.allows_swap(slot, new) and rng.random() < tactics.taken:
                    break
            if choice < 0:
                continue

            loads = coupling.try_link(new)
            coupling.note_if_best(slot, new, loads)
            tried, most = coupling.energy_of(loads), threshold(batch.temperature, rng.random())
            log.changes[scored] = tried - energy
            scored += 1
            is_accepted = tried - energy < most
            if is_accepted:
                _log_swap(log, accepted, link, new, most)
                coupling.keep_link(slot, new, loads)
                accepted, energy = accepted + 1, tried
                break
        if not is_accepted:
            coupling.put_back(slot)
        _add_room(room, links[slot], -1)
        proposals.missed[slot - kept] = coupling.rise_without_link(energy)
    return moves, scored, accepted


@subroutine
def threshold(temperature: float, draw: float) -> float:
    """The most that a move may raise the energy. It is logistic, so that a rise of dE is accepted
    with odds of exp(-dE / T), as in a heat bath."""
    return temperature * math.log((draw + 1e-300) / (1 - draw))


@kernel
def pop_lowest(estimates: np.ndarray) -> int:
    """The index of the lowest, which is then struck out; -1 once all are."""
    best, lowest = -1, np.inf
    for index in range(len(estimates)):
        if estimates[index] < lowest:
            best, lowest = index, estimates[index]
    if best >= 0:
        estimates[best] = np.inf
    return best


@subroutine
def _add_room(room: np.ndarray, link: np.ndarray, places: int) -> None:
    room[link[0]] += places
    room[link[1]] += places


@subroutine
def _log_swap(log: MoveLog, row: int, old: np.ndarray, new: Numbered, most: float) -> None:
    log.thresholds[row] = most
    for end in range(2):
        log.swaps[row, 0, end], log.swaps[row, 1, end] = old[end], new[end]
