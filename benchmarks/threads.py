"""What a second thread adds to `sa`: the BA pair, 50 links, 100 U, the median over seeds."""

from statistics import median

from benchmarks.common import header, load_pair, random_links, row, unit
from netcouple import optimize

LINKS, UNITS, SEEDS = 50, 100, 5


def main():
    pair = load_pair("BA")
    budget = UNITS * unit(pair, random_links(pair, LINKS))
    # One thread and two take turns, so that both meet the same machine.
    runs = [
        [optimize(pair, LINKS, seconds=budget, seed=seed, threads=threads) for threads in (1, 2)]
        for seed in range(SEEDS)
    ]
    header("Threads", "Moves", "Over one thread's", "C_max", "`c_max_other_ties`")
    for threads in (1, 2):
        results = [both[threads - 1] for both in runs]
        row(
            threads,
            f"{median(result.moves for result in results):,.0f}",
            f"{median(both[threads - 1].moves / both[0].moves for both in runs):.2f}",
            f"{median(result.figures.c_max for result in results):,.0f}",
            f"{median(result.figures.c_max_other_ties for result in results):,.0f}",
        )


if __name__ == "__main__":
    main()
