"""The database file."""

import random
import resource
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from netcouple.store import ConflictError, StoreError, dump, open_store
from netcouple.store.embedded import edits as ladybug_edits
from tests.store.processes import with_private_mounts
from tests.store.samples import fill, fill_with_everything, make_run, rows, same_graph
from tests.support import COMMAND, ROOT, netcouple, netcouple_json


def in_another_program(path, *statements, then="database.close()"):
    script = (
        "import ladybug, os, sys\n"
        "database = ladybug.Database(sys.argv[1], max_db_size=2**30)\n"
        "connection = ladybug.Connection(database)\n"
        f"for text in sys.argv[2:]: connection.execute(text)\n{then}"
    )
    return subprocess.Popen(
        [sys.executable, "-c", script, path, *statements],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    )


def test_a_reader_makes_no_file(file_db, tmp_path):
    with open_store(file_db) as store:
        assert store.networks() == store.runs() == store.studies() == []
        assert rows(store, "MATCH (n:Node) RETURN n.id") == []
    assert list(tmp_path.iterdir()) == []


def test_what_is_no_database_is_named_and_left_alone(tmp_path):
    Path("notes.txt").write_text("1 2\n")
    with pytest.raises(StoreError, match=r"notes\.txt is not a netcouple database"):
        open_store("notes.txt")
    with pytest.raises(StoreError, match="not a regular file"):
        open_store(tmp_path)
    with pytest.raises(StoreError, match="folder does not exist"):
        fill(open_store("absent/new.db"))
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("share", [0.0001, 0.5])
def test_a_file_cut_short_is_one_line(file_db, share):
    fill(open_store(file_db))
    whole = Path(file_db).read_bytes()
    Path(file_db).write_bytes(whole[: int(share * len(whole))])
    (line,) = netcouple("show", "KR", "--db", file_db, status=1).stderr.splitlines()
    assert "damaged" in line


def test_an_empty_file_a_link_and_permissions_survive(file_db):
    Path(file_db).touch(mode=0o640)
    Path("it's a [link]*.db").symlink_to(file_db)
    fill(open_store("it's a [link]*.db"))
    assert Path("it's a [link]*.db").is_symlink()
    assert Path(file_db).stat().st_mode & 0o777 == 0o640
    shutil.copy(file_db, "moved [1].db")
    open_store("moved [1].db").save_run(make_run())
    assert len(open_store("moved [1].db").runs()) == 1


@pytest.mark.slow
def test_another_programs_tables_are_kept_or_refused(file_db):
    in_another_program(file_db, "CREATE NODE TABLE Pet (name STRING PRIMARY KEY)").communicate()
    assert open_store(file_db).networks() == []
    fill(open_store(file_db))
    assert rows(open_store(file_db), "MATCH (p:Pet) RETURN count(p)") == [[0]]

    in_another_program("theirs.db", "CREATE NODE TABLE run (name STRING PRIMARY KEY)").communicate()
    with pytest.raises(ConflictError, match="table run that is not netcouple's"):
        fill(open_store("theirs.db"))


@pytest.mark.slow
def test_another_programs_unfinished_work_is_not_lost(file_db):
    store = open_store(file_db)
    fill(store)
    hold = "print(flush=True); sys.stdin.read(); os._exit(0)"
    with in_another_program(file_db, "CREATE (:Run {id: 'theirs'})", then=hold) as other:
        other.stdout.readline()
        with pytest.raises(StoreError, match="another program"):
            store.save_run(make_run())
    store.save_run(make_run())
    assert rows(store, "MATCH (r:Run) RETURN count(r)") == [[2]]


@pytest.mark.slow
def test_it_works_in_a_small_address_space(file_db):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    fill_with_everything(open_store(file_db))
    dump(file_db, "all.json")
    netcouple("restore", "all.json", preexec_fn=limit)
    assert netcouple_json("show", "last", preexec_fn=limit)["run"] == "r0000000b"


@pytest.mark.slow
def test_any_series_of_changes_leaves_the_rest_intact(file_db, monkeypatch):
    """Ladybug's users have reported deletes that blank the strings of other rows."""
    monkeypatch.setattr(ladybug_edits, "MANY_LINKS", 2500)
    chance = random.Random(1)
    store = open_store(file_db)
    graphs, runs = {}, []
    for step in range(16):
        name = chance.choice("ABCD")
        if step % 3 == 2 and graphs:
            names = chance.choices(sorted(graphs), k=2)
            runs.append(make_run(*names, [graphs[name] for name in names], scale=step))
            store.save_run(runs[-1])
            continue
        runs = [run for run in runs if name not in (run.a, run.b)]
        if step % 4 == 1 and graphs.pop(name, None):
            store.delete_network(name)
            continue
        graph = nx.barabasi_albert_graph(chance.choice([20, 500, 1500]), 2, step)
        graphs[name] = graph = nx.relabel_nodes(graph, "a long identifier {}".format)
        nx.set_node_attributes(graph, {node: f"{node} at {step}" for node in graph}, "name")
        kinds = {link: chance.choice(["peer", "sibling"]) for link in graph.edges}
        nx.set_edge_attributes(graph, kinds, "relationship")
        some = {link: chance.random() for link in graph.edges if chance.random() < 0.7}
        nx.set_edge_attributes(graph, some, chance.choice(["delay", "capacity"]))
        store.save_networks({name: graph}, replace=True)
        assert all(same_graph(store.network(name), graph) for name, graph in graphs.items())
        assert [store.run(row["id"]) for row in store.runs()] == runs


@pytest.mark.slow
def test_a_read_only_database_can_be_read_from_a_read_only_install(tmp_path):
    (tmp_path / "locked").mkdir()
    fill_with_everything(open_store("locked/test.db"))
    lock = [
        f"mount --bind {folder} {folder} && mount -o remount,bind,ro {folder}"
        for folder in map(shlex.quote, (str(ROOT), "locked"))
    ]
    commands = (
        "dump all.json --db locked/test.db",
        "restore all.json",
        "delete KR --db locked/test.db",
    )
    done = with_private_mounts(
        " && ".join(lock), " && ".join(f"{shlex.join(COMMAND)} {words}" for words in commands)
    )
    assert done.stderr == "error: cannot write locked/test.db: it is read-only\n"
    assert len(open_store().runs()) == 2
