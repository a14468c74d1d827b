from pathlib import Path

import pytest

from netcouple.errors import UsageError
from netcouple.store import Server, StoreError, locate, open_store
from tests.store.samples import fill, make_run


def test_the_order_of_choice(monkeypatch):
    assert locate() == Path("netcouple.db")
    monkeypatch.setenv("NEO4J_URI", "neo4j+s://localhost")
    assert str(locate()) == "neo4j+s://localhost:7687"
    monkeypatch.setenv("NETCOUPLE_DB", "~/mine.db")
    assert locate() == Path.home() / "mine.db"
    assert locate("given.db") == locate(Path("given.db")) == Path("given.db")


def test_credentials_in_a_uri_are_used_but_never_shown(monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "other")
    server = locate("BOLT://ann:s3/cr@t%21@[::1]:7000/")
    assert server == Server("bolt://[::1]:7000", "ann", "s3/cr@t!", None)
    assert "s3" not in f"{server} {server!r}"


@pytest.mark.parametrize(
    "text",
    [
        "http://neo4j:secret@localhost:7474",
        "bolt://neo4j:secret",
        "bolt://localhost?password=secret",
        "bolt://localhost:99999",
        "neo4j:secret@localhost:7687",
        "localhost:7687",
        Path("bolt://localhost"),
        "",
    ],
)
def test_a_bad_uri_is_not_taken_for_a_file(text):
    with pytest.raises(UsageError) as raised:
        locate(text)
    assert "secret" not in str(raised.value)


@pytest.mark.slow
def test_a_newer_schema_is_refused(store, db):
    fill(store)
    store.query("MATCH (s:NetcoupleSchema) SET s.version = 99", write=True)
    for use in (lambda: open_store(db).networks(), lambda: store.save_run(make_run())):
        with pytest.raises(StoreError, match=r"schema version 99.*upgrade netcouple"):
            use()
