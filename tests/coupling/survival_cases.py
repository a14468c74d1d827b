"""Seeded questions with failures to survive, and their answers by brute force."""

import random
from itertools import combinations

from netcouple import Pair, System
from netcouple.coupling.options import UNREACHABLE_UNDER_POLICY
from tests import plain_circuits
from tests.systems import backbones, countries, free_places

ROUTINGS = ("ecmp", "hot-potato", "single", "cold-potato", "split", "bgp")
FAILURES = ("coupling", "links", "links", "nodes", ["nodes", "links"])


def drawn_question(seed, nodes=(3, 5), most_links=3):
    """A system, and keywords for `optimize`. The routings take turns."""
    rng, routing = random.Random(seed), ROUTINGS[seed % len(ROUTINGS)]
    count = 2 if "potato" in routing else rng.choice([1, 2, 2, 3])
    sizes = {1: (2 * nodes[0], 2 * nodes[1]), 2: nodes, 3: (nodes[0] - 1, nodes[1] - 1)}[count]
    if routing == "bgp":
        graphs, whole = countries(count, seed, sizes)
        system = System(graphs, routing, upstream=whole)
    elif count == 2:
        graphs, traffic, _ = plain_circuits.drawn_case(seed, sizes)
        system = Pair(*graphs, routing, traffic=traffic, **plain_circuits.MODEL)
    else:
        capacity = rng.choice([None, "speed"])
        system = System(backbones(count, seed, sizes), routing, length="km", link_capacity=capacity)
    minimize = rng.choice(["load", "load", "detour" if routing == "bgp" else "length"])
    survive = rng.choice(FAILURES)
    if rng.random() < 0.3:
        places, labels = free_places(system), system.labels[: system.size]
        survive = [
            {"duct": rng.sample(places, min(len(places), 3)), "hall": rng.sample(labels, 2)},
            "coupling",
        ]
    links = rng.randint(2, most_links if count > 1 else 2)
    return system, {"links": links, "minimize": minimize, "survive": survive}


def standing(figures, measure):
    """The stranded traffic and the objective of a coupling. Lower is better."""
    allowed = UNREACHABLE_UNDER_POLICY * figures.system.protocol.follows_policy
    stranded = sum(max(share - allowed, 0) for share in figures.worst_case.figures["unreachable"])
    return round(stranded, 9), float(f"{measure.badness(getattr(figures, measure.key)):.9g}")


def best_standing(system, question, measure):
    couplings = combinations(free_places(system, anywhere=False), question["links"])
    each = (
        system.evaluate([*system.observed, *new], survive=question["survive"]) for new in couplings
    )
    return min(standing(one, measure) for one in each if system.is_joined_by(one.numbered_links))
