"""What Ladybug still runs itself: its commands, and queries in its own dialect."""

import os
import signal
import threading
import time
from contextlib import suppress
from datetime import date
from pathlib import Path

import psutil
import pytest

from netcouple.errors import InputError
from netcouple.queries import CypherWarning
from netcouple.store import StoreError, cypher
from netcouple.store.embedded.dialect.hops import one_hop_at_a_time
from netcouple.store.embedded.dialect.plans import is_faulty
from netcouple.store.store import open_engine
from tests.interpreter.test_against_neo4j import store_statements
from tests.store.samples import rows
from tests.support import netcouple

ENDLESS = """
UNWIND range(1, 30000) AS a UNWIND range(1, 30000) AS b UNWIND range(1, 30000) AS c
WITH a, b, c WHERE a + b < -c CREATE (:Run {id: lcase('never')})
"""
ACROSS = "(x:Node)-[:LINK]->(a:Node)-[:COUPLING {run: 'r1'}]->(b:Node)-[:LINK]->(y:Node)"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "answer", "said"),
    [
        ("MATCH (n:Run {id: 'r1'}) RETURN label(n), [7, 8][1]", ["Run", 7], "label.*count from 1"),
        ("MATCH (n:Node {network: 'A', id: 1}) RETURN n.key", ["A:1"], "write '1'"),
        ("MATCH (n) WHERE labels(n) = 'Study' RETURN n.name", ["sweep"], "IN labels"),
        ("MATCH (n:Run:Study) RETURN count(*)", [5], r"\(:A\|B\)"),
        ("RETURN 'abc'[1]", ["a"], "cannot take STRING"),
        ("CALL show_tables() WHERE name = 'LINK' RETURN type", ["REL"], "procedure"),
        (
            "MATCH ({key: 'A:1'})-[e:LINK* SHORTEST 1..3]-({key: 'A:3'}) RETURN length(e)",
            [1],
            "SHORTEST.*relationship twice",
        ),
    ],
)
def test_a_query_in_ladybugs_dialect_works_and_warns(embedded, text, answer, said):
    with pytest.warns(CypherWarning, match=said):
        assert rows(embedded, text) == [answer]


@pytest.mark.slow
def test_the_command_line_prints_a_warning_as_a_note(embedded):
    done = netcouple(
        "query", "--cypher", "RETURN list_sum([1, 2]) AS n", "--json", "--db", embedded.location
    )
    assert done.stdout == '[{"n": 3}]\n'
    assert done.stderr.startswith("warning: ") and done.stderr.count("\n") == 1


@pytest.mark.slow
def test_what_neither_runs_is_refused_with_a_rewrite(embedded):
    with pytest.raises(StoreError, match=r"ORDER BY length\(p\) LIMIT k"):
        embedded.query("MATCH p = SHORTEST 2 (a)-->+(b) RETURN p")


@pytest.mark.slow
def test_a_plan_that_loses_rows_is_divided_or_refused(embedded):
    counted = rows(embedded, f"MATCH {ACROSS} RETURN count(*)")
    with pytest.warns(CypherWarning):
        assert rows(embedded, f"MATCH {ACROSS} RETURN cast(count(*), 'INT64')") == counted
    with pytest.raises(InputError, match=r"WITH \* between"):
        embedded.query(f"MATCH p = {ACROSS} RETURN cast(count(p), 'INT64')")


@pytest.mark.slow
def test_no_statement_of_the_store_has_such_a_plan(embedded):
    def plans(tables):
        for name, parameters, writes in store_statements():
            if not writes:
                text = tables.names.in_cypher(cypher.statement(name))
                yield name, tables.connection.execute(f"EXPLAIN {text}", parameters).rows[0][0]
        yield (
            "across",
            tables.connection.execute(f"EXPLAIN MATCH {ACROSS} RETURN count(*)").rows[0][0],
        )

    found = open_engine(embedded.location).read(lambda tables: list(plans(tables)))
    assert [name for name, plan in found if is_faulty(plan)] == ["across"]


def test_hops_are_divided_where_that_keeps_the_meaning():
    text = "MATCH (a)-[r]->(:X {k: ')'})<--(c), p = (c)--(d)--() OPTIONAL MATCH ()--()--() RETURN a"
    assert one_hop_at_a_time(text) == (
        "MATCH (a)-[r]->(_node15:X {k: ')'}) WITH * MATCH (_node15)<--(c) WITH * MATCH  "
        "p = (c)--(d)--() OPTIONAL MATCH ()--()--() RETURN a"
    )
    starred = "MATCH (a)--()--(c) RETURN *"
    assert one_hop_at_a_time(starred) == starred


