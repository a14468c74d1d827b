"""After a user's Cypher has spoilt netcouple's own data, a command is right or names the damage."""

import shutil

import networkx as nx
import pytest

from netcouple.store import StoreError, dump, open_store, restore
from tests.store.samples import fill_with_everything, korea, make_run, operator, rows
from tests.support import netcouple

RUN = "MATCH (r:Run {id: 'r0000000b'})"
NODE = "MATCH (n:Node {key: 'KR:2'})"
# A write, what the dump says of it, and what to delete
DAMAGE = [
    (f"{NODE} SET n.id = 'other'", "key, network and id of the node 'KR:2'", "network KR"),
    ("MATCH (n {key: 'KR:4'}) DETACH DELETE n", "delete run r0000000a", "network KR"),
    ("MATCH (w:Network {name: 'KR'}) SET w.attributes = 'x'", "attributes of a", "network KR"),
    (f"{RUN} REMOVE r.created SET r.details = 'x'", "created of a Run is missing", "run r0000000b"),
    (f"{RUN}-[l:LOAD]->({{key: 'KR:2'}}) DELETE l", "no load for the node 'a:2'", "run r0000000b"),
    ("MATCH ()-[c:COUPLING {kept: true}]->() DELETE c", "1 COUPLING where", "run r0000000b"),
    ("MATCH (s:Study) SET s.spec = '['", "spec of a Study", "study sweep"),
]


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "sound.db"
    store = open_store(path)
    fill_with_everything(store)
    store.query(f"{NODE} SET n.name = 'Two'", write=True)
    return path


@pytest.mark.slow
@pytest.mark.parametrize(("write", "said", "damaged"), DAMAGE, ids=range(len(DAMAGE)))
def test_damage_is_named_and_can_be_deleted(sound, file_db, write, said, damaged):
    store = open_store(shutil.copy(sound, file_db))
    store.query(write, write=True)
    with pytest.raises(StoreError, match=said):
        dump(file_db, "all.json")
    assert "JP" in netcouple("list", "--db", file_db).stdout
    netcouple("delete", *damaged.split(), "--db", file_db)
    assert "JP" in dump(file_db, "all.json").networks


def test_nodes_without_their_network_are_not_dropped_in_silence(sound, file_db):
    store = open_store(shutil.copy(sound, file_db))
    store.query("MATCH (w:Network {name: 'KR'}) DELETE w", write=True)
    for command in (
        lambda: dump(file_db, "all.json"),
        lambda: store.save_networks({"KR": korea()}),
    ):
        with pytest.raises(StoreError, match=r"without their Network.*'KR' DETACH DELETE"):
            command()


def test_neo4j_takes_any_type_and_may_lose_its_schema_node(neo4j_db, file_db):
    with open_store(neo4j_db) as store:
        store.save_networks({"KR": operator(), "JP": nx.path_graph("xyz")})
        store.save_run(make_run(id="r0000000b"))
        store.query(
            f"{NODE} SET n.degree = 'many'; {RUN} SET r.c_max = 'high';"
            "MATCH (s:NetcoupleSchema) DELETE s",
            write=True,
        )
        netcouple("show", "KR", "--db", neo4j_db)
        assert "c_max of a Run" in netcouple("show", "last", "--db", neo4j_db, status=1).stderr
        store.delete_run("last")
        assert len(store.network("KR").graph["circuits"]) == 5
    dump(neo4j_db, "all.json")
    restore(file_db, "all.json")
    assert rows(open_store(file_db), f"{NODE} RETURN n.degree, n.user_degree") == [[2, "many"]]


@pytest.mark.slow
def test_a_run_is_not_rebuilt_on_other_links_than_it_had(file_db):
    store, graphs = open_store(file_db), {name: nx.cycle_graph("wxyz") for name in "AB"}
    store.save_networks(graphs)
    netcouple("optimize", "A", "B", "--links", "1", "--method", "rd", "--db", file_db)
    export = ("export", "last", "-o", "run.graphml", "--db")
    store.query("MATCH (n:Node) SET n.name = 'renamed'", write=True)
    netcouple(*export, file_db)
    store.query("MATCH ({key: 'A:w'})-[l:LINK]->({key: 'A:x'}) DELETE l", write=True)
    dump(file_db, "all.json")
    restore("back.db", "all.json")
    for db in (file_db, "back.db"):
        assert "changed the nodes or links of A" in netcouple(*export, db, status=1).stderr
    assert "keeps the changes that Cypher made" in store.save_networks(graphs).remarks[0]
    netcouple("evaluate", "A", "B", "--coupling", "last", "--db", file_db)
    netcouple(*export, file_db)
