"""Who answers a user's statement on a file: the interpreter if it can, and otherwise Ladybug.

Ladybug is never given a write that Neo4j would take, since it might store something else.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from netcouple.errors import InputError
from netcouple.interpreter.errors import (
    ForeignFunctionError,
    NotUnderstoodError,
    QueryError,
    UnstorableError,
)
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.parser import parse
from netcouple.interpreter.running import interpret
from netcouple.interpreter.syntax import writes
from netcouple.interpreter.tables import table_scans
from netcouple.store.cypher import unquoted
from netcouple.store.cypher_warning import warn
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.dialect.child import Script, run_in_child
from netcouple.store.embedded.labels import AS_ON_NEO4J
from netcouple.store.embedded.saving import save
from netcouple.store.embedded.saving.cells import is_plain
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.embedded.transactions import committed
from netcouple.store.engine import Rows
from netcouple.store.errors import NeedsWriteError, StoreError
from netcouple.store.query_checks import NEEDS_WRITE, parameters_of

# Ladybug's commands have no counterpart on Neo4j to differ from.
_COMMAND = re.compile(
    r"(CREATE\s+((NODE|REL)\s+TABLE|SEQUENCE|MACRO|TYPE)|ALTER|DROP|COPY|EXPORT|IMPORT|CHECKPOINT"
    r"|COMMENT|INSTALL|LOAD(?!\s+CSV)|ATTACH)\b|CALL\s+\w+\s*[(=]",
    re.IGNORECASE,
)
# Beside its functions, what only Ladybug takes: CAST(x AS T), timestamp(text) and [* SHORTEST]
_ONLY_LADYBUGS = re.compile(
    r"(?<![.:\w])(CAST\s*\(|TIMESTAMP\s*\((?!\)))|\*\s*(ALL\s+)?W?SHORTEST\b[^\[]*\]",
    re.IGNORECASE,
)
_MATCHES = re.compile(r"\bMATCH\b", re.IGNORECASE)
_WRITES = re.compile(r"(?<![.\w])(CREATE|MERGE|SET|DELETE|REMOVE)\b", re.IGNORECASE)


def read(connection: Connection, statement: str, parameters: Mapping[str, Any]) -> Rows:
    """Answer one `statement` with its `parameters`, from a read-only `connection` to a file."""
    path, location = connection.path, connection.location
    assert path
    parameters = parameters_of(statement, parameters)
    try:
        with _explained(location):
            if writes(query := parse(statement)):
                raise NeedsWriteError(NEEDS_WRITE)
            with _graph(connection) as graph:
                return interpret(query, parameters, graph)
    except NotUnderstoodError as error:
        reason = str(error)
    return _in_dialect(Script(path, location, statement, parameters, write=False), reason)


def write(draft: LadybugTables, statements: list[str], parameters: Mapping[str, Any]) -> Rows:
    """Run a script on the `draft`, which an error leaves unfit to keep. Gives the last rows."""
    parameters_of(" ".join(statements), parameters)
    answer = Rows([], [])
    for statement in committed(statements):
        used = parameters_of(statement, parameters)
        try:
            answer = _interpreted_write(draft, statement, used)
        except NotUnderstoodError as error:
            if not _is_for_ladybug(statement, error, draft.connection):
                raise StoreError(f"{draft.location}: {error}; nothing was changed") from None
            with draft.connection.released() as path:
                script = Script(path, draft.location, statement, used, write=True)
                answer = _in_dialect(script, str(error))
    return answer


def _interpreted_write(draft: LadybugTables, statement: str, parameters: Mapping[str, Any]) -> Rows:
    with _explained(draft.location), _graph(draft.connection) as graph:
        answer = interpret(parse(statement), parameters, graph)
        if graph.changes:
            save(draft, graph, returns=bool(answer.columns))
        return answer


def _is_for_ladybug(statement: str, error: NotUnderstoodError, connection: Connection) -> bool:
    """Whether a `statement` that the interpreter left only reads, or is one that Neo4j rejects."""
    if isinstance(error, UnstorableError):
        return _has_own_type(connection, error.key)
    bare = unquoted(statement)
    foreign = isinstance(error, ForeignFunctionError) or _ONLY_LADYBUGS.search(bare)
    return bool(foreign or _COMMAND.match(statement) or not _WRITES.search(bare))


def _has_own_type(connection: Connection, key: str) -> bool:
    """Whether someone has declared a column `key` for values that Neo4j lacks, such as maps."""
    tables = (table for kind in table_scans(connection.execute) for table in kind)
    return any(key in table.columns and not is_plain(table.columns[key].type) for table in tables)


def _in_dialect(script: Script, reason: str) -> Rows:
    """Have Ladybug run what the interpreter would not, for this `reason`."""
    location, statement = script.location, script.statement
    if script.write and _COMMAND.match(statement) and not _MATCHES.search(unquoted(statement)):
        return run_in_child(script)
    try:
        answer = run_in_child(script)
    except StoreError as error:
        said = str(error).removeprefix(f"{location}: ")
        if not re.match(r"\w+ exception", said):
            raise
        raise StoreError(f"{location}: {reason}. In Ladybug's own dialect: {said}") from None
    # Before the commit, so a program that takes it for an error changes nothing
    warn(
        f"Ladybug ran this query in its own dialect, since {reason}. Neo4j may answer otherwise: "
        "on Ladybug lists count from 1, and a pattern may use a relationship twice. "
        "docs/cypher.md lists the other differences"
    )
    return answer


@contextmanager
def _graph(connection: Connection) -> Iterator[StoredGraph]:
    """Its warnings are issued only if the block succeeds."""
    messages: set[str] = set()
    yield StoredGraph(connection.execute, AS_ON_NEO4J, messages.add)
    for message in sorted(messages):
        warn(message)


@contextmanager
def _explained(location: str) -> Iterator[None]:
    try:
        yield
    except NotUnderstoodError:
        raise
    except QueryError as error:
        raise StoreError(f"{location}: {error}") from None
    except RecursionError:
        raise InputError("the query is nested too deeply: divide it with WITH") from None
    except MemoryError:
        raise StoreError(f"{location}: the query needs more memory than there is") from None
