"""Small studies, and a way to watch one from outside."""

import time

import networkx as nx

from netcouple.store import NotFoundError, open_store
from netcouple.studies import Study


def small(**changes):
    settings = {
        "models": ["ba"],
        "probabilities": [0.2, 0.5],
        "methods": ["sa", "rd", "hm-dis"],
        "repetitions": 3,
        "nodes": 30,
        "degree": 4,
        "moves": 100,
    }
    return Study(**settings | changes)


def graphs(seed=1):
    made = nx.barabasi_albert_graph(30, 2, seed=seed), nx.wheel_graph(20)
    return {
        name: nx.relabel_nodes(graph, str)
        for name, graph in zip(("=left", "$^right$"), made, strict=True)
    }


PAIR = tuple(graphs())


def stored_trials(name):
    with open_store() as store:
        try:
            return store.trials(name)
        except NotFoundError:
            return []


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return found


def untimed(records):
    return {record["key"]: {**record, "seconds": None, "study": None} for record in records}
