"""What older versions stored opens whole, and its first write migrates it."""

import json
import os
import shlex
import signal
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

from netcouple.queries.asking import ask_saved
from netcouple.queries.saved import saved_queries
from netcouple.store import ConflictError, dump, model, open_store, restore
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.neo4j.transaction import Transaction
from tests.queries.sample import OF_SOME_RUNS
from tests.store import older, processes
from tests.store.older import DUMP, other_client, untouched_state, version_of
from tests.store.samples import bgp_run, countries, japan, operator, rows, same_graph, snapshot
from tests.support import COMMAND

RELEASED = json.loads(older.unpacked(DUMP.name))


@pytest.fixture
def old(db):
    older.fill(db)
    return db


def ask(db, name, **parameters):
    return ask_saved(name, parameters, db).rows


def holds(found, wanted):
    """Whether `found` is `wanted`, perhaps with more keys."""
    if isinstance(wanted, dict):
        return all(holds(found[key], value) for key, value in wanted.items())
    if isinstance(wanted, list):
        return len(found) == len(wanted) and all(map(holds, found, wanted))
    return found == wanted


def assert_whole(db):
    dump(db, "now.json")
    now = json.loads(Path("now.json").read_text())
    now["networks"] = [one for one in now["networks"] if one["name"] != "new"]
    assert holds(now, RELEASED | {"version": model.SCHEMA_VERSION})
    with open_store(db) as store:
        listed = [(run["lambda_c_bound"], run["traffic"]) for run in store.runs()]
    assert listed == [(run["lambda_c_bound"], "uniform") for run in RELEASED["runs"]]


def test_the_neo4j_fixture_is_rebuilt_exactly(neo4j_db):
    older.fill(neo4j_db)
    recorded = json.loads(older.unpacked("format-1.neo4j.json.gz"))
    assert older.everything_in(neo4j_db) == recorded


@pytest.mark.slow
def test_a_released_dump_restores_whole_with_the_same_fingerprints(db):
    restore(db, DUMP)
    assert_whole(db)
    older.fill("old.db")
    with open_store(db) as store:
        assert store.networks() == open_store("old.db").networks()


@pytest.mark.slow
def test_reading_and_writing_nothing_leave_it_as_it_was(old):
    before = untouched_state(old)
    assert_whole(old)
    with open_store(old) as store:
        new_columns = "MATCH (r:Run)-[l:LOAD]->() RETURN count(r.detour), count(l.weight)"
        assert rows(store, new_columns) == [[0, 0]]
        with pytest.raises(ConflictError):
            store.save_networks({RELEASED["networks"][0]["name"]: japan()})
    assert restore(old, DUMP).stored() == ""
    assert untouched_state(old) == before


@pytest.mark.slow
def test_saved_queries_answer_as_they_do_after_a_migration(old):
    def answers():
        return [ask(old, name) for name in sorted(saved_queries().keys() - OF_SOME_RUNS)]

    before = answers()
    assert version_of(old) == 1
    with open_store(old) as store:
        store.save_networks({"new": japan()})
    assert answers() == before


@pytest.mark.parametrize(
    "write",
    [
        lambda store: store.save_networks({"new": japan()}),
        lambda store: store.query("MATCH (n:Node {id: 'none'}) SET n.name = ''", write=True),
    ],
    ids=["import", "query"],
)
@pytest.mark.slow
def test_the_first_write_migrates(old, write):
    with open_store(old) as store:
        write(store)
        bounds = rows(store, "MATCH (r:Run) RETURN r.lambda_c_bound, r.traffic ORDER BY r.created")
    assert bounds == [[run["lambda_c_bound"], "uniform"] for run in RELEASED["runs"]]
    assert version_of(old) == model.SCHEMA_VERSION
    assert_whole(old)


@pytest.mark.slow
def test_format_2_opens_whole_and_migrates(db):
    recorded = json.loads(older.unpacked("format-2.json.gz")) | {"version": model.SCHEMA_VERSION}
    older.fill(db, version=2)
    before = snapshot(db, Path())
    assert holds(json.loads(before), recorded)
    assert (len(ask(db, "runs")), version_of(db)) == (3, 2)
    with open_store(db) as store:
        store.query("RETURN 1", write=True)
        assert rows(store, "MATCH (r:Run) RETURN DISTINCT r.length") == [["hops"]]
    assert (snapshot(db, Path()), version_of(db)) == (before, model.SCHEMA_VERSION)
    restore("restored.db", older.RELEASED / "format-2.json.gz")
    assert snapshot("restored.db", Path()) == before


@pytest.mark.slow
def test_importing_again_adds_what_the_release_dropped_and_keeps_its_runs(old):
    with open_store(old) as store:
        graph = store.network("left")
        nx.set_node_attributes(graph, 37.5, "latitude")
        nx.set_node_attributes(graph, 127.0, "longitude")
        nx.set_edge_attributes(graph, {link: int(link[0]) for link in graph.edges}, "capacity")
        assert store.save_networks({"left": graph}).notes() == [
            "Added to network left, in place: the attributes latitude and longitude, "
            "the link attribute capacity."
        ]
        assert same_graph(store.network("left"), graph)
        total = "MATCH (n:Node)-[l:LINK]->() WHERE n.latitude > 0 RETURN sum(l.capacity)"
        assert rows(store, total) == [[graph.size("capacity")]]
    assert_whole(old)


