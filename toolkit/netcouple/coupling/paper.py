"""`sa-paper`: annealing with the paper's steps and constants."""

import math

import numpy as np

from netcouple.coupling.engines import exact_scorer
from netcouple.coupling.patterns import random_coupling, random_links
from netcouple.coupling.rules import Draft
from netcouple.coupling.search import Search

FIRST_TEMPERATURE = 1500.0
COOLING = 0.999
ACCEPTED_PER_COOLING = 20
REJECTIONS_TO_STOP = 10_000
# A move that leaves C_max as it is counts as accepted, so on a plateau that rule never fires.
UNCHANGED_TO_STOP = 100_000
DRAWS = 1000  # for a free place, before a move counts as rejected


def anneal_as_paper(search: Search, rng: np.random.Generator) -> None:
    """Move a random link to a random free place; accept a rise D with probability exp(-D / T)."""
    rules, goal, kept = search.rules, search.goal, len(search.rules.kept)
    start = random_coupling(search.pair, rules, rng)
    search.score(start)
    scorer = exact_scorer(search.pair, start)
    draft = Draft(rules, map(tuple, start[kept:].tolist()))
    places = random_links(rules, rng)

    def cost(loads: np.ndarray) -> float:
        excess = goal.excess(loads)
        return goal.peak(loads) * (1 + 100 * excess + 0.1 * (excess > 0))

    current, temperature = cost(scorer.loads), FIRST_TEMPERATURE
    accepted = rejections = unchanged = 0
    while rejections < REJECTIONS_TO_STOP and unchanged < UNCHANGED_TO_STOP and search.done() < 1:
        slot = kept + int(rng.random() * rules.count)
        link = old = tuple(scorer.links[slot].tolist())
        draft.remove(old)
        search.moves += 1
        rejections += 1
        unchanged += 1
        drawn = (next(places) for _ in range(DRAWS))
        if new := next((place for place in drawn if place != old and draft.fits(place)), None):
            scorer.take_out(slot)
            tried = np.array([new], np.uint32)
            loads = scorer.try_links(tried)[0]
            rise = (proposed := cost(loads)) - current
            if rise <= 0 or rng.random() < math.exp(-rise / temperature):
                scorer.replace(tried[0], loads)
                if rise < 0:
                    search.offer(scorer.links, loads)
                link, current, accepted, rejections = new, proposed, accepted + 1, 0
                if abs(rise) > 1e-9 * current:
                    unchanged = 0
                if accepted % ACCEPTED_PER_COOLING == 0:
                    temperature = max(temperature * COOLING, 1e-300)
            else:
                scorer.put_back()
        elif rules.count == 1 or search.moves == rejections == 100:
            return  # the rules leave no link anywhere to go
        draft.add(link)
        search.report()
