"""Seeded questions on systems so small that `exact` answers them, for tests and benchmarks."""

import math
import random
from contextlib import nullcontext, suppress

from netcouple import InputError, System, optimize
from netcouple.coupling.goal import Goal
from tests.coupling.searches import forced
from tests.systems import backbones, countries, free_places

ROUTINGS = ("single", "split", "ecmp", "bgp")
NODES = {1: (8, 16), 2: (5, 9), 3: (4, 7), 4: (3, 6)}  # in each of so many networks
FEWEST_COUPLINGS = 20


def solved_case(networks, seed, most=20_000):
    """A system, a question that allows up to `most` couplings, and what `exact` makes of it.
    The routings take turns. Two networks are linked `anywhere`."""
    rng = random.Random(f"{networks} {seed}")
    while True:
        system = _system(networks, ROUTINGS[seed % len(ROUTINGS)], rng)
        with suppress(InputError):  # no coupling keeps to these rules, or none carries traffic
            question = _question(system, rng, most)
            exact = optimize(system, method="exact", **question)
            if exact.moves >= FEWEST_COUPLINGS:
                return system, question, exact


def run_sa(system, question, search=None, **options):
    """As a user gets it, or with a `search` forced. Descent needs `bgp`; elsewhere it anneals."""
    if search == "descent" and system.routing != "bgp":
        search = "annealing"
    with forced(search) if search else nullcontext():
        return optimize(system, **question, **options)


def matches(result, exact):
    """Whether `result` strands no more traffic than `exact`, and is as good on the objective."""
    goal = Goal(exact.figures.pair, exact.question)
    found, best = (goal.rank(each.figures.routed) for each in (result, exact))
    return found.stranded <= best.stranded and found.value <= best.value * (1 + 1e-9) + 1e-12


def _system(networks, routing, rng):
    seed = rng.getrandbits(30)
    if routing == "bgp":
        graphs, whole = countries(networks, seed, NODES[networks])
        return System(graphs, routing, upstream=whole)
    length = rng.choice(["hops", "hops", "km"])
    return System(backbones(networks, seed, NODES[networks]), routing, length=length)


def _question(system, rng, most):
    networks, by_policy = len(system.networks), system.routing == "bgp"
    anywhere = networks == 2 or rng.random() < 0.2
    places = free_places(system, anywhere)
    kept = rng.sample(places, 1) if places and rng.random() < 0.25 else []
    links = max(
        rng.randint(1, 3 if networks < 3 else 4), (networks - 1 - len(kept)) * (not by_policy)
    )
    question = {"links": links, "anywhere": anywhere}
    question["minimize"] = rng.choice(["load", "load", "detour" if by_policy else "hops"])
    if kept:
        question["keep"] = kept
    if rng.random() < 0.3:
        question["max_links_per_node"] = rng.choice([1, 2])
    if not by_policy and rng.random() < 0.3:
        question.update([rng.choice([("max_km", 600), ("total_km", 400 * links)])])
    sites = rng.sample(system.labels[: system.size], system.size)
    if rng.random() < 0.2:
        question["at"] = sites.pop()
        places = [link for link in places if question["at"] in link]
    question["exclude"] = []
    while math.comb(len(places), links) > most:
        question["exclude"].append(site := sites.pop())
        places = [link for link in places if site not in link]
    return question