@pytest.mark.slow
@pytest.mark.filterwarnings("error::netcouple.queries.CypherWarning")
def test_a_script_reads_its_own_changes_and_other_peoples_tables(copy):
    script = """
        CREATE NODE TABLE Site (number SERIAL PRIMARY KEY, opened DATE, tags STRING[]);
        CREATE REL TABLE AT (FROM Node TO Site, FROM Run TO Site, weight DOUBLE);
        CREATE (:Site {tags: ['gone']}), (:Site {opened: $day, tags: ['x', 'y']});
        MATCH (s:Site {number: 0}) DELETE s;
        MATCH (n:Node {key: 'A:1'}), (s:Site) CREATE (n)-[:AT {weight: 2}]->(s);
        MATCH (n:Run {id: 'r1'}), (s:Site) CREATE (n)-[:AT]->(s);
        MATCH (n)-[at:AT]->(s) RETURN n.id, at.weight, s.opened.year, s.tags[0] ORDER BY n.id
    """
    answer = copy.query(script, {"day": date(2020, 1, 2)}, write=True)
    assert answer.rows == [["1", 2.0, 2020, "x"], ["r1", None, 2020, "x"]]


@pytest.mark.slow
@pytest.mark.filterwarnings("error::netcouple.queries.CypherWarning")
def test_a_write_whose_warning_is_an_error_changes_nothing(copy):
    with pytest.raises(CypherWarning, match="own dialect"):
        copy.query("MATCH (n:Node) SET n.degree = list_sum([90, 9])", write=True)
    assert rows(copy, "MATCH (n:Node {degree: 99}) RETURN count(*)") == [[0]]


@pytest.mark.slow
def test_declared_types_convert_a_value_and_the_rest_keeps_neo4js_meaning(copy):
    script = """
        CREATE NODE TABLE Pet (tag UUID DEFAULT gen_random_uuid() PRIMARY KEY, kg FLOAT,
            born TIMESTAMP, at FLOAT[2], home STRUCT(city STRING), age INT64);
        CREATE (:Pet {kg: 1.5, born: datetime('2020-01-02T12:00+09:00'), at: [1, 2.5], age: 0});
        MATCH (p:Pet) SET p.home = {city: 'Seoul'};
        UNWIND [1, 2] AS twice MATCH (p:Pet) SET p.age = p.age + [1, 10][0], p.kg = 2;
        MATCH (p:Pet) RETURN p.kg, p.born.hour, p.at, p.home.city, p.age
    """
    with pytest.warns(CypherWarning, match="declared as|own dialect"):
        assert copy.query(script, write=True).rows == [[2.0, 3, [1.0, 2.5], "Seoul", 2]]
    with pytest.raises(StoreError, match=r"tag takes the default.*statement of its own"):
        copy.query("CREATE (p:Pet) RETURN p.tag", write=True)


@pytest.mark.filterwarnings("error::netcouple.queries.CypherWarning")
def test_a_transaction_in_a_script_keeps_neo4js_meaning(copy):
    script = """
        BEGIN TRANSACTION; CREATE (:Site {n: [7, 8][1]}); COMMIT;
        BEGIN TRANSACTION; CREATE (:Site {n: 0}); ROLLBACK; MATCH (s:Site) RETURN s.n
    """
    assert copy.query(script, write=True).rows == [[8]]
    for unfinished in ("BEGIN TRANSACTION; CREATE (:Site)", "CREATE (:Site); COMMIT"):
        with pytest.raises(InputError, match="COMMIT"):
            copy.query(unfinished, write=True)


def once_the_child_is_busy(act):
    def wait():
        while not (busy := [child for child in psutil.Process().children() if is_busy(child)]):
            time.sleep(0.05)
        children.extend(busy)
        act(busy[0])

    def is_busy(child):
        with suppress(psutil.Error):
            return "child.serve()" in child.cmdline()[-1] and child.cpu_times().user > 0.7

    children = []
    threading.Thread(target=wait, daemon=True).start()
    return children


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["crash", "Ctrl-C"])
def test_a_crash_or_ctrl_c_ends_only_the_query_and_changes_nothing(copy, ending, tmp_path):
    before = Path(copy.location).read_bytes()
    if ending == "crash":
        children = once_the_child_is_busy(lambda child: child.send_signal(signal.SIGKILL))
        expected = pytest.raises(StoreError, match=r"crashed.*nothing was changed")
    else:
        children = once_the_child_is_busy(lambda _: os.kill(os.getpid(), signal.SIGINT))
        expected = pytest.raises(KeyboardInterrupt)
    script = f"MATCH (n:Node) DETACH DELETE n; {ENDLESS}"
    with expected:
        copy.query(script, write=True)
    assert not children[0].is_running()
    assert Path(copy.location).read_bytes() == before
    assert not list(tmp_path.glob("*draft*"))
