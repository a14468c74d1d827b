"""Helpers that any test may import."""

import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from netcouple.cli import main

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("NETCOUPLE_DATA", ROOT.parent / "shared" / "data"))
COMMAND = [sys.executable, "-m", "netcouple"]


def real_data(name):
    """A file that may not be redistributed. Without it, the test is skipped, or fails in CI."""
    path = DATA / name
    if not path.exists():
        missing_tool(f"real data absent: {name} (set NETCOUPLE_DATA)")
    return path


def missing_tool(reason):
    """Skip on a developer's machine, but fail in CI, where every tool and file must be there."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(f"NOT TESTED: {reason}")


def netcouple(*arguments, status=0, env=None, input="", **options):
    """Run the command line and check how it ends.

    It runs in this process, unless `options` for `subprocess.run` ask for one of its own. Its
    streams are in UTF-8, or in the PYTHONIOENCODING of `env`.
    """
    if options:
        return netcouple_process(*arguments, status=status, env=env, input=input, **options)
    words, code = ["netcouple", *map(str, arguments)], 0
    encoding = (env or {}).get("PYTHONIOENCODING", "utf-8")
    stdin, stdout, stderr = (
        io.TextIOWrapper(io.BytesIO(text.encode()), encoding) for text in (input, "", "")
    )
    with (
        mock.patch.dict(os.environ, env or {}),
        mock.patch.multiple(sys, argv=words, stdin=stdin, stdout=stdout, stderr=stderr),
    ):
        try:
            main()
        except SystemExit as ended:
            code = ended.code or 0
    # Whether a command has to compile depends on the tests that ran before it.
    notes = re.sub(r"(?m)^Compiling kernels.*\n", "", _written(stderr))
    done = subprocess.CompletedProcess(words, code, _written(stdout), notes)
    assert done.returncode == status, done.stderr
    return done


def _written(stream):
    stream.flush()
    return stream.buffer.getvalue().decode(stream.encoding).replace("\r\n", "\n")


def netcouple_process(*arguments, status=0, env=None, **options):
    """The same in a process of its own, for what a process alone shows."""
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
