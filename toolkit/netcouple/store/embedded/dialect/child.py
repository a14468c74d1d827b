"""Running statements on Ladybug in a child process, so that a crash ends only that one."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from netcouple.errors import InputError, NetcoupleError
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.dialect.plans import safe_form
from netcouple.store.engine import Rows
from netcouple.store.errors import StoreError


class Script(NamedTuple):
    path: Path
    location: str  # names the database in messages
    statement: str
    parameters: Mapping[str, Any]
    write: bool


def run_in_child(script: Script) -> Rows:
    """The rows of its statement."""
    try:
        request = pickle.dumps(script)
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise InputError(f"Ladybug cannot take a parameter: {error}") from None
    command = [sys.executable, "-P", "-c", f"import {__name__} as child; child.serve()"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with (
        tempfile.TemporaryFile() as complaints,
        subprocess.Popen(
            command,
            0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=complaints,
            env=environment,
        ) as child,
    ):
        assert child.stdin and child.stdout
        try:
            with suppress(BrokenPipeError):
                child.stdin.write(request)
            reply = child.stdout.read()
            child.wait()
        finally:
            child.kill()  # after Ctrl-C
        if child.returncode or not reply:
            complaints.seek(0)
            raise _crash(script.location, child.returncode, complaints.read())
    answer = pickle.loads(reply)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _crash(location: str, status: int, complaints: bytes) -> StoreError:
    last_words = complaints.decode(errors="replace").strip().rpartition("\n")[2]
    cause = signal.strsignal(-status) if status < 0 else last_words or f"status {status}"
    return StoreError(
        f"{location}: Ladybug crashed on this query ({cause}); nothing was changed. Write it in "
        "Neo4j's Cypher, or match one relationship at a time"
    )


def serve() -> None:
    """The child's whole life."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Ladybug may print
    script = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    answer: Rows | Exception
    try:
        answer = _run(script)
    except (NetcoupleError, MemoryError) as error:
        answer = error
    with replies:
        pickle.dump(answer, replies)
    os._exit(0)


def _end_with_parent() -> None:
    """An orphan would go on writing to a draft that the next writer takes for its own."""
    os.read(0, 1)
    os._exit(1)


def _run(script: Script) -> Rows:
    with closing(Connection(script.path, script.location, read_only=not script.write)) as opened:
        query = partial(opened.query, parameters=script.parameters)
        answer = query(safe_form(script.statement, query))
        if script.write:
            opened.execute("CHECKPOINT")
    return answer
