"""`exact`: score every allowed coupling. For tiny cases, and to check the other methods."""

import math
from collections.abc import Iterator

import numpy as np

from netcouple.coupling.rules import Draft, Numbered, Rules
from netcouple.coupling.search import Search
from netcouple.errors import InputError

MOST_COUPLINGS = 2_000_000
MOST_WORK = 5 * 10**10  # couplings x nodes^2: a few minutes


def count_couplings(rules: Rules) -> int:
    """An upper bound: it ignores limits on links per node. Capped, as it can be astronomical."""
    in_a, in_b = rules.sites
    if rules.listed is None:
        places = len(in_a) * len(in_b)
        places -= sum(bool(rules.room[a] and rules.room[b]) for a, b in rules.barred)
    else:
        places = len(rules.listed)
    return math.comb(places, max(0, min(rules.count, places - rules.count, 100)))


def enumerate_couplings(search: Search) -> None:
    rules = search.rules
    couplings = count_couplings(rules)
    limit = min(MOST_COUPLINGS, max(1, MOST_WORK // search.pair.size**2))
    if couplings > limit:
        many = f"{couplings:,}" if couplings < 10**15 else "over 10^15"
        raise InputError(
            f"exact would score {many} couplings, and the limit for this pair is {limit:,}; "
            "use sa, or fewer links or candidates"
        )
    search.max_seconds, search.max_moves = None, couplings
    links = np.vstack([rules.kept, np.zeros((rules.count, 2), np.uint32)])
    for new in _couplings(rules):
        links[len(rules.kept) :] = new
        search.moves += 1
        search.score(links)
        search.report()
        if search.interrupted:
            return


def _couplings(rules: Rules) -> Iterator[list[Numbered]]:
    draft = Draft(rules)
    places = [(a, b) for a in rules.sites[0] for b in rules.partners(a) if rules.allows((a, b))]
    chosen: list[int] = []
    position = 0
    while True:
        if draft.full:
            yield list(draft.links)
        if not draft.full and len(places) - position >= rules.count - len(chosen):
            if draft.fits(places[position]):
                draft.add(places[position])
                chosen.append(position)
        elif chosen:
            position = chosen.pop()
            draft.remove(places[position])
        else:
            return
        position += 1
