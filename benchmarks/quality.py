"""What `sa` finds with its defaults in 100 U on two threads: the median over seeds."""

import argparse
from statistics import median

from benchmarks.common import header, load_pair, random_links, row, unit
from netcouple import optimize

CASES = {
    "BA-250": ("BA", 250),
    "BA-50": ("BA", 50),
    "ER-250": ("ER", 250),
    "KR-JP-14": ("KR-JP", 14),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES))
    parser.add_argument("--units", type=float, default=100)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--threads", type=int, default=2)
    given = parser.parse_args()
    header("Pair, links", "Seconds", "Moves", "C_max", "Range", "`c_max_other_ties`")
    for name, links in (CASES[case] for case in given.cases):
        pair = load_pair(name)
        budget = given.units * unit(pair, random_links(pair, links))
        results = [
            optimize(pair, links, seconds=budget, seed=seed, threads=given.threads)
            for seed in range(given.seeds)
        ]
        peaks = [result.figures.c_max for result in results]
        row(
            f"{name}, {links}",
            f"{budget:.0f}",
            f"{median(result.moves for result in results):,.0f}",
            f"{median(peaks):,.0f}",
            f"{min(peaks):,.0f} to {max(peaks):,.0f}",
            f"{median(result.figures.c_max_other_ties for result in results):,.0f}",
        )


if __name__ == "__main__":
    main()
