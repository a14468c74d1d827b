"""Small networks and runs. The store does not check figures, so these are made up."""

import itertools

import networkx as nx

from netcouple.runs import Run
from netcouple.store import dump
from netcouple_importers.circuits import Circuit

OBSERVED = [("JP", "x", "KR", "1", "transit"), ("KR", "3", "JP", "z", "peer")]

_ticks = itertools.count()


def korea():
    graph = nx.Graph(source="as-rel.txt", sha256="ab" * 32, notes=["dropped 1 loop"])
    graph.add_node("1", name="One Telecom")
    graph.add_edge("2", "1", relationship="transit", provider="2")
    graph.add_edge("2", "3", relationship="peer")
    graph.add_edge("3", "4")
    return graph


def japan():
    return nx.path_graph("xyz")


def fill(store):
    return store.save_networks({"KR": korea(), "JP": japan()}, OBSERVED)


def make_run(a="KR", b="JP", graphs=None, scale=1.0, **fields):
    """Each run is later than the one before. A node's load is `scale` times its rank."""
    graph_a, graph_b = graphs or (korea(), japan())
    labels = [f"a:{node}" for node in sorted(graph_a)] + [f"b:{node}" for node in sorted(graph_b)]
    defaults = {
        "created": f"2026-01-01T00:00:00.{next(_ticks):06d}+00:00",
        "method": "sa",
        "links": [(max(graph_a), min(graph_b)), (min(graph_a), max(graph_b))],
        "loads": {label: scale * rank for rank, label in enumerate(labels)},
        "c_max": scale * (len(labels) - 1),
        "lambda_c": 2.5,
        "lambda_c_queue": 2.25,
        "mean_hops": 1.75,
        "closeness": 0.0,
        "bottleneck": labels[-1],
    }
    return Run(a=a, b=b, **{**defaults, **fields})


def make_trial(key, **fields):
    defaults = {"pair": "ba", "probability": 0.1, "method": "rd", "seed": 2**63 - 1}
    return {"key": key, **defaults, "links": [["1", "2"]], "lambda_c": 3.0, **fields}


def fill_with_everything(store):
    fill(store)
    unequal = {label: 10.5 + load for label, load in make_run().loads.items()}
    store.save_runs(
        [
            make_run(id="r0000000a", method="observed", lambda_c=None),
            make_run(
                id="r0000000b",
                scale=0.1,
                kept=[("1", "z")],
                capacity=None,
                capacities=unequal,
                seed=2**63 - 1,
                moves=1200,
                seconds=0.5,
                options={"gamma": 1.5, "keep": "observed"},
                history=[(0, 0.0, 1.0), (1200, 0.5, 2.5)],
                baselines={"random": {"c_max": 9.0, "lambda_c": 1.0, "links": 2}},
                analyses={"simulation": {"lambda_c_simulated": 2.2}},
                command="netcouple optimize KR JP --links 1",
            ),
        ]
    )
    store.save_study("sweep", {"methods": ["rd"], "seed": 1})
    store.save_trials("sweep", [make_trial("t1"), make_trial("t2", lambda_c=5.0, details={"x": 1})])


def snapshot(db, folder):
    """Everything that netcouple keeps in a database, as text."""
    dump(db, folder / "snapshot.json")
    return (folder / "snapshot.json").read_text()


def rows(store, cypher, **parameters):
    return store.query(cypher, parameters).rows


def same_graph(one, other):
    def links(graph):
        return {frozenset(ends): data for *ends, data in graph.edges(data=True)}

    return dict(one.nodes(data=True)) == dict(other.nodes(data=True)) and links(one) == links(other)


def countries(*codes, upstream=True):
    """Networks and observed links as `import caida` gives them, for KR, JP and perhaps TH.

    4 and 5 lie outside KR's largest component. 100 and 200 are in no country, and TH buys transit
    from KR's 1.
    """
    links = [(1, 2, "transit"), (1, 3, "transit"), (4, 5, "transit"), (11, 12, "transit")]
    links += [(21, 22, "transit"), (1, 11, "peer"), (4, 12, "peer"), (1, 21, "transit")]
    links += [(100, 1, "transit"), (100, 4, "transit"), (200, 11, "transit"), (100, 200, "peer")]
    whole = nx.Graph()
    for first, second, relationship in links:
        provider = {"provider": str(first)} if relationship == "transit" else {}
        whole.add_edge(str(first), str(second), relationship=relationship, **provider)
    whole.nodes["100"]["name"] = "Carrier"

    members = {"KR": "1 2 3 4 5" if upstream else "1 2 3", "JP": "11 12", "TH": "21 22"}
    networks = {code: whole.subgraph(members[code].split()).copy() for code in codes}
    for code, graph in networks.items():
        graph.graph.update(country=code, **({"all_ases": True} if upstream else {}))
    if upstream:
        graph = whole.subgraph(["100", "200", *(["1"] if "TH" in codes else [])]).copy()
        graph.graph["upstream_of"] = list(codes)
        networks["-".join(["upstream", *sorted(codes)])] = graph
    observed = [
        (one, str(first), other, str(second), relationship)
        for first, second, relationship in links
        for one, other in itertools.permutations(networks, 2)
        if str(first) in networks[one] and str(second) in networks[other]
        if not any({str(first), str(second)} <= set(networks[name]) for name in (one, other))
    ]
    return networks, observed


