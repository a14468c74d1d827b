"""Packet hops a second on one core, beside the plain-Python queue model, and the threshold search.

python -m benchmarks.simulation
"""

import csv
import time

from benchmarks.common import header, load_pair, row
from netcouple import Pair, optimize
from netcouple.simulation import simulate
from tests.plain import joined
from tests.simulation.plain_queues import PlainQueues, forwarding, random_births
from tests.support import DATA

COUPLINGS = {"BA": "random-250.csv", "ER": "random-250.csv", "KR-JP": "kr-jp-observed.csv"}
PLAIN_PACKETS = 200_000
SEARCH_SECONDS = 5


def pairs():
    """Name, both networks and a coupling."""
    for name, coupling in COUPLINGS.items():
        pair = load_pair(name)
        links = list(csv.reader((DATA / "pairs" / coupling).read_text().splitlines()))[1:]
        yield name, pair.a, pair.b, links


def plain_speed(pair, links, rate):
    """Only the queues are timed: routes and packets are made beforehand."""
    table = forwarding(joined(pair.a, pair.b, links), pair.routing)
    births = random_births(pair.size, rate, max(10, int(PLAIN_PACKETS / (rate * pair.size))))
    model, began = PlainQueues(table, pair.capacities.tolist()), time.perf_counter()
    return model.run(births).forwarded.total() / (time.perf_counter() - began)


def speeds():
    print("At 0.9 of the threshold.\n")
    header("Pair", "Routing", "Million hops a second", "Plain Python", "Ratio")
    for name, first, second, links in pairs():
        for routing in ("single", "split"):
            pair = Pair(first, second, routing)
            rate = 0.9 * pair.evaluate(links).lambda_c_queue
            simulate(pair, links, rate, steps=2)  # compiles
            traffic = simulate(pair, links, rate)
            ours, plain = traffic.hops / traffic.seconds, plain_speed(pair, links, rate)
            cells = f"{ours / 1e6:.1f} | {plain / 1e6:.2f} | {ours / plain:.0f}"
            row(name, routing, cells)


def thresholds():
    print("\nThe observed threshold against lambda_c_queue.\n")
    header("Pair", "Coupling", "lambda_c_queue", "Simulated", "95% interval", "Error", "Seconds")
    for name, first, second, given in pairs():
        pair = Pair(first, second)
        annealed = optimize(pair, len(given), seconds=SEARCH_SECONDS).links
        for coupling, links in (("given", given), ("annealed", annealed)):
            expected, began = pair.evaluate(links).lambda_c_queue, time.perf_counter()
            found = simulate(pair, links)
            seconds, rate = time.perf_counter() - began, found.lambda_c_simulated
            interval = "{:.4g} to {:.4g}".format(*found.interval)
            cells = f"{expected:.4g} | {rate:.4g} | {interval} | {rate / expected - 1:+.1%}"
            row(name, coupling, cells, f"{seconds:.1f}")


def main():
    speeds()
    thresholds()


if __name__ == "__main__":
    main()
