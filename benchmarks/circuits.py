"""Loads on circuits beside pyNTM's, and an evaluation under the potatoes beside one under ecmp."""

import random
from statistics import median

import numpy as np

from benchmarks.backbones import drawn_backbone
from benchmarks.common import header, one_core, random_links, row, seconds
from benchmarks.peers import ask
from netcouple import Pair
from netcouple_importers import read_network
from tests import plain_circuits as plain
from tests.support import DATA

CASES = 100
MODEL = {"length": "km", "traffic": "demand", "link_capacity": 1000}


def sndlib(*names):
    return [read_network(next((DATA / "backbones").glob(f"sndlib-{name}.*"))) for name in names]


def against_pyntm():
    """pyNTM knows one IGP, and rounds each load to a tenth. So the amounts are large."""
    questions, ours, times = [], [], []
    for seed in range(CASES):
        graphs, traffic, links = plain.drawn_case(seed)
        traffic = {ends: round(1e9 * amount) + 1e6 for ends, amount in traffic.items()}
        pair, ways = (
            Pair(*graphs, "ecmp", traffic=traffic, **plain.MODEL),
            plain.ways_of(graphs, links),
        )
        rng = random.Random(seed)
        lost = ["", rng.choice(ways).circuit, rng.choice(pair.labels)]
        amounts = [(*ends, amount) for ends, amount in traffic.items()]
        questions.append({"labels": pair.labels, "ways": ways, "traffic": amounts, "lost": lost})
        ours.append([_loads_after(pair, links, one) for one in lost])
        times.append(seconds(lambda pair=pair, links=links: pair.evaluate(links).circuits, 5))
    errors, ratios = [], []
    for question, own, peer, took in zip(
        questions, ours, ask("with_pyntm", questions), times, strict=True
    ):
        for loads, (theirs, _) in zip(own, peer, strict=True):
            wanted = [loads[way[:2]] for way in question["ways"]]
            errors.append(np.abs(np.subtract(wanted, theirs)).max() / max(*wanted, 1))
        ratios.append(peer[0][1] / took)
    header("Cases", "Loads equal to 1e-6", "Largest difference", "pyNTM's time over ours")
    row(len(errors), sum(np.less(errors, 1e-6)), f"{max(errors):.0e}", f"{median(ratios):.0f}")


def _loads_after(pair, links, lost):
    """By circuit and tail, once the circuit or the node that is `lost` is gone."""
    numbered = pair.number_links(links)
    names = [pair.circuits.members[arc][0].name for arc in range(len(pair.circuits.arcs))]
    names += [f"new{at}" for at in range(len(links)) for _ in range(2)]
    arcs = [[pair.labels[end] for end in ends] for ends in pair.router.arcs_with(numbered)]
    cut = np.flatnonzero([lost in (name, *ends) for name, ends in zip(names, arcs, strict=True)])
    loads = pair.router.sweep(numbered, [cut]).circuits[0]
    return {(name, ends[0]): load for name, ends, load in zip(names, arcs, loads, strict=True)}


def speed():
    rng = random.Random(0)
    pairs = {"germany50, nobel-eu": sndlib("germany50", "nobel-eu")}
    pairs["Two drawn, of 500 nodes"] = [drawn_backbone(rng, (500, 500)) for _ in range(2)]
    header(
        "Networks", "Couplings in a call", "`ecmp` (ms)", "Over `hot-potato`", "Over `cold-potato`"
    )
    for name, graphs in pairs.items():
        systems = [
            Pair(*graphs, routing, **MODEL) for routing in ("ecmp", "hot-potato", "cold-potato")
        ]
        drawn = (random_links(systems[0], 4, seed) for seed in range(32))
        couplings = np.array(list(map(systems[0].number_links, drawn)))
        for batch in (couplings[:1], couplings):
            rounds = [[_each(one, batch) for one in systems] for _ in range(9)]
            ratios = (median(times[0] / times[at] for times in rounds) for at in (1, 2))
            ecmp = median(times[0] for times in rounds)
            row(name, len(batch), f"{1e3 * ecmp:.2g}", *(f"{ratio:.1f}" for ratio in ratios))


def _each(pair, couplings):
    return seconds(lambda: pair.router.loads_of_each(couplings), 3) / len(couplings)


if __name__ == "__main__":
    with one_core():
        against_pyntm()
        print()
        speed()
