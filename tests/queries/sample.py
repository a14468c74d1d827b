"""A small database whose every value the tests can work out for themselves."""

import itertools

import networkx as nx

from netcouple.runs import Run
from tests import plain

OF_SOME_RUNS = {"upstream", "upgrades", "worst-failures"}  # queries that refuse any other
NETWORKS = {
    "north": nx.parse_edgelist(["1 2", "1 3", "1 4", "4 5", "5 6", "2 3", "6 7"]),
    "2012": nx.parse_edgelist(["1 2", "2 3", "3 4", "4 1", "4 9", "9 10"]),
    "o'ther `x`": nx.path_graph(["p", "q", "r"]),
}
nx.set_node_attributes(NETWORKS["north"], {"1": "=HUB()", "4": 'Séoul, "IX"'}, "name")
OBSERVED = [("7", "10"), ("2", "2")]
_clock = itertools.count()


def make_run(run_id, a, b, method, links, *, networks=NETWORKS, capacities=None, **fields):
    """Each run is later than the one made before it."""
    routing = fields.get("routing", "single")
    figures = plain.figures(networks[a], networks[b], links, routing, capacity=capacities or 1000)
    loads = figures["loads"]
    return Run(
        id=run_id,
        created=f"2025-01-01T00:00:00.{next(_clock):06d}+00:00",
        a=a,
        b=b,
        method=method,
        links=links,
        capacity=None if capacities else 1000.0,
        capacities=capacities,
        bottleneck=max(loads, key=lambda label: loads[label] / (capacities or {}).get(label, 1)),
        **figures,
        **fields,
    )


_UNEQUAL = dict.fromkeys(plain.joined(NETWORKS["north"], NETWORKS["2012"], []), 900.0)
_UNEQUAL |= {"a:5": 20.0, "b:4": 5000.0}

RUNS = {
    run.id: run
    for run in (
        make_run("seen", "north", "2012", "observed", OBSERVED),
        make_run("first", "north", "2012", "sa", [("1", "4"), ("5", "2")]),
        make_run("apart", "north", "o'ther `x`", "as", [("1", "q")]),
        make_run("apart2", "north", "o'ther `x`", "dis", [("7", "q")]),
        make_run("twin", "2012", "2012", "rd", [("1", "9"), ("4", "4"), ("1", "3")]),
        make_run("twin2", "2012", "2012", "rd", [("2", "10")]),
        make_run("turned", "2012", "north", "sa", [("4", "1"), ("9", "6")], routing="split"),
        make_run(
            "planned",
            "north",
            "2012",
            "sa",
            [*OBSERVED, ("1", "4"), ("1", "9")],
            kept=OBSERVED,
            capacities=_UNEQUAL,
        ),
    )
}

TRIALS = [
    {
        "key": f"{method}-{probability}-{repetition}",
        "pair": "ba-ba",
        "probability": probability,
        "link_count": round(100 * probability),
        "method": method,
        "repetition": repetition,
        "lambda_c": 10 * probability + len(method) * repetition**2,
        "c_max": 5000.0 - 7 * repetition,
        "mean_hops": 3 + repetition / 8,
        "closeness": 40.0 * repetition,
    }
    for method, repetitions in (("sa", 3), ("dis", 1))
    for probability in (0.1, 0.5)
    for repetition in range(repetitions)
]

# Other people's data under our labels, made to look newer and busier than ours.
FOREIGN = """
CREATE (r:Run {id: 'theirs', created: '2999', a: 'north', b: '2012', method: 'observed',
               lambda_c: 1e9}),
       (n:Node {key: 'their-1', network: 'north', id: '1', degree: 99, load: 1e9}),
       (m:Node {key: 'their-2', network: '2012', id: '4', degree: 99}),
       (r)-[:LOAD {value: 1e9, side: 'a', capacity: 1.0}]->(n),
       (n)-[:COUPLING {run: 'planned', kept: false}]->(m),
       (:Study {name: 'theirs', created: '2999'}),
       (:Trial {id: 'theirs', study: 'sweep', pair: 'ba-ba', method: 'sa', lambda_c: 1e9})
"""


def fill(store):
    store.save_networks(NETWORKS, [("north", a, "2012", b, "peer") for a, b in OBSERVED])
    store.save_runs(RUNS.values())
    store.save_study("earlier", {})
    store.save_trials("earlier", TRIALS[:1])
    store.save_study("sweep", {})
    store.save_trials("sweep", TRIALS)
    store.query(FOREIGN, write=True)
