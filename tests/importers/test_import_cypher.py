"""`import cypher`, and the logins of `--from`."""

import re
import shlex
from pathlib import Path

import pytest

from netcouple.store import open_store
from netcouple.workflows.source_database import source_database
from netcouple_importers import limits
from netcouple_importers.graphs.query_rows import read_query_rows
from tests.database_fixtures import neo4j_session
from tests.importers.files import cases, links, refusal, write
from tests.support import ROOT, netcouple, netcouple_json

ENDS = ["source", "target"]
PATH = "UNWIND [1, 2, 3] AS i RETURN i AS source, i + 1 AS target"


def network(columns, *rows, largest_component=False):
    return read_query_rows(columns, iter(rows), "a query", largest_component)


def test_rows_give_links_names_relationships_and_attributes():
    graph = network(
        ["since", "target", "source", "relationship", "source_name", "target_users"],
        [1999, 2, 1, "transit", "One", 20.5],
        [2005, "x ", 2, None, None, None],
        [2005, 2, "x ", None, "Ex", 20.5],
        [2010, 9, 9, "peer", None, None],
    )
    assert dict(graph.nodes(data=True)) == {
        "1": {"name": "One"},
        "2": {"users": 20.5},
        "x ": {"name": "Ex"},
    }
    assert list(graph.edges(data=True)) == [
        ("1", "2", {"relationship": "transit", "provider": "1", "since": 1999}),
        ("2", "x ", {"since": 2005}),
    ]
    assert graph.graph["notes"] == [
        "the query: dropped 1 self-loop",
        "the query: kept 2 parallel circuits on 1 link, such as '2' to 'x '",
        "the query: kept the nodes' 'users' (1 of 3); the links' 'since'",
    ]


def test_rows_give_coordinates_and_an_undirected_match_doubles_no_capacity():
    columns = [*ENDS, "capacity", "kind", "source_lat", "source_lon"]
    rows = [[1, 2, 10, "x", 50, 4.5], [2, 1, 10, "x", 51, 5.5]]
    graph = network(columns, *rows, [2, 3, 5, "x", 51, 5.5], [3, 2, 5, "x", None, None])
    assert list(graph.edges.data()) == [("1", "2", {"capacity": 10}), ("2", "3", {"capacity": 5})]
    assert graph.nodes["2"] == {"latitude": 51, "longitude": 5.5}
    assert "the query: kept the circuits' 'kind' as text" in graph.graph["notes"]


def test_other_components():
    rows = [1, 2], [2, 3], [8, 9]
    assert "not connected" in network(ENDS, *rows).graph["notes"][0]
    assert links(network(ENDS, *rows, largest_component=True)) == "1-2 2-3"


@cases(
    {
        "other columns": ([["a.id", "b.id"]], "must return the columns source and target"),
        "no rows": ([ENDS], "returns no links"),
        "null": ([ENDS, [1, 2], [2, None]], "row 2: its target is null"),
        "a node": ([ENDS, [{"labels": []}, 2]], "row 1: its source is neither text nor a number"),
        "true": ([ENDS, [True, 2]], "neither text nor a number"),
        "empty": ([ENDS, ["", 2]], "id is empty"),
        "two types": ([ENDS, [1, 2], ["1", 3]], "row 2: the id '1' comes both as text and"),
        "a type": ([[*ENDS, "relationship"], [1, 2, "FIBRE"]], "'FIBRE' is none of 'transit'"),
        "transit both ways": (
            [[*ENDS, "relationship"], [1, 2, "transit"], [2, 1, "transit"]],
            "row 2: the link from '2' to '1' had another relationship or provider",
        ),
        "two names": ([[*ENDS, "source_name"], [1, 2, "x"], [1, 3, "y"]], "are the ids unique?"),
        "text": ([[*ENDS, "source_users"], [1, 2, "many"]], "source_users is not a finite number"),
    }
)
def test_faults_in_rows(content, expected):
    assert expected in refusal(network, *content)


def test_rows_are_refused_as_they_arrive(monkeypatch):
    monkeypatch.setattr(limits, "LINKS", 5)
    rows = ([number, number + 1] for number in range(100))
    assert "past the limit of 5 rows" in refusal(read_query_rows, ENDS, rows, "", False)
    assert next(rows) == [6, 7]


