"""The seconds that NetGraph takes to place the demands after each single cut, in three ways."""

import json
import logging
import statistics
import sys
import time

from ngraph import FailureManager, Link, Network, Node
from ngraph.analysis.functions import build_demand_placement_inputs, demand_placement_analysis
from ngraph.model.failure.policy import FailureMode, FailurePolicy, FailureRule
from ngraph.model.failure.policy_set import FailurePolicySet

ROOM = 1e9  # so that all the traffic is placed, as it is in netcouple


def seconds(job, repeats):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        job()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def timings(links, traffic, threads):
    network = Network()
    for name in {end for *ends, _ in links for end in ends}:
        network.add_node(Node(name))
    for one, other, length in links:
        network.add_link(Link(one, other, ROOM, length))
    demands = [
        {"id": str(at), "source": f"^{source}$", "target": f"^{target}$", "volume": amount}
        | {"mode": "pairwise", "flow_policy": "SHORTEST_PATHS_ECMP"}
        for at, (source, target, amount) in enumerate(traffic)
    ]
    context, expansion, ids = build_demand_placement_inputs(network, demands)
    prepared = {"context": context, "expansion": expansion, "resolved_ids": ids}

    def sweep(**inputs):
        for link in network.links:
            found = demand_placement_analysis(network, set(), {link}, demands, **inputs)
            assert found.summary.overall_ratio > 0.999

    # Its own failure API draws cuts at random, and routes each distinct one once.
    policies = FailurePolicySet()
    policies.add("one", FailurePolicy(modes=[FailureMode(1, [FailureRule("link", mode="choice")])]))
    manager = FailureManager(network, policies, "one")

    def sample(parallelism):
        found = manager.run_demand_placement_monte_carlo(
            demands, 8 * len(links), parallelism, seed=1
        )
        assert len(found["results"]) == len(links)

    return {
        "`demand_placement_analysis`": seconds(sweep, 1),
        "The same, with its inputs prepared once": seconds(lambda: sweep(**prepared), 5),
        "`FailureManager`, on its best number of threads": min(
            seconds(lambda count=count: sample(count), 3) for count in {1, threads}
        ),
    }


if __name__ == "__main__":
    logging.disable(logging.INFO)
    print(json.dumps(timings(**json.load(sys.stdin))))
