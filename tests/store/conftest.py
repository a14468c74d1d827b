import os

import pytest

from netcouple.store import open_store


@pytest.fixture
def store(db):
    with open_store(db) as opened:
        yield opened


@pytest.fixture
def address(db):
    """`db` for a process that does not inherit the test's environment."""
    return db.replace("://", f"://neo4j:{os.environ.get('NEO4J_PASSWORD')}@")