def component_run(**fields):
    """A shortest-path run of KR and JP."""
    networks, _ = countries("KR", "JP", upstream=False)
    return make_run(graphs=networks.values(), **fields)


def bgp_run(**fields):
    """A run of KR and JP with all that a run can have."""
    networks, _ = countries("KR", "JP")
    loads = make_run(graphs=(networks["KR"], networks["JP"])).loads
    defaults = {
        "links": [("1", "11"), ("4", "12"), ("2", "12")],
        "kept": [("1", "11"), ("4", "12")],
        "link_loads": [7.5, 0.0, 2.0],
        "places": [None, None, 'KINX, "Seoul"'],
        "loads": loads | {"u:100": 50.0, "u:200": 0.0},
        "routing": "bgp",
        "upstream": "upstream-JP-KR",
        "traffic": "users",
        "weights": {"a:2": 3.0, "a:5": 0.0, "b:12": 1.5},
        "total_traffic": 42.0,
        "minimize": "detour",
        "detour": 0.25,
        "unreachable": 0.0,
        "link_max": 7.5,
        "link_km": [1150.5, None, 0.0],
        "length": "delay",
        "link_capacity": "bw",
        "new_link_length": 2.5,
        "new_link_capacity": 10.0,
        "links_fingerprint": "cd" * 32,
        "bottleneck_link": {"from": "b:11", "to": "a:1", "load": 7.5, "capacity": 10.0},
    }
    return make_run(graphs=(networks["KR"], networks["JP"]), **defaults | fields)


CIRCUITS = [
    Circuit(
        "2", "1", {"capacity": 10, "igp": 5}, {"capacity": 10, "igp": 7}, "ae0", {"duct": "007"}
    ),
    Circuit("3", "4", {"capacity": 40}),
    Circuit("1", "2", {"capacity": 100, "igp": 5}, name="null", text={"duct": "", "by": 'A "B"'}),
    Circuit("2", "3", {"igp": 1}, back={}),
    Circuit("3", "4", {"capacity": 40}),
]
DEMANDS = {"4": {"2": 1.5, "1": 0.0}, "1": {"4": 2.0, "1": 0.25, "3": 1e-300}}


def operator(circuits=CIRCUITS, demands=DEMANDS):
    """`korea`, with circuits and a matrix."""
    graph = korea()
    given = {"circuits": circuits, "demands": demands}
    graph.graph |= {key: value for key, value in given.items() if value}
    return graph


def circuit_load(source, target, capacity, worst_load, failure=None, circuit=""):
    ends = {"from": source, "to": target, "circuit": circuit, "new": source[0] != target[0]}
    return ends | {"capacity": capacity, "load": 1.0, "worst_load": worst_load, "failure": failure}


def survivor(**fields):
    """A run of KR and JP with quotes and failures, and a new link beside a kept one."""
    figures = dict.fromkeys(("c_max", "detour", "unreachable", "mean_hops", "mean_length"), 2.0)
    cut = {"name": "duct 007", "kind": "group", "unavoidable": False, "headroom": 0.5}
    defaults = {
        "links": [("4", "x"), ("1", "z"), ("4", "x")],
        "kept": [("4", "x")],
        "link_loads": [1.0, 8.0, 3.0],
        "worst_link_loads": [2.0, 9.0, 6.0],
        "link_costs": [None, 5.0, 2.5],
        "link_capacities": [None, None, 4.0],
        "link_lengths": [None, 12.0, None],
        "cost": 7.5,
        "link_capacity": "capacity",
        "new_link_capacity": 10.0,
        "traffic_has_unit": True,
        "cross_traffic": "50%",
        "headroom_bound": 3.0,
        "detour_bound": 0.125,
        "bottleneck_link": circuit_load("a:2", "a:1", 10.0, 20.0, circuit="ae0"),
        "survive": ["links", "ducts.csv"],
        "worst_headroom": 0.5,
        "worst_c_max": 2.0,
        "worst_failure": "duct 007",
        "failure_count": 9,
        "failures": [
            cut | figures | {"bottleneck": "2 to 1"},
            {"name": "y", "kind": "node", "unavoidable": True, "headroom": None},
        ],
        "circuit_loads": [
            circuit_load("a:2", "a:1", 10.0, 20.0, "duct 007", "ae0"),
            circuit_load("b:x", "a:4", 4.0, 6.0, "y"),
            circuit_load("a:3", "a:4", 40.0, 20.0),
        ],
    }
    return make_run(**defaults | fields)
