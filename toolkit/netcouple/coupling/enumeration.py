"""Enumeration scores every allowed coupling: under `exact`, and under `sa` if they are few."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.places import Places, ranked_places
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.batches import batch_size, score_together
from netcouple.coupling.state import SearchState
from netcouple.errors import InputError

MOST_COUPLINGS = 2_000_000
MOST_NANOSECONDS = 750e9  # a few minutes


def count_couplings(rules: Rules, most: int = MOST_COUPLINGS) -> int:
    """An upper bound: it ignores limits on links per node, and beyond `most` those on their sum.
    Capped, as it can be astronomical."""
    places = rules.count_places()
    couplings = math.comb(places, max(0, min(rules.count, places - rules.count, 100)))
    if not rules.allowances or places > MOST_COUPLINGS or rules.count > 100:
        return couplings
    listed = np.array(list(rules.each_place()))
    within = min(allowance.count_within(listed, most + 1) for allowance in rules.allowances)
    return within if within <= most else couplings


def enumerate_couplings(state: SearchState) -> None:
    rules = without_idle_places(state.rules, ranked_places(state.system, state.rules))
    couplings = count_couplings(rules)
    limit = min(MOST_COUPLINGS, max(1, int(MOST_NANOSECONDS / state.system.router.nanoseconds)))
    if couplings > limit:
        many = f"{couplings:,}" if couplings < 10**15 else "over 10^15"
        raise InputError(
            f"exact would score {many} couplings, and the limit for these networks is {limit:,}; "
            "use sa, or fewer links or candidates"
        )
    state.max_seconds, state.max_moves = None, couplings
    score_every_coupling(state, rules)


def score_every_coupling(state: SearchState, rules: Rules) -> None:
    """That proves the best, unless the search is interrupted or its time is up."""
    waiting = _couplings(rules)
    while batch := list(islice(waiting, batch_size(state.system))):
        score_together(state, np.array(batch, np.uint32))
        if state.interrupted or state.seconds > (state.max_seconds or math.inf):
            return
    state.proved = True


def without_idle_places(rules: Rules, ranked: Places | None, most: int = MOST_COUPLINGS) -> Rules:
    """Links that can reroute no traffic are all alike, so a coupling's worth of them will do.
    It is not worth listing the others if they alone are more than the `most` that can be scored."""
    if ranked is None or not ranked.complete or rules.room[rules.room > 0].min() < rules.count:
        return rules
    if len(rules.allowances) > 1:  # no idle place need be the least by all of them
        return rules
    busy = ranked.links[ranked.most_rerouted > 0]
    if len(busy) - len(rules.barred) > most:
        return rules
    useful = set(filter(rules.allows, map(tuple, busy.tolist())))
    idle: Iterator[Numbered] = (link for link in rules.each_place() if link not in useful)
    if rules.allowances:  # the least leave the most for the others
        idle = iter(heapq.nsmallest(rules.count, idle, key=rules.allowances[0].of_link))
    return replace(rules, listed=frozenset([*useful, *islice(idle, rules.count)]))


def _couplings(rules: Rules) -> Iterator[list[Numbered]]:
    partial = PartialCoupling(rules)
    places = list(rules.each_place())
    first = rules.allowances[0] if rules.allowances else None
    if first:
        places.sort(key=first.of_link)
    chosen: list[int] = []
    position = 0
    while True:
        if partial.full:
            yield list(partial.links)
        if not partial.full and len(places) - position >= rules.count - len(chosen):
            if partial.fits(places[position]):
                partial.add(places[position])
                chosen.append(position)
            elif first and first.of_link(places[position]) > partial.spare[first]:
                position = len(places)  # the rest take more still
        elif chosen:
            position = chosen.pop()
            partial.remove(places[position])
        else:
            return
        position += 1
