"""Who answers a user's statement on a file: the interpreter if it can, and otherwise Ladybug."""

import re
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from netcouple.errors import InputError
from netcouple.interpreter.errors import NotUnderstoodError, QueryError
from netcouple.interpreter.parser import parse
from netcouple.interpreter.running import interpret
from netcouple.store.cypher import unquoted
from netcouple.store.cypher_warning import warn
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.dialect.child import Script, run_in_child
from netcouple.store.embedded.dialect.differences import differences
from netcouple.store.embedded.labels import AS_ON_NEO4J
from netcouple.store.engine import Rows
from netcouple.store.errors import StoreError
from netcouple.store.query_checks import parameters_of

_ONLY_READS = re.compile(
    r"(MATCH|OPTIONAL|WITH|UNWIND|RETURN|CALL\s*[({])(?!.*(?<![.\w])(CREATE|MERGE|SET|DELETE)\b)",
    re.IGNORECASE | re.DOTALL,
)


def read(
    path: Path, location: str, statement: str, parameters: Mapping[str, Any], draft: bool = False
) -> Rows:
    """Answer one statement from the file at `path`, which messages call `location`.

    On a `draft`, Ladybug may write after all, as its nextval() does.
    """
    parameters = parameters_of(statement, parameters)
    try:
        return _interpreted(path, location, statement, parameters)
    except NotUnderstoodError as error:
        reason = str(error)
    try:
        answer = run_in_child(Script(path, location, [statement], parameters, write=draft))
    except StoreError as error:
        said = str(error).removeprefix(f"{location}: ")
        raise StoreError(f"{location}: {reason}. In Ladybug's own dialect: {said}") from None
    found = differences(statement, parameters)
    warn(
        f"Ladybug ran this query in its own dialect, since {reason}. Neo4j may answer otherwise"
        + (f": on Ladybug {'; '.join(found)}" if found else "")
    )
    return answer


def write(path: Path, location: str, statements: list[str], parameters: Mapping[str, Any]) -> Rows:
    """Run a script on the draft at `path`. The rows are the last statement's."""
    *earlier, last = statements
    reads_last = bool(_ONLY_READS.match(unquoted(last)))
    writing = earlier if reads_last else statements
    used = parameters_of(" ".join(writing), parameters)
    if writing:
        answer = run_in_child(Script(path, location, writing, used, write=True))
        found = [each for statement in writing for each in differences(statement, used)]
        returns = not reads_last and re.search(r"\bRETURN\b(?!\s*\*)", last, re.IGNORECASE)
        if returns and any(column not in last for column in answer.columns):
            found.append("a column with no AS gets another name")
        if found:  # before the commit, so a program that takes it for an error changes nothing
            named = "; ".join(dict.fromkeys(found))
            warn(f"Ladybug runs what writes, in its own dialect. Unlike on Neo4j: {named}")
    return read(path, location, last, parameters, draft=True) if reads_last else answer


def _interpreted(path: Path, location: str, statement: str, parameters: Mapping[str, Any]) -> Rows:
    messages: set[str] = set()
    try:
        query = parse(statement)
        with closing(Connection(path, location, read_only=True)) as connection:
            answer = interpret(query, parameters, connection.execute, AS_ON_NEO4J, messages.add)
    except NotUnderstoodError:
        raise
    except QueryError as error:
        raise StoreError(f"{location}: {error}") from None
    except RecursionError:
        raise InputError("the query is nested too deeply: divide it with WITH") from None
    except MemoryError:
        raise StoreError(f"{location}: the query needs more memory than there is") from None
    for message in sorted(messages):
        warn(message)
    return answer
