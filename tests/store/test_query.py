import json

import pytest

from netcouple.errors import InputError, NetcoupleError
from netcouple.store import StoreError
from netcouple.store.query_checks import statements_of
from tests.store.samples import fill, rows, snapshot

WRITES = [
    "CREATE (:Node {key: 'x'})",
    "MATCH (n:Node) SET n.name = 'x'",
    "match (n:Node) detach delete n",
    "RETURN 1; MATCH (n:Node) DETACH DELETE n",
    "/* MATCH */ COPY (MATCH (n:Node) RETURN n.id) TO 'out.csv'",
    "RETURN ';' // '\n; EXPORT DATABASE 'out'",
    "RETURN 1 /* **/ ' */; EXPORT DATABASE \"out\" //'",
    "PROFILE COPY (RETURN 1) TO 'out.csv'",
    "CHECKPOINT",
    "DROP TABLE LINK",
    "ATTACH 'out.db' AS other (dbtype lbug)",
    "CALL { MATCH (n:Node) DETACH DELETE n }",
    "CALL db.createLabel('Made')",
    "CREATE INDEX made FOR (n:Node) ON (n.name)",
    "SHOW TRANSACTIONS YIELD transactionId AS id WHERE false TERMINATE TRANSACTIONS id "
    "YIELD message RETURN message",
]


@pytest.mark.slow
def test_a_query_cannot_write_unless_told_to(store, db, tmp_path):
    fill(store)
    before = snapshot(db, tmp_path)
    files = set(tmp_path.iterdir())
    with store.reading():
        for text in WRITES:
            with pytest.raises(NetcoupleError):
                store.query(text)
    with pytest.raises(InputError, match="--write"):
        store.query(WRITES[1])
    assert set(tmp_path.iterdir()) == files
    assert snapshot(db, tmp_path) == before

    script = "MATCH (n:Node {key: 'KR:2'}) SET n.name = $name; MATCH (n:Node) RETURN count(n);"
    assert store.query(script, {"name": "Two"}, write=True).rows == [[7]]
    assert store.network("KR").nodes["2"]["name"] == "Two"


def test_words_in_text_and_comments_are_not_taken_for_cypher(store):
    text = "// CREATE; $x\nRETURN 'a; \\' // DELETE $y' AS `b;c` /* ; */;"
    answer = store.query(text)
    assert (answer.columns, answer.rows) == (["b;c"], [["a; ' // DELETE $y"]])


def test_nodes_relationships_and_paths_are_the_same_on_both_engines(store):
    fill(store)

    def node(number, name, degree):
        properties = {"key": f"KR:{number}", "network": "KR", "id": number, "name": name}
        return {
            "labels": ["Node"],
            "properties": {**properties, "degree": degree, "netcouple": True},
        }

    nodes = [node("2", "2", 2), node("1", "One Telecom", 1)]
    link = {"type": "LINK", "properties": {"relationship": "transit"}}
    found = rows(store, "MATCH p = (n:Node)-[l:LINK]->(m:Node {id: '1'}) RETURN n, l, p, [m]")
    assert found == [[nodes[0], link, {"nodes": nodes, "relationships": [link]}, [nodes[1]]]]


def test_values_are_plain(store):
    fill(store)
    text = "MATCH (n:Node) RETURN sum(n.degree), 1.0 / 0.0, 0.0 / 0.0, date('2012-01-01'), {a: [1]}"
    assert json.dumps(rows(store, text)) == '[[10, "Infinity", null, "2012-01-01", {"a": [1]}]]'


def test_parameters(store):
    fill(store)
    text = "MATCH (n:Node) WHERE n.id = $id AND $other IS NULL RETURN n.key"
    assert rows(store, text, id="x", other=None, spare=1) == [["JP:x"]]
    with pytest.raises(InputError, match=r"needs a value for \$other"):
        rows(store, text, id="x")
    with pytest.raises(NetcoupleError):
        rows(store, "RETURN $large", large=2**200)


def test_bad_cypher_is_one_line(store):
    with pytest.raises(StoreError) as raised:
        store.query("MATCH (n\nRETURN n")
    assert "RETURN" in str(raised.value)
    assert "\n" not in str(raised.value)
    with pytest.raises(InputError, match="empty"):
        store.query(" ; // nothing")


@pytest.mark.parametrize(
    "text",
    [
        "CYPHER 25 LET a = 1 RETURN a",
        "FILTER true RETURN 1",
        "WHEN true THEN RETURN 1 AS a ELSE RETURN 2 AS a",
        "{ RETURN 1 AS a } UNION { RETURN 2 AS a }",
        "USE neo4j MATCH (n) RETURN n",
    ],
)
def test_the_clauses_of_cypher_25_are_not_taken_for_writes(text):
    assert statements_of(text, write=False) == [text]
