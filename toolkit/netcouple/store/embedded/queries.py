"""Who answers a user's statement on a file: the interpreter if it can, and otherwise Ladybug."""

import re
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from netcouple.errors import InputError
from netcouple.interpreter.errors import NotUnderstoodError, QueryError, UnstorableError
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.parser import parse
from netcouple.interpreter.running import interpret
from netcouple.interpreter.syntax import writes
from netcouple.interpreter.tables import table_scans
from netcouple.store.cypher import unquoted
from netcouple.store.cypher_warning import warn
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.dialect.child import Script, run_in_child
from netcouple.store.embedded.dialect.differences import administers, differences
from netcouple.store.embedded.labels import AS_ON_NEO4J
from netcouple.store.embedded.saving import save
from netcouple.store.embedded.saving.cells import is_plain
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.engine import Rows
from netcouple.store.errors import NeedsWriteError, StoreError
from netcouple.store.query_checks import NEEDS_WRITE, parameters_of

_TRANSACTION = re.compile(r"BEGIN\b", re.IGNORECASE)
_WRITES = re.compile(r"(?<![.\w])(CREATE|MERGE|SET|DELETE|REMOVE)\b", re.IGNORECASE)


def read(path: Path, location: str, statement: str, parameters: Mapping[str, Any]) -> Rows:
    """Answer one statement from the file at `path`, which messages call `location`."""
    parameters = parameters_of(statement, parameters)
    try:
        with _explained(location):
            if writes(query := parse(statement)):
                raise NeedsWriteError(NEEDS_WRITE)
            with (
                closing(Connection(path, location, read_only=True)) as connection,
                _graph(connection) as graph,
            ):
                return interpret(query, parameters, graph)
    except NotUnderstoodError as error:
        reason = str(error)
    return _in_dialect(Script(path, location, [statement], parameters, write=False), reason)


def write(draft: LadybugTables, statements: list[str], parameters: Mapping[str, Any]) -> Rows:
    """Run a script on the `draft`, which an error leaves unfit to keep. Gives the last rows."""
    parameters_of(" ".join(statements), parameters)
    if any(map(_TRANSACTION.match, statements)):  # only one connection can hold it open
        return _write_in_dialect(draft, statements, parameters, "it has its own transaction")
    for statement in statements:
        try:
            answer = _interpreted_write(draft, statement, parameters_of(statement, parameters))
        except NotUnderstoodError as error:
            if isinstance(error, UnstorableError) and not _has_own_types(draft.connection):
                raise StoreError(f"{draft.location}: {error}") from None
            answer = _write_in_dialect(draft, [statement], parameters, str(error))
    return answer


def _interpreted_write(draft: LadybugTables, statement: str, parameters: Mapping[str, Any]) -> Rows:
    with _explained(draft.location), _graph(draft.connection) as graph:
        answer = interpret(parse(statement), parameters, graph)
        if graph.changes:
            save(draft, graph, returns=bool(answer.columns))
        return answer


def _write_in_dialect(
    draft: LadybugTables, statements: list[str], parameters: Mapping[str, Any], reason: str
) -> Rows:
    used = parameters_of(" ".join(statements), parameters)
    with draft.connection.released() as path:
        return _in_dialect(Script(path, draft.location, statements, used, write=True), reason)


def _in_dialect(script: Script, reason: str) -> Rows:
    """Have Ladybug run what the interpreter would not, for this `reason`."""
    location = script.location
    queries = [text for text in script.statements if not (script.write and administers(text))]
    try:
        answer = run_in_child(script)
    except StoreError as error:
        said = str(error).removeprefix(f"{location}: ")
        if not queries or not re.match(r"\w+ exception", said):
            raise
        if any(_WRITES.search(unquoted(text)) for text in queries) and len(script.statements) == 1:
            raise StoreError(f"{location}: {reason}; nothing was changed") from None
        raise StoreError(f"{location}: {reason}. In Ladybug's own dialect: {said}") from None
    if queries:  # before the commit, so a program that takes it for an error changes nothing
        found = dict.fromkeys(
            each for text in queries for each in differences(text, script.parameters)
        )
        warn(
            f"Ladybug ran this query in its own dialect, since {reason}. Neo4j may answer otherwise"
            + (f": on Ladybug {'; '.join(found)}" if found else "")
        )
    return answer


def _has_own_types(connection: Connection) -> bool:
    """Whether someone has declared a column for values that Neo4j lacks, such as maps."""
    tables = (table for kind in table_scans(connection.execute) for table in kind)
    return not all(is_plain(column.type) for table in tables for column in table.columns.values())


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
