"""One made-up graph on both engines, with cycles, a loop, parallel relationships and nulls."""

import random
import shutil

import networkx as nx
import pytest

from netcouple.store import open_store
from netcouple_importers.circuits import Circuit
from tests.database_fixtures import empty_neo4j
from tests.store.samples import bgp_run, circuit_load, countries, make_run, make_trial, survivor

RUNS = ["r1", "r2", "r3"]
KEYS = [f"{name}:{node}" for name in "AB" for node in range(8)]
EXTRAS = """
MATCH (n:Node {key: 'A:2'}) CREATE (n)-[:LINK {relationship: 'peer'}]->(n);
MATCH (a:Node {key: 'A:1'}), (b:Node {key: 'A:3'}) CREATE (a)-[:LINK]->(b), (b)-[:LINK]->(a)
"""


def network(chance, nodes, links):
    graph = nx.gnm_random_graph(nodes, links, seed=chance.randrange(1000))
    graph = nx.relabel_nodes(graph, str)
    for *ends, link in graph.edges(data=True):
        if kind := chance.choice(["transit", "transit", "peer", None]):
            link["relationship"] = kind
        if kind == "transit":
            link["provider"] = chance.choice(ends)
    return graph


def fill(store):
    chance = random.Random(1)
    a, b = network(chance, 9, 13), network(chance, 8, 10)
    a.graph |= {"circuits": [Circuit(*min(a.edges), name="ae0")], "demands": {"1": {"2": 1.5}}}
    observed = [
        ("A", "1", "B", "1", "transit"),
        ("B", "2", "A", "4", "peer"),
        ("A", "1", "B", "5", None),
    ]
    store.save_networks({"A": a, "B": b, "C": network(chance, 3, 2)}, observed)
    store.save_networks(*countries("KR", "JP"))
    cuts = {"failures": survivor().failures, "circuit_loads": [circuit_load("a:1", "a:2", 1, 2)]}
    store.save_run(bgp_run(id="bgp", created="2026-01-01T00:00:00+00:00", **cuts))
    pairs = [(one, other) for one in "1234" for other in "125"]
    store.save_runs(
        make_run(
            "A",
            "B",
            (a, b),
            scale,
            id=run,
            created=f"2027-01-0{scale}T00:00:00+00:00",
            links=chance.sample(pairs, 6),
            **cuts,
        )
        for scale, run in enumerate(RUNS, 1)
    )
    store.save_study("sweep", {"seed": 1})
    store.save_trials("sweep", [make_trial("t1"), make_trial("t2", lambda_c=5.0)])
    store.query(EXTRAS, write=True)


@pytest.fixture(scope="session")
def embedded(tmp_path_factory):
    with open_store(tmp_path_factory.mktemp("made-up") / "made-up.db") as store:
        fill(store)
        with store.reading():
            yield store


@pytest.fixture
def copy(embedded, file_db):
    """For a test that writes."""
    shutil.copy(embedded.location, file_db)
    return open_store(file_db)


@pytest.fixture(scope="module")
def oracle(neo4j_server):
    """A test that writes to it must be the last of its module to use it."""
    empty_neo4j(neo4j_server)
    login = f"://{neo4j_server.username}:{neo4j_server.password}@"
    with open_store(neo4j_server.uri.replace("://", login)) as store:
        fill(store)
        yield store
