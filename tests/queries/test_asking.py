import networkx as nx
import pytest

from netcouple.errors import NetcoupleError
from netcouple.queries import load_network, load_run, query
from tests import plain
from tests.queries.sample import NETWORKS, RUNS


def test_cypher_gives_a_data_frame(sample_db):
    cypher = """MATCH (n:Node {network: $network, netcouple: true})
                RETURN n.id AS id, n.degree AS degree"""
    frame = query(cypher, {"network": "north"}, db=sample_db)
    assert dict(zip(frame.id, frame.degree, strict=True)) == dict(NETWORKS["north"].degree)
    empty = query(cypher, {"network": "none"}, db=sample_db)
    assert empty.empty and list(empty.columns) == ["id", "degree"]


def test_cypher_is_read_only_by_default(sample_db):
    with pytest.raises(NetcoupleError, match="write"):
        query("MATCH (n:Node) SET n.degree = 0", db=sample_db)
    assert query("MATCH (n:Node {degree: 0}) RETURN n.id", db=sample_db).empty


def test_a_stored_network_is_a_networkx_graph(sample_db):
    graph = load_network("north", sample_db)
    assert nx.utils.edges_equal(graph.edges, NETWORKS["north"].edges)
    assert graph.nodes["4"]["name"] == 'Séoul, "IX"'


def test_a_stored_run_is_a_networkx_graph(sample_db):
    run = RUNS["planned"]
    graph = load_run(db=sample_db)
    expected = plain.joined(NETWORKS[run.a], NETWORKS[run.b], run.links)
    assert nx.utils.edges_equal(graph.edges, expected.edges)
    assert dict(graph.nodes(data="load")) == run.loads


def test_py2neo_reads_a_run(sample_neo4j, neo4j_server):
    from py2neo import Graph

    graph = Graph(sample_neo4j, auth=(neo4j_server.username, neo4j_server.password))
    try:
        run = graph.nodes.match("Run", netcouple=True).order_by("_.created DESC").first()
        links = graph.run(
            "MATCH (a:Node {netcouple: true})-[:COUPLING {run: $run}]->(b) RETURN a.id, b.id",
            run=run["id"],
        ).to_table()
    finally:
        graph.service.connector.close()
    assert (run["id"], run["c_max"]) == ("planned", RUNS["planned"].c_max)
    assert sorted(links) == sorted(RUNS["planned"].links)