THEIRS = {
    "(x:Network)": ("Network", "country", "STRING", "'Narnia'"),
    "(x:Run)": ("Run", "upstream", "STRING", "'theirs'"),
    "(x:Run {netcouple: true})": ("Run", "total_traffic", "DOUBLE", "1.5"),
    "()-[x:COUPLING]->()": ("COUPLING", "load", "STRING", "'heavy'"),
    "()-[x:LOAD]->()": ("LOAD", "weight", "DOUBLE", "0.25"),
}


@pytest.mark.slow
def test_their_property_with_a_name_that_we_now_want_stays_theirs(old):
    spelt = str if "://" in old else str.title  # in a file, any case will clash

    def theirs():
        with open_store(old) as store:
            return [
                len(rows(store, f"MATCH {found} WHERE x.{spelt(name)} = {value} RETURN 1"))
                for found, (_, name, _, value) in THEIRS.items()
            ]

    busiest = ask(old, "bottlenecks")
    with other_client(old) as run:
        for found, (table, name, kind, value) in THEIRS.items():
            if "://" not in old:
                run(f"ALTER TABLE {table} ADD {spelt(name)} {kind}")
            run(f"MATCH {found} SET x.{spelt(name)} = {value}")
    counts = theirs()
    assert all(counts)
    assert ask(old, "bottlenecks") == busiest
    assert_whole(old)
    dumped = json.loads(Path("now.json").read_text())
    assert "Narnia" in str(dumped.pop("additions")) and "Narnia" not in str(dumped)

    with open_store(old) as store:
        last = store.run_id("last")
        networks, _ = countries("KR", "JP")
        del networks["upstream-JP-KR"].graph["upstream_of"]
        store.save_networks(dict(zip("ABU", networks.values(), strict=True)))
        store.save_run(run := replace(bgp_run(created="2999"), a="A", b="B", upstream="U"))
        assert store.run("last") == run
        assert [one["country"] for one in store.networks() if one["country"]] == ["KR", "JP"]
        assert rows(store, "MATCH (r:Run) RETURN max(r.netcouple_total_traffic)") == [[42]]
        assert ask(old, "link-traffic")[0][4] == 2
        assert ask(old, "bottlenecks", run=last) == busiest
        assert store.delete_network("A").detached == 0
    assert theirs() == counts


def die_before_the_last_step(address):
    for kind in (LadybugTables, Transaction):
        kind.mark_as_migrated = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
    open_store(address).save_networks({"new": japan()})


@pytest.mark.slow
def test_a_kill_in_mid_migration_leaves_format_1(old, address, tmp_path):
    before = untouched_state(old)
    process = processes.context.Process(target=die_before_the_last_step, args=(address,))
    process.start()
    process.join()
    assert process.exitcode == -signal.SIGKILL
    assert untouched_state(old) == before
    with open_store(old) as store:
        store.save_networks({"new": japan()})
    assert_whole(old)
    assert not list(tmp_path.glob("*draft*"))


@pytest.mark.slow
def test_a_read_only_file_in_a_read_only_folder_can_be_queried(tmp_path):
    for folder in ("locked", "temporary"):
        Path(folder).mkdir()
    older.fill("locked/old.db")
    count = "MATCH (r:Run) RETURN count(r.lambda_c_bound) AS bounds"
    command = shlex.join([*COMMAND, "query", "--cypher", count, "--json", "--db", "locked/old.db"])
    lock = "mount --bind locked locked && mount -o remount,bind,ro locked"
    done = processes.with_private_mounts(lock, f"TMPDIR={tmp_path}/temporary {command}")
    bounds = sum(run["lambda_c_bound"] is not None for run in RELEASED["runs"])
    assert json.loads(done.stdout) == [{"bounds": bounds}], done.stderr
    assert not list(Path("temporary").iterdir())


@pytest.mark.slow
def test_a_later_addition_needs_only_its_line_in_the_schema(file_db, monkeypatch, tmp_path):
    """A field of Run with no column waits in `details`, as lambda_c_bound once did."""
    with monkeypatch.context() as patch:
        patch.setattr(
            model, "_ADDITIONS", [one for one in model._ADDITIONS if "Run ADD km " not in one]
        )
        model.table.cache_clear()
        try:
            open_store(file_db).save_networks(*countries("KR", "JP"))
            open_store(file_db).save_run(bgp_run(km=12.5))
        finally:
            model.table.cache_clear()
    before = snapshot(file_db, tmp_path)
    open_store(file_db).query("RETURN 1", write=True)
    with other_client(file_db) as run:
        assert run("MATCH (r:Run) RETURN r.km") == [[12.5]]
    assert snapshot(file_db, tmp_path) == before


@pytest.mark.slow
def test_a_file_that_cypher_emptied_keeps_its_property_names(file_db):
    store = open_store(file_db)
    store.query("MATCH (n) DETACH DELETE n", write=True)
    store.save_networks(*countries("KR", "JP"))
    assert rows(store, "MATCH (w:Network) RETURN count(w.country)") == [[2]]
    store.save_networks({"operator": operator()})
    assert rows(store, "MATCH ()-[d:DEMAND]->() RETURN count(d)") == [[5]]
