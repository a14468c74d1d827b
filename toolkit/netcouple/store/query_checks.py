"""The checks on a user's query, made before either engine sees it."""

import re
from collections.abc import Mapping
from typing import Any

from netcouple.errors import InputError
from netcouple.store.cypher import split, unquoted
from netcouple.store.errors import MissingParameterError, NeedsWriteError

# A read-only connection still runs COPY TO, EXPORT, INSTALL, CHECKPOINT or TERMINATE.
_READS = re.compile(
    r"\s*(CYPHER(\s+\d+|\s+\w+\s*=\s*\w+)*\s+)?((EXPLAIN|PROFILE)\s+)?"
    r"((MATCH|OPTIONAL|WITH|UNWIND|RETURN|CALL|SHOW|LOAD\s+(FROM|CSV|WITH)"
    r"|LET|FILTER|FOR|WHEN|USE|FINISH|ORDER\s+BY|SKIP|OFFSET|LIMIT)\b|\{)",
    re.IGNORECASE,
)
_TERMINATES = re.compile(r"\bTERMINATE\s+TRANSACTION", re.IGNORECASE)

NEEDS_WRITE = "the query would write, and queries are read-only unless given --write"


def statements_of(query: str, write: bool) -> list[str]:
    """A user's statements, refused unless they only read or `write` is given."""
    statements = split(query)
    if not statements:
        raise InputError("the query is empty")
    if write:
        return statements
    if len(statements) > 1:
        raise NeedsWriteError("a read-only query is one statement; several need --write")
    if not _READS.match(statements[0]) or _TERMINATES.search(unquoted(statements[0])):
        first = statements[0].split()[0][:30]
        raise NeedsWriteError(
            f"a read-only query starts with MATCH, WITH, UNWIND, CALL or RETURN; "
            f"this one ({first} ...) needs --write, if it is Cypher"
        )
    return statements


def parameters_of(text: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Just those that `text` uses: Ladybug rejects a spare one, and takes a missing one as null."""
    names = re.findall(r"\$(\w+)", unquoted(text))
    for name in names:
        if name not in given:
            raise MissingParameterError(
                f"the query needs a value for ${name} (--param {name}=VALUE)"
            )
    return {name: value for name, value in given.items() if name in names or f"$`{name}`" in text}
