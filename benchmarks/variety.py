"""`sa` on other kinds of pair, beside the other methods. 50 U each: the median over seeds."""

from statistics import median

import networkx as nx

from benchmarks.common import header, random_links, row, unit
from netcouple import Pair, optimize
from netcouple.coupling import PATTERNS
from netcouple.coupling.allowed.sites import link_count
from netcouple.coupling.options import Constraints
from netcouple_importers import synthetic

UNITS, SEEDS = 50, 5
METHODS = (*PATTERNS, "sa-paper", "sa")


def cases():
    clustered = [nx.powerlaw_cluster_graph(500, 3, 0.7, seed) for seed in (1, 2)]
    small_world = [synthetic("ws", seed=seed) for seed in (1, 2)]
    unequal = [synthetic("ba", nodes=850, seed=3), synthetic("er", nodes=150, seed=4)]
    for name, graphs in (
        ("clustered", clustered),
        ("small-world", small_world),
        ("BA 850, ER 150", unequal),
    ):
        for probability in (0.01, 0.1, 1):
            yield name, Pair(*graphs), probability
    yield "clustered, `split`", Pair(*clustered, "split"), 0.1


def median_peak(pair, links, method, seconds):
    return median(
        optimize(pair, links, method=method, seconds=seconds, threads=2, seed=seed).figures.c_max
        for seed in range(SEEDS)
    )


def main():
    header("Pair", "P", "Best of `as`, `dis`, `rd`", "`sa-paper`", "`sa`")
    for name, pair, probability in cases():
        links = link_count(pair, Constraints(probability=probability))
        budget = UNITS * unit(pair, random_links(pair, links))
        found = {method: median_peak(pair, links, method, budget) for method in METHODS}
        peaks = min(found[method] for method in PATTERNS), found["sa-paper"], found["sa"]
        row(name, probability, *(f"{peak:,.0f}" for peak in peaks))


if __name__ == "__main__":
    main()
