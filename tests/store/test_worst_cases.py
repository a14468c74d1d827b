"""Runs with quotes, failures and parallel links."""

import pytest

from netcouple.store import dump, open_store, restore
from tests.store.samples import fill, make_run, rows, survivor

pytestmark = pytest.mark.slow

LEFT = (
    "MATCH (f:Failure) WITH count(f) AS f OPTIONAL MATCH ()-[c:CIRCUIT_LOAD]->() RETURN f, count(c)"
)


def test_they_come_back_whole_and_go_whole(store, db):
    fill(store)
    store.save_runs([survivor(id="other"), run := survivor()])
    assert store.run("last") == run
    assert store.runs()[-1]["survive"] == run.survive
    figures = "MATCH (r:Run {id: 'other'}) RETURN r.worst_failure, r.cost, r.cross_traffic"
    assert rows(store, figures) == [["duct 007", 7.5, "50%"]]
    beside = """MATCH (:Node {id: '4'})-[c:COUPLING {run: 'other'}]->()
                RETURN c.kept, c.worst_load, c.capacity ORDER BY c.position"""
    assert rows(store, beside) == [[True, 2, None], [False, 6, 4]]
    dump(db, "all.json")
    restore("copy.db", "all.json")
    assert open_store("copy.db").run("last") == run
    assert store.delete_run(run.id).detached == 0
    assert rows(store, LEFT) == [[2, 3]]
    assert store.delete_network("JP").detached == 0
    assert rows(store, LEFT) == [[0, 0]]


def test_a_new_link_beside_a_link_hides_neither(file_db):
    store = open_store(file_db)
    fill(store)
    run = make_run(labelled=True, links=[("a:3", "a:4"), ("a:1", "b:x")], link_costs=[2.0, None])
    store.save_run(run)
    assert store.run("last") == run
    assert list(store.run_graph("last")["a:3"]["a:4"].values()) == [
        {"kind": "link", "kept": False},
        {"kind": "coupling", "kept": False, "cost": 2},
    ]
