"""Answers that can be checked on paper, and what is said when there is none."""

import json
import random

import networkx as nx
import numpy as np
import pytest

from netcouple.errors import InputError
from netcouple.interpreter import columns
from netcouple.queries import CypherWarning, query
from netcouple.store import StoreError, open_store, restore
from tests.interpreter.oracle import comparable
from tests.store.samples import make_run, rows
from tests.support import real_data

pytestmark = pytest.mark.filterwarnings("error::netcouple.queries.CypherWarning")


@pytest.fixture(scope="module")
def clique(tmp_path_factory):
    """Large enough that three hops fill many batches, and that its trails cannot be listed."""
    store = open_store(tmp_path_factory.mktemp("clique") / "clique.db")
    store.save_networks({"K": nx.relabel_nodes(nx.complete_graph(24), str)})
    with store.reading():
        yield store


def test_a_pattern_uses_no_relationship_twice(clique):
    trails = 24 * 23 * 22 * 22
    assert trails > 3 * columns.BATCH
    for pattern in ("(a)--()--()--()", "(a)-[*3]-()", "(a)--(b), (b)-[*2]-()"):
        assert rows(clique, f"MATCH {pattern} RETURN count(*), count(DISTINCT a)") == [[trails, 24]]


@pytest.mark.slow
def test_sorting_and_grouping_span_batches(clique):
    text = "UNWIND range(1, 150000) AS i "
    assert rows(clique, text + "RETURN i ORDER BY i % 1000 DESC, i SKIP 149 LIMIT 2") == [
        [149999],
        [998],
    ]
    assert rows(clique, text + "RETURN i % 2, count(DISTINCT i % 10), sum(i)")[0] == [
        1,
        5,
        75000**2,
    ]


@pytest.mark.slow
def test_a_search_stops_once_it_has_its_answer(clique):
    assert len(rows(clique, "MATCH p = ()-[*]-() RETURN p LIMIT 3")) == 3
    assert rows(clique, "MATCH (a) WHERE EXISTS { (a)-[*5..]-() } RETURN count(a)") == [[24]]
    assert rows(clique, "MATCH (a {id: '0'})-[*]-(b) RETURN count(DISTINCT b)") == [[24]]


def test_lists_and_text_count_from_zero(clique):
    text = "RETURN [1, 2, 3][1], substring('abc', 1), -7 / 2, count(*), $list"
    answer = clique.query(text, {"list": np.arange(2)})
    assert (answer.columns[3], answer.rows) == ("count(*)", [[2, "bc", -3, 1, [0, 1]]])


def test_let_and_filter_only_read(clique):
    assert rows(clique, "LET a = 2, b = 3 FILTER a < b RETURN a * b") == [[6]]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("MATCH (n:node) RETURN count(n)", "case-sensitive.*write Node"),
        ("MATCH (n:Node) RETURN max(n.Degree)", "case-sensitive.*write degree"),
        ("MATCH (n:Node) RETURN count(n.degre)", "no property 'degre'.*'degree'"),
        ("MATCH (n:Nodes) RETURN count(n)", "no label or type 'Nodes'"),
        ("MATCH (n:Node) RETURN max(id(n))", "numbers its nodes"),
        ("MATCH (a)-->(b) WHERE a < b RETURN count(*)", "numbers its nodes"),
    ],
)
def test_what_may_differ_or_be_a_slip_is_named(clique, text, said):
    with pytest.warns(CypherWarning, match=said) as caught:
        assert len(rows(clique, text)) == 1
    assert [warning.filename for warning in caught] == [rows.__code__.co_filename]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("RETURN 1 / 0", "by zero"),
        ("RETURN 9223372036854775807 + 1", "overflows"),
        ("RETURN size(range(1, 10000000000000))", "more memory"),
        ("RETURN 'a' =~ '[a-z&&[^b]]'", "list the characters"),
        ("MATCH p = shortestPath((a)-[*]-(b)) RETURN p", "add WHERE a <> b"),
        ("RETURN " + "[" * 5000 + "]" * 5000, "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_a_query_with_no_answer_is_an_error(clique, text, said):
    with pytest.raises((StoreError, InputError), match=said):
        clique.query(text)


@pytest.mark.slow
def test_a_saved_query_loses_no_row_of_a_large_run(file_db):
    """At this size, and not at a quarter of it, Ladybug's own plan gives 226 of the 250."""
    chance = random.Random(1)
    graphs = [nx.relabel_nodes(nx.path_graph(size), str) for size in (18000, 8000)]
    plans = [[(str(chance.randrange(18000)), str(end)) for end in range(250)] for _ in range(20)]
    store = open_store(file_db)
    store.save_networks(dict(zip("AB", graphs, strict=True)))
    store.save_runs([make_run("A", "B", graphs, links=links) for links in plans])
    found = query("links", db=file_db)
    assert sorted(zip(found.a, found.b, strict=True)) == sorted(plans[-1])
    assert store.run("last").links == plans[-1]


@pytest.mark.slow
def test_the_recorded_answers_of_neo4j_on_real_networks(file_db):
    restore(file_db, real_data("cypher/sample.json.gz"))
    store = open_store(file_db)
    lines = real_data("cypher/queries.jsonl").read_text("utf-8").splitlines()
    cases = list(map(json.loads, lines))
    with store.reading():
        answers = [store.query(case["cypher"], case["params"]).rows for case in cases]
    for case, found in zip(cases, answers, strict=True):
        arrange = list if case["ordered"] else sorted
        assert arrange(map(comparable, found)) == arrange(map(comparable, case["rows"])), case
