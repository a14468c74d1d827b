"""Connecting to Neo4j, and connections that break."""

import select
import socket
import threading
from contextlib import contextmanager

import pytest

from netcouple.store import StoreError, open_store
from netcouple.store.neo4j import engine as neo4j_engine
from netcouple.store.neo4j import transaction as neo4j_transaction
from tests.database_fixtures import neo4j_session
from tests.neo4j_fixtures import free_ports
from tests.store.processes import big
from tests.store.samples import fill, make_run, rows, same_graph
from tests.support import netcouple

COMMIT = b"\x00\x02\xb0\x12\x00\x00"  # Bolt's message


@contextmanager
def flaky_line(port, trigger):
    """A relay to the real server that, once, passes `trigger` on and drops the answer."""
    listener = socket.create_server(("127.0.0.1", 0))
    cut = threading.Event()

    def relay(client):
        with client, socket.create_connection(("127.0.0.1", port)) as server:
            while True:
                source = select.select([client, server], [], [])[0][0]
                if not (data := source.recv(2**16)):
                    return
                (server if source is client else client).sendall(data)
                if source is client and trigger in data and not cut.is_set():
                    cut.set()
                    server.recv(1)
                    return

    def accept():
        while True:
            try:
                threading.Thread(target=relay, args=listener.accept()[:1], daemon=True).start()
            except OSError:
                return

    threading.Thread(target=accept, daemon=True).start()
    with listener:
        yield f"bolt://127.0.0.1:{listener.getsockname()[1]}"
    assert cut.is_set()


@pytest.mark.parametrize("trigger", [COMMIT, b"[:LOAD"], ids=["at the commit", "before it"])
def test_a_retried_save_stores_nothing_twice(neo4j_db, neo4j_server, trigger):
    run = make_run()
    with open_store(neo4j_db) as store:
        fill(store)
        with flaky_line(neo4j_server.bolt_port, trigger) as uri, open_store(uri) as flaky:
            flaky.save_run(run)
        assert store.run("last") == run
        assert rows(store, "MATCH ()-[r:LOAD|COUPLING]->() RETURN count(r)") == [[9]]


def test_a_retried_batch_stores_nothing_twice(neo4j_db, neo4j_server, monkeypatch):
    monkeypatch.setattr(neo4j_transaction, "AT_ONCE", 500)
    with flaky_line(neo4j_server.bolt_port, b"[:LINK") as uri, open_store(uri) as store:
        store.save_networks({"big": big()})
        assert same_graph(store.network("big"), big())
        assert rows(store, "MATCH ()-[l:LINK]->() RETURN count(l)") == [[big().number_of_edges()]]


def test_constraints_and_indexes_exist(neo4j_db):
    with open_store(neo4j_db) as store:
        fill(store)
        assert ["netcouple_node"] in rows(store, "SHOW CONSTRAINTS YIELD name")
        assert ["netcouple_node_id"] in rows(store, "SHOW INDEXES YIELD name")
        assert rows(store, "MATCH (n:Net_KR) RETURN count(n)") == [[4]]


def test_a_wrong_password_is_one_line_that_does_not_show_it(neo4j_db):
    done = netcouple("list", "--db", neo4j_db.replace("://", "://neo4j:hunter2@wrong@"), status=1)
    assert done.stderr.splitlines() == [
        f"error: Neo4j at {neo4j_db} refused the username or password: "
        "check NEO4J_USERNAME and NEO4J_PASSWORD"
    ]


def test_a_missing_password_or_database_is_named(neo4j_db, monkeypatch):
    monkeypatch.setenv("NEO4J_DATABASE", "absent")
    with pytest.raises(StoreError, match="has no database 'absent'"):
        open_store(neo4j_db)
    monkeypatch.delenv("NEO4J_PASSWORD")
    with pytest.raises(StoreError, match="set NEO4J_PASSWORD"):
        open_store(neo4j_db)


def test_a_routing_uri_works(neo4j_db):
    with open_store(neo4j_db.replace("bolt:", "neo4j:")) as store:
        fill(store)
        assert len(store.networks()) == 2


def test_the_wrong_port_or_scheme_is_named(neo4j_db, neo4j_server):
    with pytest.raises(StoreError, match="speaks HTTP"):
        open_store(f"bolt://127.0.0.1:{neo4j_server.http_port}")
    with pytest.raises(StoreError, match="no TLS"):
        open_store(neo4j_db.replace("bolt:", "bolt+ssc:"))


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_dead_server_is_one_line_and_no_file_is_made(scheme, tmp_path):
    uri = f"{scheme}://127.0.0.1:{free_ports(1)[0]}"
    done = netcouple("list", env={"NEO4J_URI": uri}, status=1)
    (line,) = done.stderr.splitlines()
    assert f"cannot reach Neo4j at {uri}" in line
    assert "is the server running?" in line
    assert list(tmp_path.iterdir()) == []


def test_a_silent_server_is_given_up(monkeypatch):
    monkeypatch.setattr(neo4j_engine, "CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        uri = f"bolt://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(StoreError, match="does not answer"):
            open_store(uri)


def test_an_expired_password_is_named(neo4j_db, neo4j_server):
    with neo4j_session(neo4j_server) as session:
        session.run(
            "CREATE OR REPLACE USER late SET PASSWORD 'first-one' CHANGE REQUIRED"
        ).consume()
    with pytest.raises(StoreError, match=r"password of late .* has expired") as raised:
        open_store(neo4j_db.replace("://", "://late:first-one@"))
    assert "first-one" not in str(raised.value)
