import gc
import os
import signal

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.slow",
    "tests.chromium",
    "tests.neo4j_fixtures",
    "tests.database_fixtures",
    "tests.importers.web",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A run started in the background ignores Ctrl-C, and so would the processes that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

# The tests must never reach a database of the developer's own.
for name in ("NETCOUPLE_DB", "NEO4J_URI", "NEO4J_USERNAME", "NEO4J_PASSWORD", "NEO4J_DATABASE"):
    os.environ.pop(name, None)

# The tests' servers live for minutes, in which Java's optimising compiler costs more than it saves.
os.environ.setdefault(
    "JAVA_TOOL_OPTIONS",
    "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote",
)

# With every library loaded, Python's default would spend much of the run on collecting garbage.
gc.set_threshold(100_000)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Files that default to the working folder land in the test's own."""
    monkeypatch.chdir(tmp_path)
