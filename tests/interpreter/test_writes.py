"""A write on the file leaves what it does on a real Neo4j, or is refused whole."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import pytest

from netcouple.interpreter.aggregates import AGGREGATES
from netcouple.interpreter.errors import ForeignFunctionError
from netcouple.interpreter.functions import FUNCTIONS
from netcouple.interpreter.unsupported import unknown_function
from netcouple.store import StoreError, open_store, restore
from tests.interpreter.conftest import KEYS
from tests.interpreter.oracle import outcome, whole_graph
from tests.interpreter.random_writes import RandomWrites
from tests.store.samples import rows
from tests.support import real_data

pytestmark = pytest.mark.filterwarnings("error:Ladybug ran:netcouple.queries.CypherWarning")


def attempt(store, text):
    try:
        return outcome(store.query(text, write=True), text)
    except StoreError:
        return "refused"


def test_ladybug_gets_no_function_of_neo4js(oracle):
    names = {name.lower() for (name,) in rows(oracle, "SHOW FUNCTIONS YIELD name")}
    parsed = {"all", "any", "none", "single", "reduce", "coalesce"}
    for name in names - parsed - FUNCTIONS.keys() - AGGREGATES.keys():
        assert not isinstance(unknown_function(name), ForeignFunctionError), name


@pytest.mark.filterwarnings("ignore:the database has no")
def test_random_writes(copy, oracle):
    writes = RandomWrites(1, KEYS)
    texts = [writes.statement() for _ in range(25)]
    with ThreadPoolExecutor(1) as server:  # in order, while the file does the same
        answers = server.map(partial(attempt, oracle), texts)
        for text in texts:
            assert attempt(copy, text) == next(answers), text
    assert whole_graph(copy) == whole_graph(oracle)
    for text in (
        "CALL db.labels()",
        "CALL db.relationshipTypes() YIELD relationshipType AS t RETURN t",
    ):
        assert attempt(copy, text) == attempt(oracle, text) != "refused"


@pytest.mark.slow
def test_an_analysts_first_writes_on_real_networks(file_db):
    restore(file_db, real_data("cypher/sample.json.gz"))
    script = """
        MATCH (n:Node {key: 'KR:4766'})-[:LINK]->(c) SET n.degree = n.degree + 1;
        MATCH (n:Node {key: 'JP:2516'}) SET n.degree = 0, n.load = 1.0 * n.degree;
        MATCH (n:Node) SET n.tier = 1;
        MATCH (n:Node {key: 'KR:4766'}) SET n.tier = 2.5, n:Hub, n += {note: 'x', gone: 1}
        REMOVE n.gone MERGE (n)-[:OWNED_BY]->(:Company {name: 'KT'});
        MATCH (n:Hub)-[:OWNED_BY]->(c:Company), (m:Node {key: 'JP:2516'})
        RETURN n.degree, m.load, n.tier, m.tier, n.note, 'gone' IN keys(n), c.name
    """
    store = open_store(file_db)
    assert repr(store.query(script, write=True).rows) == "[[706, 177.0, 2.5, 1, 'x', False, 'KT']]"
    tiers = store.node_values("KR", "tier")
    assert (tiers.pop("4766"), set(tiers.values())) == (2.5, {1.0})


REFUSALS = {
    "MATCH (n:Node) SET n.note = 'x'; MATCH (n:Node) DELETE n": "DETACH DELETE",
    "MATCH (n:Node) SET n.note = {a: 1}": "note can hold",
    "MATCH (n:Node) SET n.note = 1, n.degree = 'many'": "degree of its Node as an integer",
    "MATCH (n:Node) SET n = {note: 1}": "key identifies a Node",
    "MATCH (n:Node) REMOVE n:NetcoupleNode": "cannot keep those apart",
    "CREATE (:Node:NetcoupleNode {key: 'A:1'})": "cannot keep those apart",
    "MERGE (:Site {name: null})": "null or NaN: name",
    # Ladybug would run these, with another meaning than Neo4j's.
    "MATCH (n:Node {id: 1}) DETACH DELETE n": "write '1'",
    "MATCH (n:Run:Study) DETACH DELETE n": r"\(:A\|B\)",
    "MATCH (n:node) DETACH DELETE n": "write Node",
    "MATCH (n:Node) SET n.load = n.Degree": "write degree",
    "MATCH (n:Node) SET n.load = cot(1.0)": "1 / tan",
    "MATCH (n:Node) SET n.load = 9223372036854775808": "too large",
    "MATCH (n:Node) SET n.name = 'abc'[1]": "cannot take STRING",
    "MATCH (n:Node) WHERE id(n) = 3 DETACH DELETE n": "numbers its nodes",
    "MATCH (n:Node) WITH n ORDER BY n LIMIT 1 SET n:First": "numbers its nodes",
    # Neo4j rejects these, though they have no rows to go wrong on.
    "CREATE (n:Site) CREATE (n {})-[:AT]->(:Site)": "exists already",
    "CREATE (n:Site {k: 1})-[:AT {k: n.k}]->(:Site)": "pattern that makes it",
    "MATCH (n:Run {id: 'none'}) DELETE 1 + 1": "DELETE takes",
    "MATCH (n:Run {id: 'none'}) SET n.k = head((n)-->())": "only be a condition",
    "MATCH ()-[r:LINK]->() DELETE r RETURN startNode(r).id": "after it was deleted",
}


def test_a_refusal_names_its_cause_and_changes_nothing(copy):
    before = Path(copy.location).read_bytes()
    for text, said in REFUSALS.items():
        with pytest.raises(StoreError, match=said):
            copy.query(text, write=True)
    assert Path(copy.location).read_bytes() == before


def test_a_write_is_done_whatever_follows_and_has_one_time(copy):
    start = datetime.now(UTC)
    copy.query("UNWIND [1, 2] AS i CREATE (:Site {at: datetime()}) RETURN i LIMIT 0", write=True)
    ((made, count),) = rows(copy, "MATCH (n:Site) RETURN n.at, count(*)")
    assert count == 2 and start <= datetime.fromisoformat(made) <= datetime.now(UTC)
    assert ["at"] in rows(copy, "CALL db.propertyKeys()")


@pytest.mark.slow
def test_a_killed_write_leaves_the_file_as_it_was(copy):
    before = Path(copy.location).read_bytes()
    script = "MATCH (n:Node) SET n:Hub; " + "CREATE (:Site); " * 2000
    code = "import sys, netcouple.store as s; s.open_store(sys.argv[1]).query(input(), write=True)"
    log = Path(f"{copy.location}.netcouple-draft.wal")
    with subprocess.Popen(
        [sys.executable, "-c", code, copy.location], stdin=subprocess.PIPE
    ) as child:
        child.stdin.write(script.encode())
        child.stdin.close()
        while child.poll() is None and not (log.exists() and log.stat().st_size):
            time.sleep(0.01)
        child.kill()
    assert child.returncode and Path(copy.location).read_bytes() == before
    assert copy.query("CREATE (:Site); MATCH (n:Site) RETURN count(n)", write=True).rows == [[1]]
