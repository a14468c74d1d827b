from pathlib import Path

import pytest

from netcouple.store import ConflictError, StoreError, open_store, restore
from netcouple.store.neo4j import transaction as neo4j_transaction
from tests.store.older import other_client
from tests.store.samples import fill, japan, korea, make_run, rows, same_graph
from tests.support import netcouple

THEIRS = """
CREATE (n:Node {key: 'theirs', network: 'KR', id: '1', load: 1.5})
CREATE (m:Node {key: 'theirs too', network: 'JP', id: 'x'})
CREATE (r:Run {id: 'their run', a: 'KR', b: 'JP', created: '9999'})
CREATE (:Network {name: 'their network'}), (:Study {name: 'their study'})
CREATE (n)-[:LINK]->(m), (n)-[:OBSERVED]->(m), (n)-[:COUPLING {run: 'r1', position: 0}]->(m)
CREATE (r)-[:LOAD {value: 1.0}]->(n)
"""


def everything(store):
    found = rows(store, "MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN n, r, m")
    return sorted(str(row) for row in found if "NetcoupleSchema" not in str(row))


def come_and_go(store):
    fill(store)
    run = make_run(id="r1")
    store.save_run(run)
    assert [row["name"] for row in store.networks()] == ["JP", "KR"]
    assert (store.studies(), store.run("last")) == ([], run)
    assert same_graph(store.network("KR"), korea())
    assert len(store.observed("KR", "JP")) == 2
    store.save_networks({"KR": japan()}, replace=True)
    store.delete_network("KR")
    store.delete_network("JP")


@pytest.mark.slow
def test_their_nodes_under_our_labels_are_neither_seen_nor_touched(store):
    store.query(THEIRS, write=True)
    before = everything(store)
    come_and_go(store)
    assert everything(store) == before


def test_copies_of_our_nodes_are_not_ours_on_neo4j(neo4j_db):
    with open_store(neo4j_db) as store:
        copies = (
            "UNWIND [1, 2] AS twice CREATE (:Run {id: 'r1', netcouple: true}), "
            "(:Network {name: 'KR', netcouple: true}), "
            "(:Node:Net_KR {key: 'KR:1', network: 'KR', id: '1', netcouple: true})"
        )
        store.query(copies, write=True)
        before = everything(store)
        come_and_go(store)
        assert everything(store) == before


@pytest.mark.parametrize("at_once", [1000, 0], ids=["in one transaction", "in batches"])
def test_our_nodes_that_carry_their_data_stay_on_neo4j(neo4j_db, at_once, monkeypatch):
    monkeypatch.setattr(neo4j_transaction, "AT_ONCE", at_once)
    with open_store(neo4j_db) as store:
        fill(store)
        store.save_run(make_run())
        store.query(
            "MATCH (n:Node {key: 'KR:1'}) CREATE (:Person)-[:WATCHES]->(n);"
            "MATCH (n:Node {key: 'KR:2'}) SET n.rank = 0.5;"
            "MATCH (n:Node {key: 'KR:3'}) CREATE (n)-[:LINK]->(:Node {id: 'theirs'});"
            "MATCH (r:Run) SET r:Favourite",
            write=True,
        )
        assert "Kept 4 nodes" in store.delete_network("KR").notes()[-1]
        assert rows(store, "MATCH (:Person)-->(n:Detached) RETURN n.id") == [["1"]]
        assert rows(store, "MATCH (n:Detached {id: '2'}) RETURN n.rank") == [[0.5]]
        assert rows(store, "MATCH (:Detached)-[r]-() RETURN count(r)") == [[2]]
        assert rows(store, "MATCH (n:Node {network: 'KR'}) RETURN count(n)") == [[0]]
        assert fill(store).networks == ["KR"]


ANNOTATIONS = {
    "rank": "ALTER TABLE Node ADD rank DOUBLE; MATCH (n:Node {id: '2'}) SET n.rank = 0.5",
    "WATCHES": "CREATE NODE TABLE Person (name STRING PRIMARY KEY);"
    "CREATE REL TABLE WATCHES (FROM Person TO Node);"
    "MATCH (n:Node {id: '2'}) CREATE (:Person {name: 'p'})-[:WATCHES]->(n)",
    "label Hub": "MATCH (n:Node {id: '2'}) SET n:Hub",
    "property tags": "MATCH (n:Node {id: '2'}) SET n.tags = ['x']",
    "a LINK": "MATCH (n:Node {id: '2'}) CREATE (n)-[:LINK]->(:Node {key: 'k', netcouple: false})",
    "a LOAD": "MATCH (n:Node {id: '2'}) CREATE (n)-[:LOAD]->(:Site)",
}


@pytest.mark.slow
def test_the_file_refuses_to_delete_their_data(file_db):
    store = open_store(file_db)
    fill(store)
    filled = Path(file_db).read_bytes()
    for named, annotate in ANNOTATIONS.items():
        Path(file_db).write_bytes(filled)
        store.query(annotate, write=True)
        before = Path(file_db).read_bytes()
        with pytest.raises(ConflictError, match=f"{named}.*not netcouple's"):
            store.delete_network("KR")
        assert Path(file_db).read_bytes() == before
    Path(file_db).write_bytes(filled)
    store.query(";".join(ANNOTATIONS.values()), write=True)
    store.delete_network("JP")
    assert fill(store).networks == ["JP"]


def test_a_dump_of_a_shared_server_leaves_out_other_applications(neo4j_db, file_db):
    with other_client(neo4j_db) as run, open_store(neo4j_db) as store:
        run("CREATE (:Person {name: 'a'})-[:PAYS]->(:Person {name: 'b'})-[:LINK]->(:Node)")
        mine = "CREATE (:Note)-[:ABOUT]->(), (:$($label)), (:Person {name: 'mine'})"
        store.query(mine, {"label": "a`\\u0060"}, write=True)
        fill(store)
        run("MATCH (p:Person {name: 'a'}), (n:Node {key: 'KR:1'}) CREATE (p)-[:WATCHES]->(n)")
    said = netcouple("dump", "ours.json", "--db", neo4j_db).stderr
    assert "Left out 3 nodes" in said and "(Node, Person)" in said
    restore(file_db, "ours.json")
    added = "MATCH (n)-[r]->() WHERE n.netcouple IS NULL RETURN type(r), n.name ORDER BY n.name"
    assert rows(open_store(file_db), added) == [["WATCHES", "a"], ["ABOUT", None]]
    assert not netcouple("dump", "all.json", "--everything", "--db", neo4j_db).stderr
    assert restore(file_db, "all.json").additions == 5


@pytest.mark.slow
def test_the_file_keeps_their_row_that_has_a_key_we_need(file_db):
    with open_store(file_db) as store:
        store.query("CREATE (:Node {key: 'KR:1', name: 'theirs'})", write=True)
        with pytest.raises(StoreError, match="KR:1"):
            fill(store)
        assert rows(store, "MATCH (n:Node) RETURN n.name") == [["theirs"]]