@pytest.mark.slow
def test_a_query_on_the_same_database(db):
    netcouple("import", "file", write("1 2\n2 3\n3 4\n"), "--name", "whole", "--db", db)
    query = (
        "MATCH (a:Node)-[:LINK]->(b:Node) WHERE b.id <> '4'\n"
        "RETURN a.id AS source, b.id AS target, a.degree AS source_ports, b.degree AS target_ports"
    )
    command = ("import", "cypher", "--name", "part", "--query", "-", "--db", db)
    assert netcouple_json(*command, input=query)["networks"] == [
        {"name": "part", "nodes": 3, "edges": 2}
    ]
    for writes in ("CREATE (:Node {key: 'x'})", "MATCH (n:Node) SET n.name = 'x'"):
        refused = netcouple(*command, input=f"{writes} RETURN 1 AS source, 2 AS target", status=1)
        assert "only reads" in refused.stderr and "--write" not in refused.stderr
    refused = netcouple(*command, input="RETURN $x AS source, 2 AS target", status=1)
    assert "takes no $parameters" in refused.stderr
    with open_store(db) as store:
        graph = store.network("part")
        assert store.query("MATCH (n:Node) WHERE n.name <> 'x' RETURN count(n)").rows == [[7]]
    assert links(graph) == "1-2 2-3" and graph.graph["source"] == f"Cypher query on {db}: {query}"
    assert dict(graph.nodes(data="ports")) == {"1": 1, "2": 2, "3": 2}


@pytest.mark.parametrize("source", ["absent.db", "admin:secret@host", "http://me:secret@host"])
def test_a_source_that_is_no_database(source):
    command = ("import", "cypher", "--name", "x", "--query", PATH, "--from", source)
    done = netcouple(*command, status=2)
    assert "bolt://" in done.stderr and "secret" not in done.stderr
    assert not list(Path().iterdir())


def test_another_database_is_only_read_and_its_password_is_kept_nowhere(neo4j_db, neo4j_server):
    password = neo4j_server.password
    command = ("import", "cypher", "--name", "path", "--query", PATH, "--from")
    with_login = neo4j_db.replace("://", f"://neo4j:{password}@")
    wrong = {"NEO4J_PASSWORD": "another one"}
    printed = [
        netcouple(*command, with_login, env=wrong),
        netcouple(*command, neo4j_db, env=wrong | {"NETCOUPLE_FROM_PASSWORD": password}),
        netcouple(*command, neo4j_db, "--json"),
        netcouple(*command, with_login.replace("@", "x@"), status=1),
    ]
    assert "NETCOUPLE_FROM_PASSWORD" in printed[-1].stderr
    assert not any(password in done.stdout + done.stderr for done in printed)
    assert not any(password.encode() in path.read_bytes() for path in Path().iterdir())
    with open_store() as store:
        assert store.network("path").graph["source"] == f"Cypher query on {neo4j_db}: {PATH}"
    with neo4j_session(neo4j_server) as session:
        assert session.run("MATCH (n) RETURN count(n)").value() == [0]


@pytest.mark.parametrize(
    ("source", "target", "variables", "expected"),
    [
        ("bolt://localhost:1", "x.db", {}, ("ours", "secret", "graph")),
        ("neo4j://localhost:1", "bolt://127.0.0.1:1", {}, ("ours", "secret", "graph")),
        ("bolt://localhost:1", "bolt://localhost:2", {}, ("neo4j", None, None)),
        ("bolt://localhost:1", "x.db", {"NEO4J_URI": "bolt://localhost:2"}, ("neo4j", None, None)),
        ("bolt://me:p%40ss@localhost:1", "bolt://localhost:2", {}, ("me", "p@ss", None)),
        (
            "bolt://me@localhost:1",
            "bolt://localhost:2",
            {"NETCOUPLE_FROM_PASSWORD": "theirs", "NETCOUPLE_FROM_DATABASE": "iyp"},
            ("me", "theirs", "iyp"),
        ),
    ],
)
def test_a_login_goes_only_to_its_own_server(source, target, variables, expected, monkeypatch):
    ours = {"NEO4J_USERNAME": "ours", "NEO4J_PASSWORD": "secret", "NEO4J_DATABASE": "graph"}
    for name, value in (ours | variables).items():
        monkeypatch.setenv(name, value)
    with source_database(source, target) as server:
        assert (server.username, server.password, server.database) == expected


def test_the_docs_join_loads_back(neo4j_db, neo4j_server, monkeypatch):
    monkeypatch.setenv("NEO4J_URI", neo4j_db)
    page = (ROOT / "docs/import-graph.md").read_text(encoding="utf-8")
    create, imports, join, export, write_back = re.findall(r"```\w+\n(.*?)```", page, re.S)[:5]

    def run(script):
        return [netcouple_json(*shlex.split(line)) for line in script.split("netcouple ")[1:]][-1]

    with neo4j_session(neo4j_server) as session:
        session.run(create).consume()
        run(imports)
        with open_store() as store:
            loads = {node["name"]: node["load"] for node in store.run_graph("last").nodes.values()}
        # The best link joins two ends, and makes one path of six routers.
        assert sorted(loads.values()) == [0, 0, 8, 8, 12, 12]
        assert dict(session.run(join).values()) == loads
        on_routers = "MATCH (r:Router) RETURN r.city, r.load"
        session.run(write_back, loads=run(export)).consume()
        assert dict(session.run(on_routers).values()) == loads
        session.run("MATCH (r:Router) REMOVE r.load").consume()
        setting = join.partition("RETURN")[0] + "SET router.load = n.load"
        netcouple("query", "--write", "--cypher", setting)
        assert dict(session.run(on_routers).values()) == loads
