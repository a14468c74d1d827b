"""Helpers that any test may import."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("NETCOUPLE_DATA", ROOT.parent / "shared" / "data"))
COMMAND = [sys.executable, "-m", "netcouple"]


def real_data(name):
    """A file that may not be redistributed; the test is skipped where it is absent."""
    path = DATA / name
    if not path.exists():
        pytest.skip(f"real data absent: {name} (set NETCOUPLE_DATA)")
    return path


def missing_tool(reason):
    """Skip on a developer's machine, but fail in CI, where every tool must be installed."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(f"NOT TESTED: {reason}")


def netcouple(*arguments, status=0, env=None, **options):
    """Run the command line in a process of its own and check how it ends."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        env={**os.environ, **(env or {})},
        capture_output=True,
        text=True,
        timeout=900,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stderr
    return done


def netcouple_json(*arguments, **options):
    return json.loads(netcouple(*arguments, "--json", **options).stdout)
