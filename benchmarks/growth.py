"""Evaluations per U on one core, as BA pairs grow. A quarter as many links as nodes."""

from functools import partial

from benchmarks.common import header, one_core, random_links, row, seconds, unit
from netcouple import Pair
from netcouple_importers import synthetic


def main():
    header("Nodes", "U (ms)", "`single` (ms)", "per U", "`split` (ms)", "per U")
    with one_core():
        for nodes in (1000, 2000, 5000, 10_000):
            a, b = (synthetic("ba", nodes=nodes // 2, seed=seed) for seed in (1, 2))
            pairs = Pair(a, b), Pair(a, b, "split")
            links = random_links(pairs[0], nodes // 4)
            peer, cells = unit(pairs[0], links, 3 if nodes <= 2000 else 1), []
            for pair in pairs:
                took = seconds(partial(pair.evaluate, links), 5)
                cells += [f"{took * 1e3:,.1f}", f"{peer / took:.1f}"]
            row(f"{nodes:,}", f"{peer * 1e3:,.0f}", *cells)


if __name__ == "__main__":
    main()
