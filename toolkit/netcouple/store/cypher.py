"""Cypher as text: the shipped statements, and the checks on a user's query."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from netcouple.errors import InputError
from netcouple.resources import cypher_folder

_TOKEN = re.compile(
    r"""(?P<comment>//[^\n\r]*|/\*.*?\*/)
      | (?P<quoted>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`)
      | .""",
    re.DOTALL | re.VERBOSE,
)
# A read-only connection still runs COPY TO, EXPORT, INSTALL, CHECKPOINT or TERMINATE.
_READS = re.compile(
    r"\s*(CYPHER(\s+\d+|\s+\w+\s*=\s*\w+)*\s+)?((EXPLAIN|PROFILE)\s+)?"
    r"(MATCH|OPTIONAL|WITH|UNWIND|RETURN|CALL|SHOW|LOAD\s+(FROM|CSV|WITH))\b",
    re.IGNORECASE,
)
_TERMINATES = re.compile(r"\bTERMINATE\s+TRANSACTION", re.IGNORECASE)

NEEDS_WRITE = "the query would write, and queries are read-only unless given --write"


def split(script: str) -> list[str]:
    """The statements of a script, without their comments."""
    statements: list[list[str]] = [[]]
    for token in _TOKEN.finditer(script):
        if token[0] == ";":
            statements.append([])
        else:
            statements[-1].append(" " if token["comment"] else token[0])
    return [text for tokens in statements if (text := "".join(tokens).strip())]


def _unquoted(text: str) -> str:
    return _TOKEN.sub(lambda token: " " if token["quoted"] else token[0], text)


def statements_of(query: str, write: bool) -> list[str]:
    """A user's statements, refused unless they only read or `write` is given."""
    statements = split(query)
    if not statements:
        raise InputError("the query is empty")
    if write:
        return statements
    if len(statements) > 1:
        raise InputError("a read-only query is one statement; several need --write")
    if not _READS.match(statements[0]) or _TERMINATES.search(_unquoted(statements[0])):
        first = statements[0].split()[0][:30]
        raise InputError(
            f"a read-only query starts with MATCH, WITH, UNWIND, CALL or RETURN; "
            f"this one ({first} ...) needs --write, if it is Cypher"
        )
    return statements


def parameters_of(text: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Just those that `text` uses: Ladybug rejects a spare one, and takes a missing one as null."""
    names = re.findall(r"\$(\w+)", _unquoted(text))
    for name in names:
        if name not in given:
            raise InputError(f"the query needs a value for ${name} (--param {name}=VALUE)")
    return {name: value for name, value in given.items() if name in names or f"$`{name}`" in text}


@cache
def schema(engine: str) -> list[str]:
    return split((cypher_folder() / "schema" / f"{engine}.cypher").read_text(encoding="utf-8"))


@cache
def _named() -> dict[str, str]:
    statements = {}
    for path in (cypher_folder() / "store").glob("*.cypher"):
        for section in path.read_text(encoding="utf-8").split("// name: ")[1:]:
            name, _, body = section.partition("\n")
            (statements[name],) = split(body)
    return statements


def statement(name: str, **words: str) -> str:
    """A statement of cypher/store. `words` fill its <gaps> and come from the schema alone."""
    return re.sub(r"<(\w+)>", lambda gap: words[gap[1]], _named()[name])
