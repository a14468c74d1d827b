"""Sweeps of failures beside NetGraph, and the speed and quality of searches that must survive."""

import argparse
import math
import random
import time
from statistics import median

import numpy as np

from benchmarks.backbones import drawn_backbone
from benchmarks.circuits import MODEL, sndlib
from benchmarks.common import header, random_links, row, seconds
from benchmarks.peers import ask
from netcouple import Pair, System, failures, optimize
from netcouple.limits import cores
from netcouple.model.portable import demands_of
from netcouple_importers import read_topohub
from tests.coupling.searches import forced
from tests.coupling.survival_cases import standing

ROUTINGS = ("ecmp", "hot-potato", "cold-potato", "single")
LARGE = ("gabriel/200/0", "gabriel/200/1")


def sweeps():
    system = System(sndlib("germany50"), "ecmp", **MODEL | {"traffic": "own"})
    arcs, lengths = system.circuits.arcs.tolist(), system.topology.lengths.arcs.tolist()
    links = [
        (system.labels[one], system.labels[other], length)
        for (one, other), length in zip(arcs, lengths, strict=True)
        if one < other
    ]

    def ours():
        return seconds(lambda: failures(system, [], inside=True), 51)

    before = ours()
    theirs = ask(
        "with_netgraph", {"links": links, "traffic": demands_of(system), "threads": cores()}
    )
    own = (before + ours()) / 2
    header("germany50's 88 cuts", "ms", "Over netcouple")
    for name, took in {"netcouple": own, **theirs}.items():
        row(name, f"{1e3 * took:,.1f}", f"{took / own:,.0f}")


def large_sweeps():
    rng = random.Random(0)
    graphs = [drawn_backbone(rng, (500, 500), meshed=1) for _ in range(2)]
    header("Routing, length", "Cuts", "Seconds", "Evaluations for each cut")
    for routing, length in (("ecmp", "km"), ("ecmp", "hops"), ("hot-potato", "km")):
        pair = Pair(*graphs, routing, **MODEL | {"length": length})
        links = random_links(pair, 8)
        failures(pair, links)  # compiles
        one = seconds(lambda pair=pair, links=links: pair.evaluate(links).headroom, 5)
        began, count = time.perf_counter(), len(failures(pair, links, inside=True))
        took = time.perf_counter() - began
        row(f"`{routing}`, {length}", f"{count:,}", f"{took:.1f}", f"{took / count / one:.2f}")


def searches():
    graphs = sndlib("germany50", "nobel-eu")
    header("Routing, `--survive`", "Without it", "With it", "Seconds", "Over the search without")
    for routing, survive in (
        ("ecmp", "links"),
        ("hot-potato", "coupling"),
        ("hot-potato", "links"),
    ):
        pair, rounds = Pair(*graphs, routing, **MODEL), []
        for _ in range(6):  # the first compiles
            plain, plain_time = _timed(pair, links=4, max_km=100)
            robust, took = _timed(pair, links=4, max_km=100, survive=survive)
            rounds.append((took, took / plain_time))
        blind = pair.evaluate(plain.links, survive=survive).worst_headroom
        took, ratio = map(median, zip(*rounds[1:], strict=True))
        found = f"{blind:.4f}", f"{robust.figures.worst_headroom:.4f}"
        row(f"`{routing}`, `{survive}`", *found, f"{took:.2f}", f"{ratio:.1f}")


def _timed(pair, **question):
    began = time.perf_counter()
    return optimize(pair, **question), time.perf_counter() - began


def case(seed, fewest, most):
    """A pair and a question, with a `max_km` that allows about `fewest` to `most` couplings."""
    rng = random.Random(seed)
    if seed % 3 == 0:
        graphs = sndlib(*rng.sample(["germany50", "cost266", "nobel-eu"], 2))
    else:
        graphs = [drawn_backbone(rng, (20, 40), meshed=0.5) for _ in range(2)]
    capacity = 1000 if seed % 3 == 0 else rng.choice([1000, "capacity"])
    pair = Pair(*graphs, ROUTINGS[seed % 4], **MODEL | {"link_capacity": capacity})
    links, couplings = rng.choice([2, 3, 3, 4]), fewest * (most / fewest) ** rng.random()
    places = np.stack(np.meshgrid(range(pair.size_a), range(pair.size_a, pair.size)), axis=-1)
    km = np.sort(pair.kilometres(places).ravel())
    allowed = sum(math.comb(count, links) <= couplings for count in range(1, len(km)))
    survive = rng.choice(["coupling", "links", "links", "nodes"])
    return pair, {"links": links, "max_km": km[allowed], "survive": survive}


def optimum(cases, fewest, most, forced_moves=None):
    """With `forced_moves`, a screening of so many is set beside the search that `sa` chooses."""
    found, times, sizes = {}, {}, []
    for seed in range(cases):
        pair, question = case(seed, fewest, most)
        exact = optimize(pair, method="exact", **question)
        measure = exact.question.objective.measure(pair.model)
        sizes.append(exact.moves)
        runs = {"As `sa` chooses": _timed(pair, seed=seed, **question)}
        if forced_moves:
            with forced("screening"):
                runs[f"Screening, {forced_moves:,} moves"] = _timed(
                    pair, seed=seed, moves=forced_moves, **question
                )
        for name, (result, took) in runs.items():
            is_best = standing(result.figures, measure) == standing(exact.figures, measure)
            found[name] = found.get(name, 0) + is_best
            times.setdefault(name, []).append(took)
    for name, each in times.items():
        span = f"{min(sizes):,} to {max(sizes):,}"
        row(span, name, f"{found[name]} of {cases}", f"{median(each):.1f}", f"{max(each):.1f}")


def gains(allowed, chosen, routings):
    """`chosen` is 'sndlib' or 'topohub'."""
    if chosen == "sndlib":
        name, graphs = "germany50, cost266", sndlib("germany50", "cost266")
        model, limits = MODEL, {"max_km": 400}
    else:
        name, graphs = ", ".join(LARGE), list(map(read_topohub, LARGE))
        model, limits = {"length": "dist", "link_capacity": 1000}, {}
    header("Networks", "Routing", "Without", "With `--survive links`", "Gain", "Stranding cuts")
    for routing in routings:
        pair = Pair(*graphs, routing, **model)
        plain, robust = (
            optimize(pair, 8, seconds=allowed, survive=survive, **limits).links
            for survive in ((), "links")
        )
        both = before, after = [pair.evaluate(one, survive="links") for one in (plain, robust)]
        gain = f"{after.worst_headroom / before.worst_headroom - 1:+.0%}"
        stranding = f"{before.stranding_count}, {after.stranding_count}"
        row(name, f"`{routing}`", *(f"{one.worst_headroom:.4g}" for one in both), gain, stranding)


def main():
    optima = ("Couplings", "Search", "Optimum found", "Seconds, median", "Most")
    parts = {
        "sweeps": sweeps,
        "large-sweeps": large_sweeps,
        "searches": searches,
        "small": lambda: header(*optima) or optimum(100, 1e3, 3e4, forced_moves=10_000),
        "large": lambda: header(*optima) or optimum(6, 1.05e5, 1.5e5),
        "gains": lambda: gains(arguments.seconds, "sndlib", arguments.routings),
        "large-gains": lambda: gains(arguments.seconds, "topohub", arguments.routings),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--seconds", type=float, default=60, help="for each search of `gains`")
    parser.add_argument("--routings", nargs="+", default=ROUTINGS[:2], help="for `gains`")
    arguments = parser.parse_args()
    for name in arguments.parts:
        parts[name]()
        print()


if __name__ == "__main__":
    main()
