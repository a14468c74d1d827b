"""Empty databases on each engine, given as the text that `--db` takes."""

from contextlib import contextmanager

import neo4j
import pytest


@contextmanager
def neo4j_session(server):
    """The server as another client sees it."""
    auth = (server.username, server.password)
    with neo4j.GraphDatabase.driver(server.uri, auth=auth) as driver, driver.session() as session:
        yield session


def empty_neo4j(server):
    with neo4j_session(server) as session:
        for pattern in ("()-[found]->()", "(found)"):
            session.run(
                f"MATCH {pattern} CALL (found) {{ DELETE found }} IN TRANSACTIONS OF 20000 ROWS"
            ).consume()


@pytest.fixture
def file_db(tmp_path):
    return str(tmp_path / "test.db")


@pytest.fixture
def neo4j_db(neo4j_server, monkeypatch):
    """Sets the credentials in the environment, so commands inherit them."""
    empty_neo4j(neo4j_server)
    monkeypatch.setenv("NEO4J_USERNAME", neo4j_server.username)
    monkeypatch.setenv("NEO4J_PASSWORD", neo4j_server.password)
    return neo4j_server.uri


@pytest.fixture(params=["ladybug", "neo4j"])
def db(request):
    return request.getfixturevalue("file_db" if request.param == "ladybug" else "neo4j_db")
