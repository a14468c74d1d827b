"""What users add by Cypher survives runs, dumps and restores."""

import json
import random

import pytest

from netcouple.errors import InputError
from netcouple.store import StoreError, dump, open_store, restore
from tests.interpreter.oracle import whole_graph
from tests.store.samples import fill, korea, make_run, rows

ADDED = """
MATCH (n:Node {key: 'KR:1'}) SET n:Hub, n.tier = 1, n.tags = ['a', ''],
    n.```` = date('2020-01-02');
MATCH (n:Node {key: 'KR:2'}) SET n.tier = 2.5, n.Tier = 1.0 / 0.0;
MATCH ()-[r:COUPLING]->() SET r.cost = 10.0, r.place = 'KINX';
MATCH (r:Run) SET r:Favourite, r.note = 'good';
MATCH (:Node {key: 'KR:1'})-[r:LINK|COUPLING|LOAD|OBSERVED]-() SET r.checked = true;
MATCH (n:Node {key: 'KR:1'}), (m:Node {key: 'KR:2'}), (j:Net_JP)
WITH n, m, j ORDER BY j.key LIMIT 1
CREATE (n)-[:LINK]->(n), (m)-[:LINK {relationship: 'spare'}]->(n), (n)-[:LINK]->(j),
       (n)-[:COUPLING {run: 'mine'}]->(j), (n)-[:AT]->(s:Site:Exchange {name: 'KINX'}),
       (n)-[:AT]->(s), (s)-[:LINK {km: 3}]->(:Node {id: 'mine'}), (), ();
MATCH (n:Node {key: 'KR:3'}) SET n.degree = 706 CREATE (n)-[:DEMAND {amount: 1, position: 0}]->(n);
MATCH (n:Net_JP) CREATE (n)-[:HAS]->(:Twin)-[:HAS]->(:Twin)<-[:HAS]-(:Twin), (:Twin)-[:HAS]->(:Twin)
"""
ONLY_ON_NEO4J = """
CREATE (:Odd {
    at: datetime('2020-06-01T12:00:00.123456789[Asia/Seoul]'), spans: [duration('P1M-2DT0.5S')],
    local: localdatetime('2020-01-01T00:00'), clock: time('23:59:59.999999999-03:30'),
    wall: localtime('01:02'), place: point({latitude: 37.5, longitude: 127, height: 2}),
    flat: point({x: 1, y: 2}), utc: datetime('2020-01-01T00:00Z'), raw: $raw
})
"""


def annotated(db):
    store = open_store(db)
    fill(store)
    store.save_run(make_run(id="r1"))
    store.query(ADDED, write=True)
    return store


def test_additions_go_to_neo4j_and_back(file_db, neo4j_db, tmp_path):
    store, path, back = annotated(file_db), tmp_path / "all.json", tmp_path / "back.db"
    store.save_run(make_run(id="r2"))
    store.query("MATCH (n:Node {key: 'KR:4'}) SET n.load = 0.5 REMOVE n.load_run", write=True)
    assert rows(store, "MATCH (n:Hub)-[:AT]->(s) RETURN n.tags, count(s)") == [[["a", ""], 2]]
    dump(file_db, path)
    assert restore(neo4j_db, path).additions
    # Twins are known by what they are joined to, whatever their order.
    document = json.loads(path.read_text())
    nodes = document["additions"]["nodes"]
    places = random.Random(1).sample(range(len(nodes)), len(nodes))
    nodes[:] = [nodes[place] for place in places]
    for link in document["additions"]["relationships"]:
        link |= {end: places.index(link[end]) for end in ("start", "end")}
    path.write_text(json.dumps(document))
    assert not restore(neo4j_db, path).stored()
    with open_store(neo4j_db) as server:
        assert whole_graph(server) == whole_graph(store)
        server.query(ONLY_ON_NEO4J, {"raw": b"\x00\xff"}, write=True)
        before = whole_graph(server)
        dump(neo4j_db, path)
        restore(back, path)
        dump(back, path)
        assert not restore(back, path).stored()
        server.query("MATCH (n) DETACH DELETE n", write=True)
        restore(neo4j_db, path)
        assert whole_graph(server) == before
        assert rows(server, "MATCH (n:Odd) RETURN n.at.timezone") == [["Asia/Seoul"]]


@pytest.mark.slow
def test_a_changed_value_stays_unless_replaced_and_damage_is_named(file_db, tmp_path):
    store, path = annotated(file_db), tmp_path / "all.json"
    dump(file_db, path)
    store.query(
        "MATCH (n:Hub) SET n.tier = 7; MATCH (n {degree: 706}) SET n.degree = 9", write=True
    )
    assert "Kept 2 values" in restore(file_db, path).notes()[-1]
    restore(file_db, path, replace=True)
    assert rows(store, "MATCH (n:Hub) RETURN n.tier, COUNT { ({degree: 706}) }") == [[1, 1]]
    document = json.loads(path.read_text())
    document["additions"]["relationships"][0]["end"] = -1
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=r"damaged.*lacks an end"):
        restore(file_db, path)


@pytest.mark.slow
def test_a_parallel_link_keeps_its_values_apart_from_ours(file_db):
    graph, store = korea(), open_store(file_db)
    graph.edges["3", "4"]["km"] = 1.0
    store.save_networks({"KR": graph})
    store.query("MATCH (a)-[:LINK {km: 1}]->(b) CREATE (a)-[:LINK {km: 2.0}]->(b)", write=True)
    dump(file_db, "all.json")
    restore("back.db", "all.json")
    assert whole_graph(open_store("back.db")) == whole_graph(store)


def test_neo4js_times_and_points_are_plain_data(neo4j_db):
    shown = {
        "localtime('12:31:14.999999999')": "12:31:14.999999999",
        "time('12:31:14.5-03:30')": "12:31:14.500000-03:30",
        "localdatetime('9999-12-31T23:59:59.999999999')": "9999-12-31T23:59:59.999999999",
        "datetime('2020-06-01T12:00[Asia/Seoul]')": "2020-06-01T12:00:00+09:00",
        "duration('P1M2DT0.000000001S')": "P1M2DT0.000000001S",
        "point({x: 1, y: 2})": [1.0, 2.0],
    }
    with open_store(neo4j_db) as store:
        assert rows(store, f"RETURN {', '.join(shown)}") == [list(shown.values())]
        with pytest.raises(StoreError, match="toString"):
            store.query("RETURN date('+10000-01-01')")
