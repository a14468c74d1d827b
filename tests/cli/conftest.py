import pytest

from netcouple.store import open_store
from netcouple_importers import synthetic

OBSERVED = [("0", "0"), ("3", "7"), ("9", "2")]


def store_pair(db):
    """Networks A and B, with observed links and a name on each node."""
    networks = {"A": synthetic("ba", nodes=40, degree=4, seed=1)}
    networks["B"] = synthetic("ba", nodes=30, degree=4, seed=2)
    for graph in networks.values():
        for node in graph:
            graph.nodes[node]["name"] = f"[b]site {node}"
    with open_store(db) as store:
        store.save_networks(networks, [("A", u, "B", v, "peer") for u, v in OBSERVED])
    return networks["A"], networks["B"]


@pytest.fixture
def networks(file_db, monkeypatch):
    monkeypatch.setenv("NETCOUPLE_DB", file_db)
    return store_pair(file_db)
