"""A run of an earlier format gives back the problem that its figures came from."""

import json
from pathlib import Path

import pytest

import netcouple
from netcouple.store import model, open_store, restore
from netcouple.workflows.systems import system_of_run
from netcouple_importers.circuits import Circuit
from tests.instances import backbone
from tests.store import older
from tests.store.samples import japan, operator, rows, snapshot, survivor
from tests.store.test_migration import ask, holds

pytestmark = pytest.mark.slow


def without_additions(dumped):
    """The dumps of those releases left out what users had added."""
    return {key: part for key, part in json.loads(dumped).items() if key != "additions"}


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_its_model_gives_its_figures_and_its_question_its_links(file_db, version):
    older.fill(file_db, version)
    with open_store(file_db) as store:
        for run in (store.run(row["id"]) for row in store.runs()):
            figures = system_of_run(store, run).evaluate(run.links).as_dict()
            stored = {key: getattr(run, key) for key in figures if getattr(run, key) is not None}
            assert {key: figures[key] for key in stored} == pytest.approx(stored)
            assert run.question.constraints.links in (None, len(run.links) - len(run.kept))
            assert run.traffic_has_unit == (run.demands is not None)
            assert version < 3 or figures["headroom"] == pytest.approx(run.headroom)


def test_format_3_opens_whole_and_migrates_with_its_users_column(db):
    recorded = json.loads(older.unpacked("format-3.json.gz")) | {"version": model.SCHEMA_VERSION}
    older.fill(db, version=3)
    notes = "MATCH (n:Node) WHERE n.note IS NOT NULL RETURN n.key, n.note"
    before = snapshot(db, Path())
    assert holds(json.loads(before), recorded)
    with open_store(db) as store:
        noted = rows(store, notes)
        store.query("RETURN 1", write=True)
        assert rows(store, notes) == noted and (noted or "://" in db)
    assert (snapshot(db, Path()), older.version_of(db)) == (before, model.SCHEMA_VERSION)
    restore("restored.db", older.RELEASED / "format-3.json.gz")
    assert json.loads(snapshot("restored.db", Path())) == without_additions(before)


def test_format_4_gains_circuits_beside_its_users_own_and_its_runs_stay_as_they_were(db):
    recorded = json.loads(older.unpacked("format-4.json.gz")) | {"version": model.SCHEMA_VERSION}
    older.fill(db, version=4)
    with older.other_client(db) as run:
        if "://" not in db:
            run("CREATE REL TABLE CIRCUIT (FROM Node TO Node, vendor STRING)")
            run("CREATE NODE TABLE failure (name STRING PRIMARY KEY)")
        run("MATCH (n:Node {key: 'west:0'}) CREATE (n)-[:CIRCUIT {vendor: 'theirs'}]->(n)")
    before = snapshot(db, Path())
    assert holds(json.loads(before), recorded)
    restore("restored.db", older.RELEASED / "format-4.json.gz")
    assert json.loads(snapshot("restored.db", Path())) == without_additions(before)

    with open_store(db) as store:
        south = store.network("south")
        south.graph["circuits"] = [Circuit(*ends, data) for *ends, data in south.edges.data()] * 2
        store.save_networks({"south": south, "KR": operator(), "JP": japan()})
        assert store.network("south").graph["circuits"] == south.graph["circuits"]
        for run in (store.run(row["id"]) for row in store.runs()):
            assert run.former_circuits == ({"south": None} if "south" in run.names else None)
            assert system_of_run(store, run).evaluate(run.links).c_max == run.c_max
        store.save_run(survivor(created="2999"))
        assert len(ask(db, "worst-failures")) == 2
        assert store.delete_network("KR").detached == 0
        assert rows(store, "MATCH ()-[c:CIRCUIT]->() RETURN c.vendor") == [["theirs"]]
        ours = "MATCH ()-[c:netcouple_CIRCUIT]->() RETURN count(c)"
        assert rows(store, ours) == [[4 * south.number_of_edges()]]
    assert older.version_of(db) == model.SCHEMA_VERSION


@pytest.mark.parametrize("capacity", [{}, {"a:1": 5000}, {"a:1": 5000, "b:0": 9}, 1000, 70])
def test_an_assumed_capacity_stays_assumed_without_the_record(capacity):
    graphs = backbone(6, 1), backbone(5, 2)
    for name, graph in zip("AB", graphs, strict=True):
        netcouple.save_network(graph, name)
    pair = netcouple.load_pair("A", "B", capacity=capacity)
    netcouple.save_run(pair.evaluate([(1, 0), (3, 2)]))
    with open_store(None) as store:
        run = store.run("last")
        run.problem = None
        assert (system_of_run(store, run).capacity_given == pair.capacity_given).all()
