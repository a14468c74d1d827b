import pytest

from netcouple.store import open_store
from tests.database_fixtures import empty_neo4j
from tests.queries import sample


@pytest.fixture(scope="package")
def sample_file(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("sample") / "sample.db")
    with open_store(path) as store:
        sample.fill(store)
    return path


@pytest.fixture(scope="module")
def sample_neo4j(neo4j_server):
    empty_neo4j(neo4j_server)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEO4J_PASSWORD", neo4j_server.password)
        with open_store(neo4j_server.uri) as store:
            sample.fill(store)
        yield neo4j_server.uri


@pytest.fixture(params=["ladybug", "neo4j"])
def sample_db(request):
    """Shared between tests, which must leave it as it is."""
    return request.getfixturevalue("sample_file" if request.param == "ladybug" else "sample_neo4j")
