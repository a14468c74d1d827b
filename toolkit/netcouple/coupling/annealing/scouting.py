"""`sa`'s usual move in one kernel, so that threads do not wait for Python.

It covers the peak load under repaired routes. `Walker` makes the same moves from the same random
numbers for everything else.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from netcouple.compiled.jit import kernel, subroutine
from netcouple.coupling.annealing.energy import Norm, log_norm, with_ends
from netcouple.coupling.annealing.forecast import forecast
from netcouple.coupling.annealing.prices import Prices
from netcouple.coupling.annealing.proposals import (
    Proposals,
    choose_side,
    draw_anchor,
    draw_link,
    draw_partners,
    learn,
)
from netcouple.routing.shortest import repair
from netcouple.routing.shortest.crossing import Entries, RouteTables, Scratch

FORECAST = 200  # partners for each anchor


class Outlook(NamedTuple):
    """What a forecast reads."""

    routes: RouteTables
    prices: Prices
    norm: Norm


class Orders(NamedTuple):
    """For one thread in one round."""

    temperature: float
    moves: int  # couplings to score
    value_to_beat: float  # set between rounds, so that no thread's pace can matter
    halt: np.ndarray  # (1,) bool: under a limit on time, the first thread to finish stops the rest


class Annealed(NamedTuple):
    """The coupling, which the kernel changes in place, and the rules that it keeps to."""

    links: np.ndarray
    loads: np.ndarray
    scale: float  # of changes in load, as in `Scorer`
    weights: np.ndarray  # as in `Goal`
    room: np.ndarray  # (nodes,) for more links
    named: np.ndarray  # the listed links, or else the barred: packed and sorted
    only_named: bool


class Logbook(NamedTuple):
    """What the kernel reports. The first three have room for every move."""

    changes: np.ndarray  # in energy, of everything that was scored
    swaps: np.ndarray  # (moves, 2, 2) the old and the new link of those that were accepted
    thresholds: np.ndarray  # theirs
    best_peak: np.ndarray  # (1,) begins as the value to beat
    best_links: np.ndarray
    best_loads: np.ndarray


@kernel
def scout(
    annealed: Annealed,
    outlook: Outlook,
    entries: Entries,
    scratch: Scratch,
    proposals: Proposals,
    orders: Orders,
    log: Logbook,
    rng: np.random.Generator,
) -> tuple[int, int, int]:
    """Take links out, and try others in their place. Returns the moves made, the changes logged
    and the swaps logged."""
    links, loads, scale, room = annealed.links, annealed.loads, annealed.scale, annealed.room
    routes, (weights, power, _, _) = outlook.routes, outlook.norm
    nodes, kept = len(loads), len(links) - len(proposals.missed)
    change, new = np.zeros((1, nodes), np.int32), np.zeros((1, 2), np.uint32)
    without, tried = np.empty(nodes), np.empty(nodes)
    current = log_norm(loads, weights, power)
    moves = scored = accepted = 0
    while moves < orders.moves and not (moves and orders.halt[0]):
        index = draw_link(proposals.by_need, rng.random())
        link, side, swapped = links[kept + index], int(rng.random() < 0.5), False
        journalled = repair.remove_link(routes, link, entries, scratch, change[0])
        _apply(loads, change, scale, without)
        energy_without = log_norm(without, weights, power)
        _make_room(room, link, 1)
        for _ in range(min(proposals.tactics.tries, orders.moves - moves)):
            moves, side = moves + 1, choose_side(proposals.pinned, link, side)
            anchor = draw_anchor(proposals, room, link, side, rng.random(), rng.random())
            former = np.int64(link[1 - side])
            partners = draw_partners(proposals, room, anchor, former, FORECAST, rng.random())
            hopes = hopes_of(outlook, proposals.promise, without, anchor, partners, rng.random())
            best = use_best(hopes)
            while best >= 0:
                new[0, side], new[0, 1 - side] = anchor, partners[best]
                if _fits(annealed, new[0]) and rng.random() < proposals.tactics.taken:
                    break
                best = use_best(hopes)
            if best < 0:
                continue
            bounds = repair.try_links(routes, new, entries, scratch, change)
            _apply(without, change, scale, tried)
            _note_record(log, annealed, kept + index, new[0], tried)
            energy = log_norm(tried, weights, power)
            log.changes[scored] = energy - current
            scored += 1
            log.thresholds[accepted] = threshold(orders.temperature, rng.random())
            swapped = energy - current < log.thresholds[accepted]
            if swapped:
                repair.add_tried(routes, new[0], entries, bounds)
                for end in range(2):
                    log.swaps[accepted, 0, end] = link[end]
                    log.swaps[accepted, 1, end] = link[end] = new[0, end]
                for node in range(nodes):
                    loads[node] = tried[node]
                accepted, current = accepted + 1, energy
                break
        if not swapped:
            repair.put_back(routes, link, scratch.journal[:journalled])
        proposals.missed[index] = energy_without - current
        _make_room(room, link, -1)
    return moves, scored, accepted


@register_jitable(inline="always")  # as a subroutine, it would compile the forecast once more
def hopes_of(
    outlook: Outlook,
    promise: np.ndarray,
    loads: np.ndarray,
    anchor: int,
    partners: np.ndarray,
    draw: float,
) -> np.ndarray:
    """The change in energy that is forecast for a link from `anchor` to each of `partners`."""
    rows = forecast(outlook.routes, outlook.prices, anchor, partners, draw)
    hopes = with_ends(outlook.norm, loads, anchor, partners, rows)
    learn(promise, partners, hopes)
    return hopes


@kernel
def use_best(hopes: np.ndarray) -> int:
    """The index of the lowest, which is then struck out; -1 once all are."""
    best, lowest = -1, np.inf
    for index in range(len(hopes)):
        if hopes[index] < lowest:
            best, lowest = index, hopes[index]
    if best >= 0:
        hopes[best] = np.inf
    return best


@subroutine
def threshold(temperature: float, draw: float) -> float:
    """The most that a move may raise the energy. It is logistic, so that a rise of dE is accepted
    with odds of exp(-dE / T), as in a heat bath."""
    return temperature * math.log((draw + 1e-300) / (1 - draw))


@subroutine
def _apply(loads: np.ndarray, change: np.ndarray, scale: float, result: np.ndarray) -> None:
    """result = loads + scale * change, which is left zero for the next repair."""
    for node in range(len(loads)):
        result[node] = loads[node] + scale * change[0, node]
        change[0, node] = 0


@subroutine
def _make_room(room: np.ndarray, link: np.ndarray, places: int) -> None:
    room[link[0]] += places
    room[link[1]] += places


@subroutine
def _fits(annealed: Annealed, link: np.ndarray) -> bool:
    """For a link whose ends have room. The one that is taken out still counts as present."""
    links, named = annealed.links, annealed.named
    for slot in range(len(links)):
        if links[slot, 0] == link[0] and links[slot, 1] == link[1]:
            return False
    key, low, high = np.int64(link[0]) << 32 | np.int64(link[1]), 0, len(named)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if named[middle] < key else (low, middle)
    return (low < len(named) and named[low] == key) == annealed.only_named


@subroutine
def _note_record(
    log: Logbook, annealed: Annealed, slot: int, link: np.ndarray, loads: np.ndarray
) -> None:
    """The energy may reject a coupling that is the best yet."""
    peak = 0.0
    for node in range(len(loads)):
        peak = max(peak, loads[node] * annealed.weights[node])
    if peak < log.best_peak[0]:
        log.best_peak[0] = peak
        for node in range(len(loads)):
            log.best_loads[node] = loads[node]
        for other in range(len(annealed.links)):
            for end in range(2):
                log.best_links[other, end] = annealed.links[other, end]
        log.best_links[slot, 0], log.best_links[slot, 1] = link[0], link[1]
