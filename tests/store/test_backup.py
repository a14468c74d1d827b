import gzip
import json
from pathlib import Path

import networkx as nx
import pytest

from netcouple.errors import InputError
from netcouple.store import ConflictError, StoreError, dump, open_store, restore, save_or_rescue
from tests.importers.web import whole
from tests.store.samples import fill, fill_with_everything, korea, make_run, same_graph, snapshot
from tests.support import netcouple

# Every later release must restore this file as it is.
SCHEMA_1 = Path(__file__).with_name("schema-1-dump.json")


def test_everything_goes_to_neo4j_and_back(file_db, neo4j_db, tmp_path):
    with open_store(file_db) as store:
        fill_with_everything(store)
        runs = [store.run(row["id"]) for row in store.runs()]
    dump(file_db, "there.json.gz")
    restored = restore(neo4j_db, "there.json.gz")
    assert restored.stored() == "2 networks, 2 observed links, 2 runs, 1 study, 2 trials"
    dump(neo4j_db, "back.json")
    restore("again.db", "back.json")
    assert gzip.decompress(Path("there.json.gz").read_bytes()) == Path("back.json").read_bytes()
    assert snapshot("again.db", tmp_path) == snapshot(file_db, tmp_path)
    assert [open_store("again.db").run(run.id) for run in runs] == runs
    assert restore(neo4j_db, "back.json").stored() == ""


@pytest.mark.slow
def test_the_schema_1_dump_restores(store, db):
    restore(db, SCHEMA_1)
    assert same_graph(store.network("KR"), korea())
    assert store.observed("KR", "JP") == [("1", "x"), ("3", "z")]
    run = store.run("last")
    assert (run.id, run.links, run.kept) == ("r0000000b", [("4", "x"), ("1", "z")], [("1", "z")])
    assert (run.loads["b:y"], run.capacities["b:y"], run.options["gamma"]) == (0.5, 15.5, 1.5)
    assert run.analyses == {"simulation": {"lambda_c_simulated": 2.2}}
    assert [trial["lambda_c"] for trial in store.trials("sweep")] == [3.0, 5.0]


@pytest.mark.slow
def test_a_conflict_restores_nothing_without_replace(store, db, tmp_path):
    store.save_study("sweep", {"another": "spec"})
    store.save_networks({"mine": korea()})
    before = snapshot(db, tmp_path)
    with pytest.raises(ConflictError, match=r"different study.*--replace"):
        restore(db, SCHEMA_1)
    assert snapshot(db, tmp_path) == before
    assert "Replaced study sweep." in restore(db, SCHEMA_1, replace=True).notes()
    assert [network["name"] for network in store.networks()] == ["JP", "KR", "mine"]
    assert store.study("sweep")["trials"] == 2


@pytest.mark.slow
def test_a_dump_restores_from_a_url_whose_password_is_not_shown(server, file_db):
    server.answers = [whole(SCHEMA_1.read_bytes())] * 2 + [whole(b"<html>")]
    url = server.url.replace("://", "://me:hunter2@")
    assert "2 runs" in netcouple("restore", url, "--db", file_db).stdout
    assert netcouple("restore", url, "--db", file_db).stdout == f"Nothing new in {server.url}.\n"
    refusal = netcouple("restore", url + ".2", "--db", file_db, status=1).stderr
    assert f"{server.url}.2" in refusal and "hunter2" not in refusal


def first_network(**values):
    return edited(lambda file: file["networks"][0].update(values))


def first_run(**values):
    return edited(lambda file: file["runs"][0].update(values))


def edited(change):
    document = json.loads(SCHEMA_1.read_text())
    change(document)
    return json.dumps(document).encode()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "not a netcouple dump"),
        (lambda: b'{"nodes": []}', "not a netcouple dump"),
        (lambda: b"LBUG....", "it is a database"),
        (lambda: SCHEMA_1.read_bytes()[:-50], "cut short"),
        (lambda: gzip.compress(SCHEMA_1.read_bytes())[:-20], "cut short"),
        (lambda: edited(lambda file: file.update(version=99)), "version 99.*upgrade"),
        (lambda: edited(lambda file: file.pop("runs")), "'runs' is missing"),
        (lambda: edited(lambda file: file["networks"][0]["nodes"].pop()), "unknown node"),
        (lambda: edited(lambda file: file["runs"][0].update(loads=[1])), "damaged"),
        (lambda: edited(lambda file: file["runs"][0].update(a="absent")), "no network 'absent'"),
        (lambda: first_network(attributes={"users": {"x": "many"}}), "not numbers by node"),
        (lambda: first_network(attributes={"users": {"absent": 1}}), "not numbers by node"),
        (lambda: first_network(attributes=[1]), "damaged"),
        (lambda: first_network(link_attributes={"bw": [1]}), "one value for each link"),
        (lambda: first_network(link_attributes={"bw": [1, "fast"]}), "not numbers by link"),
        (lambda: first_network(upstream_of="KR"), "list of other networks"),
        (lambda: first_network(upstream_of=["KR", "TH"]), "no network 'TH'"),
        (lambda: first_run(weights={"a:1": "many"}), "wrong type"),
        (lambda: first_run(demands=[["a:1", "b:x"]]), "damaged"),
        (lambda: first_run(upstream="absent"), "no network 'absent'"),
        (lambda: first_run(detour="far"), "detour cannot be 'far'"),
        (lambda: edited(lambda file: file["observed"].append([1])), "not an observed link"),
    ],
)
def test_a_bad_file_stores_nothing(file_db, make, message):
    Path("bad.json").write_bytes(make())
    with pytest.raises(InputError, match=message):
        restore(file_db, "bad.json")
    assert not Path(file_db).exists()


@pytest.mark.slow
def test_a_dump_never_overwrites_a_database_or_a_good_dump_with_nothing(file_db):
    fill(open_store(file_db))
    with pytest.raises(InputError, match="would overwrite"):
        dump(file_db, file_db)
    dump(file_db, "good.json")
    with pytest.raises(StoreError, match="there is no database"):
        dump("mistyped.db", "good.json")
    assert restore("other.db", "good.json").networks == ["JP", "KR"]


@pytest.mark.slow
def test_a_run_whose_network_was_replaced_is_rescued_with_the_old_network(file_db, tmp_path):
    store = open_store(file_db)
    fill(store)
    graphs = [store.network(name) for name in ("KR", "JP")]
    save_or_rescue(file_db, [make_run()], graphs)
    assert len(store.runs()) == 1
    store.save_networks({"JP": nx.cycle_graph("xyz")}, replace=True)
    run = make_run()
    with pytest.raises(StoreError, match=rf"'JP' was replaced.*restore .*rescue-{run.id}\.json"):
        save_or_rescue(file_db, [run], graphs)
    (rescue,) = tmp_path.glob("netcouple-rescue-*")
    with pytest.raises(ConflictError):
        restore(file_db, rescue)
    restore("other.db", rescue)
    assert open_store("other.db").run("last") == run


@pytest.mark.slow
def test_a_network_edited_by_cypher_still_matches_its_own_dump(file_db):
    store = open_store(file_db)
    fill(store)
    store.query("MATCH (n:Node {key: 'KR:2'}) SET n.name = 'Two'", write=True)
    dump(file_db, "edited.json")
    assert restore(file_db, "edited.json").unchanged == ["JP", "KR"]
