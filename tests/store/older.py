"""Databases as older versions left them, and a way to them that does not pass through netcouple."""

import gzip
import json
import os
from contextlib import closing, contextmanager
from pathlib import Path

import ladybug
import neo4j

RELEASED = Path(__file__).with_name("released")
DUMP = RELEASED / "format-1.json.gz"


def unpacked(name):
    return gzip.decompress((RELEASED / name).read_bytes())


@contextmanager
def other_client(db):
    """A function that runs Cypher, and returns its rows."""
    if "://" in db:
        auth = ("neo4j", os.environ["NEO4J_PASSWORD"])
        with neo4j.GraphDatabase.driver(db, auth=auth) as driver, driver.session() as session:
            yield lambda text, **parameters: session.run(text, parameters).values()
        return
    with (
        closing(ladybug.Database(db, max_db_size=2**30, buffer_pool_size=2**27)) as database,
        closing(ladybug.Connection(database)) as connection,
    ):
        yield lambda text, **parameters: connection.execute(text, parameters).get_all()


def everything_in(uri):
    with other_client(uri) as run:
        nodes = run("MATCH (n) RETURN elementId(n), labels(n), properties(n)")
        nodes.sort(key=lambda node: json.dumps([sorted(node[1]), node[2]], sort_keys=True))
        number = {node[0]: position for position, node in enumerate(nodes)}
        links = run("MATCH (n)-[r]->(m) RETURN elementId(n), type(r), elementId(m), properties(r)")
        rules = run("SHOW CONSTRAINTS YIELD createStatement") + run(
            "SHOW RANGE INDEXES YIELD createStatement, owningConstraint "
            "WHERE owningConstraint IS NULL RETURN createStatement"
        )
    links = [[number[source], kind, number[target], data] for source, kind, target, data in links]
    return {
        "rules": sorted(rule for (rule,) in rules),
        "nodes": [[sorted(labels), properties] for _, labels, properties in nodes],
        "relationships": sorted(links, key=lambda link: json.dumps(link, sort_keys=True)),
    }


def fill(db, version=1):
    """Make the empty `db` a database of that `version`."""
    if "://" not in db:
        Path(db).write_bytes(unpacked(f"format-{version}.db.gz"))
        return
    graph = json.loads(unpacked(f"format-{version}.neo4j.json.gz"))
    with other_client(db) as run:
        for rule in graph["rules"]:
            run(rule.replace(" FOR ", " IF NOT EXISTS FOR "))
        run(
            """UNWIND $nodes AS node CREATE (n:$(node[0])) SET n = node[1]
               WITH collect(n) AS made UNWIND $relationships AS link
               WITH made[link[0]] AS n, made[link[2]] AS m, link
               CREATE (n)-[r:$(link[1])]->(m) SET r = link[3]""",
            nodes=graph["nodes"],
            relationships=graph["relationships"],
        )


def untouched_state(db):
    return everything_in(db) if "://" in db else Path(db).read_bytes()


def version_of(db):
    with other_client(db) as run:
        return run("MATCH (s:NetcoupleSchema) RETURN s.version")[0][0]
