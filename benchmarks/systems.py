"""`sa` on one network and on several: beside the usual rules, on countries, and beside `exact`."""

import argparse
import os
import tempfile
from statistics import median

import igraph
import numpy as np

from benchmarks.bgp import USERS, import_countries
from benchmarks.common import header, joined_edges, random_links, row, unit
from netcouple import System, load_system, optimize
from netcouple_importers import synthetic
from tests.coupling.small_cases import matches, run_sa, solved_case
from tests.support import DATA

UNITS, SEEDS, THREADS = 100, 5, 2
SHAPES = (([1000], 20), ([333] * 3, 75))  # the networks' sizes, and the new links
COUNTRIES = (("CO",), ("PH",), ("TH", "VN", "MY"))
SIZES = {1: "1", 2: "2, `anywhere`", 3: "3", 4: "4"}
CASES = 100


def scale_free(sizes):
    return System([synthetic("ba", nodes=size, seed=seed) for seed, size in enumerate(sizes, 1)])


def lowest_degrees(graph):
    degrees = np.array(graph.degree(), float)
    return -np.add.outer(degrees, degrees)


def farthest_pair(graph):
    return np.array(graph.distances(), float)


def at_random(graph):
    return np.zeros((graph.vcount(), graph.vcount()))


RULES = {"Random": at_random, "Lowest degrees": lowest_degrees, "Farthest pair": farthest_pair}


def links_by_rule(system, count, merit, seed):
    """Each link goes to the allowed place of highest `merit`, given those before it. Ties fall at
    random, and networks that are still apart are joined first."""
    rng, links = np.random.default_rng(seed), []
    graph = igraph.Graph(system.size, joined_edges(system, []))
    is_free = np.not_equal.outer(system.network_of, system.network_of) | (len(system.networks) == 1)
    is_free = np.triu(is_free, 1)
    is_free[tuple(np.transpose(graph.get_edgelist()))] = False
    for _ in range(count):
        piece = graph.connected_components().membership
        allowed = np.not_equal.outer(piece, piece) & is_free if max(piece) else is_free
        merits = np.where(allowed, merit(graph), -np.inf)
        one, other = rng.choice(np.argwhere(merits == merits.max())).tolist()
        graph.add_edge(one, other)
        is_free[one, other] = False
        links.append((system.labels[one], system.labels[other]))
    return links


def annealed(system, links, seed):
    """C_max after so many U, the same under other ties, and the moves in one U."""
    budget = UNITS * unit(system, random_links(system, links))
    result = optimize(system, links, seconds=budget, seed=seed, threads=THREADS)
    return result.figures.c_max, result.figures.c_max_other_ties, result.moves / UNITS


def rules():
    paces = []
    header("Networks, links", "Method", "C_max", "Range", "`c_max_other_ties`")
    for sizes, links in SHAPES:
        system, pair = scale_free(sizes), scale_free([sum(sizes) // 2] * 2)
        name = f"{len(sizes)} of {sizes[0]:,}, {links}"
        for rule, merit in RULES.items():
            couplings = (links_by_rule(system, links, merit, seed) for seed in range(SEEDS))
            figures = [system.evaluate(coupling) for coupling in couplings]
            _peaks(name, rule, [(each.c_max, each.c_max_other_ties) for each in figures])
        turns = [[annealed(each, links, seed) for each in (system, pair)] for seed in range(SEEDS)]
        _peaks(name, "`sa`", [ours[:2] for ours, _ in turns])
        paces.append((name, *(median(run[2] for run in runs) for runs in zip(*turns, strict=True))))
    print()
    header("Networks, links", "Moves per U", "On a pair of that size", "Ratio")
    for name, ours, of_pair in paces:
        row(name, f"{ours:.0f}", f"{of_pair:.0f}", f"{ours / of_pair:.2f}")


def _peaks(name, method, runs):
    peaks, other_ties = zip(*runs, strict=True)
    spread = f"{min(peaks):,.0f} to {max(peaks):,.0f}"
    row(name, method, f"{median(peaks):,.0f}", spread, f"{median(other_ties):,.0f}")


def countries():
    if not DATA.is_dir():
        print("The countries need the real data (set NETCOUPLE_DATA).")
        return
    header("Countries", "Detour today", "Default moves", "Seconds", "`--seconds 20`")
    with tempfile.TemporaryDirectory() as folder:
        env = {"NETCOUPLE_DB": f"{folder}/systems.db"}
        os.environ.update(env)
        for names in COUNTRIES:
            import_countries(names, env)
            system = load_system(*names, routing="bgp", traffic=USERS)
            by_moves, by_time = (
                [optimize(system, 4, minimize="detour", seed=seed, **limit) for seed in range(3)]
                for limit in ({}, {"seconds": 20})
            )
            today = system.evaluate(system.observed).detour
            seconds = median(result.seconds for result in by_moves)
            row(
                "-".join(names), f"{today:.4f}", _worst(by_moves), f"{seconds:.0f}", _worst(by_time)
            )


def _worst(results):
    return f"{max(result.figures.detour for result in results):.4f}"


def optimum():
    searches = {"`sa`": None, "Annealing": "annealing", "Best-first": "best-first"}
    header("Networks", "Couplings, median", *searches, "Descent, under `bgp`")
    for networks, name in SIZES.items():
        cases = {seed: solved_case(networks, seed) for seed in range(CASES)}
        by_policy = {seed: case for seed, case in cases.items() if case[0].routing == "bgp"}
        found = [_matched(cases, search) for search in searches.values()]
        couplings = median(exact.moves for *_, exact in cases.values())
        row(name, f"{couplings:,.0f}", *found, _matched(by_policy, "descent"))


def _matched(cases, search):
    found = 0
    for seed, (system, question, exact) in cases.items():
        result = run_sa(system, question, search, seed=seed, threads=1)
        found += (is_best := matches(result, exact))
        assert is_best or not result.optimal
    return f"{found} of {len(cases)}"


def main():
    tables = {"rules": rules, "countries": countries, "optimum": optimum}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(tables))
    for table in parser.parse_args().tables:
        tables[table]()
        print(flush=True)


if __name__ == "__main__":
    main()
