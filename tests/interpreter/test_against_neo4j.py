"""The embedded database gives a real Neo4j's rows, with no warning and no refusal."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from netcouple.queries.saved import saved_queries
from netcouple.resources import cypher_folder
from netcouple.store import cypher
from tests.interpreter.conftest import KEYS, RUNS
from tests.interpreter.oracle import comparable, outcome
from tests.interpreter.random_queries import RandomQueries

pytestmark = pytest.mark.filterwarnings("error::netcouple.queries.CypherWarning")

PARAMETERS = {"number": 2, "list": ["1", "2"], "map": {"key": [1.5]}, "text": "é", "nothing": None}
STORE_PARAMETERS = {
    **{"network": "A", "networks": ["A", "B"], "source": "A", "target": "B", "side": "b"},
    **{"run": "bgp", "runs": ["r1", "r2"], "latest": "r1", "analyses": '{"x":1}'},
    **{"study": "sweep", "spec": '{"seed":2}'},
}
EVERYTHING = """
MATCH (n {netcouple: true}) OPTIONAL MATCH (n)-[r]->(m)
RETURN n.key, n.load, n.load_run, n.analyses, n.spec, r, m.key
"""


def agree(embedded, oracle, texts, parameters=None):
    """Gives Neo4j's rows for each text. The server plans the next ones while the file answers."""
    with ThreadPoolExecutor(2) as pool:
        answers = pool.map(lambda text: oracle.query(text, parameters), texts)
        found = [outcome(embedded.query(text, parameters), text) for text in texts]
        expected = list(answers)
    for text, ours, theirs in zip(texts, found, expected, strict=True):
        assert ours == outcome(theirs, text), text
    return [answer.rows for answer in expected]


def test_random_patterns(embedded, oracle):
    queries = RandomQueries(1, RUNS, KEYS)
    answers = agree(embedded, oracle, [queries.query() for _ in range(120)])
    assert sum(any(map(any, rows)) for rows in answers) > 50  # that match something


def test_each_construct(embedded, oracle):
    script = Path(__file__).with_name("agreeing.cypher").read_text("utf-8")
    agree(embedded, oracle, cypher.split(script), PARAMETERS)


def test_every_saved_query(embedded, oracle):
    for saved in saved_queries().values():
        given = {"run": "bgp"} if saved.name in ("upstream", "link-traffic") else {}
        text, parameters = saved.prepared(embedded, given)
        assert agree(embedded, oracle, [text], parameters)[0], saved.name


def store_statements():
    """Those for both engines, with their parameters, and whether they write."""
    for path in sorted((cypher_folder() / "store").glob("*.cypher")):
        if not path.stem.startswith(("ladybug", "neo4j", "additions")):
            for name in re.findall(r"// name: (\w+)", path.read_text("utf-8")):
                text = cypher.statement(name)
                parameters = {key: STORE_PARAMETERS[key] for key in re.findall(r"\$(\w+)", text)}
                yield name, parameters, bool(re.search(r"\b(SET|DELETE)\b", text))


def unpacked(record):
    """The store reads parallel lists, in no set order. Studies are dated when they are stored."""
    lists = [key for key in record if isinstance(record[key], list)]
    items = zip(*(record[key] for key in lists), strict=True)
    rows = [record | dict(zip(lists, item, strict=True)) for item in items]
    return [each for row in rows for each in unpacked(row)] or [
        comparable(record | {"created": None})
    ]


def test_every_statement_of_the_store(embedded, copy, oracle):
    unchanged = [store._engine for store in (embedded, oracle)]
    engines = [store._engine for store in (copy, oracle)]
    before = sorted(map(comparable, oracle.query(EVERYTHING).rows))
    for name, parameters, writes in sorted(store_statements(), key=lambda each: each[2]):
        if writes:
            parameters |= {"run": "r1"} if "run" in parameters else {}  # not the one shown now
            parameters |= {"network": "B"} if name == "show_loads" else {}  # as its side is
            for engine in engines:
                engine.write(lambda writer: writer.change(name, **parameters))  # noqa: B023
            after = sorted(map(comparable, agree(copy, oracle, [EVERYTHING])[0]))
            assert after != before, name
            before = after
        else:
            found = [engine.read(lambda r: r.fetch(name, **parameters)) for engine in unchanged]  # noqa: B023
            ours, theirs = (sorted(row for one in each for row in unpacked(one)) for each in found)
            assert ours == theirs != [], name
