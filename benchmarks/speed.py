"""Evaluations and moves per U on one core, for each vector width, and the peers beside them."""

import os
import statistics
import subprocess
import sys

import networkx as nx
from llvmlite.binding import get_host_cpu_features

from benchmarks.common import (
    header,
    joined_edges,
    load_pair,
    one_core,
    random_links,
    row,
    seconds,
    unit,
)
from netcouple import optimize
from netcouple.routing.vectors import REGISTER_BITS

LINKS = 250
ROUNDS = 5
# The features to switch off for each width.
NARROWING = {
    512: (),
    256: ("avx512", "avx10", "amx", "evex"),
    128: ("avx", "amx", "evex", "fma", "f16c", "vaes", "vpclmul", "sha512", "sm3", "sm4"),
}


def this_width():
    """Each rate is the median of rounds that measure U and the job back to back."""
    single, split = load_pair("BA"), load_pair("BA", routing="split")
    couplings = [random_links(single, LINKS, seed) for seed in range(40)]

    def evaluations(pair):
        return lambda _: seconds(lambda: [pair.evaluate(each).c_max for each in couplings]) / 40

    def moves(seed):
        result = optimize(single, LINKS, method="sa-paper", moves=3000, seed=seed)
        return result.seconds / result.moves

    cells = []
    for job in (evaluations(single), evaluations(split), moves):
        job(0)
        rates = [unit(single, couplings[0]) / job(seed) for seed in range(ROUNDS)]
        cells.append(f"{statistics.median(rates):.1f}")
    row(f"{REGISTER_BITS} bits", *cells)


def peers():
    import networkit
    import rustworkx

    pair = load_pair("BA")
    links = random_links(pair, LINKS)
    edges = [tuple(edge) for edge in joined_edges(pair, links)]
    networkit.setNumberOfThreads(1)
    kit, rust, plain = networkit.Graph(pair.size), rustworkx.PyGraph(), nx.Graph(edges)
    rust.extend_from_edge_list(edges)
    for edge in edges:
        kit.addEdge(*edge)
    jobs = {
        "rustworkx": lambda: rustworkx.betweenness_centrality(rust, parallel_threshold=10**9),
        "NetworKit": lambda: networkit.centrality.Betweenness(kit).run(),
        "networkx": lambda: nx.betweenness_centrality(plain),
    }
    igraph_seconds = unit(pair, links)
    header("Betweenness by", "ms", "per U")
    row("igraph", f"{igraph_seconds * 1e3:.0f}", 1)
    for name, job in jobs.items():
        took = seconds(job, 3)
        row(name, f"{took * 1e3:,.0f}", f"{igraph_seconds / took:.2f}")


def main():
    with one_core():
        if sys.argv[1:] == ["--this-width"]:
            return this_width()
        header("Vectors", "`single` per U", "`split` per U", "`sa-paper` moves per U")
        for bits, dropped in NARROWING.items():
            if bits <= REGISTER_BITS:
                features = ",".join(
                    ("+" if on and not name.startswith(dropped) else "-") + name
                    for name, on in sorted(get_host_cpu_features().items())
                )
                env = {"NUMBA_CPU_FEATURES": features} if bits < REGISTER_BITS else {}
                call = [sys.executable, "-m", "benchmarks.speed", "--this-width"]
                subprocess.run(call, env={**os.environ, **env}, check=True)
        print()
        peers()


if __name__ == "__main__":
    main()
