"""What in a statement may not mean on Ladybug what it means on Neo4j."""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from netcouple.interpreter.syntax import COMPARISONS
from netcouple.interpreter.tokens import Token, tokenize
from netcouple.store import model
from netcouple.store.embedded.dialect.hops import match_patterns

# Words that may come before a bracket and are known to agree. Any other function does not.
_AGREE = {
    *("MATCH", "WHERE", "CREATE", "WITH", "RETURN", "UNWIND", "SET", "DELETE", "BY"),
    *("AND", "OR", "NOT", "IN", "COUNT", "MIN", "MAX", "ABS", "COALESCE"),
}
_CLAUSES = {"MATCH", "CREATE", "MERGE", "WHERE", "WITH", "RETURN", "UNWIND", "SET"}
_USED_TWICE = "a pattern may use a relationship twice"
_KNOWN = {
    "SUBSTRING": "substring() counts from 1",
    "LOG": "log() is to base 10",
    "LABELS": "labels() gives one text, not a list",
    "SUM": "sum() of nothing is null, not 0",
    "=~": "regular expressions are RE2's, not Java's",
}
_UNCHECKED = {"OPTIONAL", "MERGE", "UNION", "CASE", "EXISTS", "DISTINCT", "XOR", "^", "%", "|", "&"}
# These have no counterpart on Neo4j to differ from.
_ADMINISTERS = re.compile(
    r"(CREATE\s+((NODE|REL)\s+TABLE|SEQUENCE|MACRO|TYPE)|ALTER|DROP|COPY|EXPORT|IMPORT|CHECKPOINT|COMMENT|BEGIN|COMMIT"
    r"|ROLLBACK|INSTALL|LOAD|ATTACH|CALL\s+\w)(?!.*\bMATCH\b)",
    re.IGNORECASE | re.DOTALL,
)


def administers(statement: str) -> bool:
    """Whether it is one of Ladybug's commands, such as CREATE NODE TABLE."""
    return bool(_ADMINISTERS.match(statement))


def differences(statement: str, parameters: Mapping[str, Any]) -> list[str]:
    """Each in a few words, which describe Ladybug."""
    if administers(statement):
        return []
    tokens = tokenize(statement)
    return list(
        dict.fromkeys(
            [*_in_patterns(tokens), *_in_expressions(tokens), *_in_names(tokens, parameters)]
        )
    )


def _in_patterns(tokens: list[Token]) -> Iterator[str]:
    for pattern in match_patterns(tokens):
        hops = [hop for path in pattern.paths for hop in path.hops]
        repeats = any(token.key == "*" for hop in hops for token in hop)
        if repeats or len(hops) > 1:
            yield _USED_TWICE
        if repeats:
            yield "a path with no upper bound stops at 30 hops"
        elif any(not {"<", ">"} & {token.key for token in hop} for hop in hops):
            yield "a pattern with no arrow matches a loop twice"


def _in_expressions(tokens: list[Token]) -> Iterator[str]:
    clause = ""
    for before, token, after, next_ in _windows(tokens):
        clause = token.key if token.key in _CLAUSES else clause
        arrow = token.key + after.key + next_.key in (")--", ")-[", ")<-")
        if arrow and clause not in ("MATCH", "CREATE", "MERGE"):
            yield _USED_TWICE
        called = token.kind == "word" and after.key == "(" and token.key not in _AGREE
        if token.key in _KNOWN and (called or token.kind == "symbol"):
            yield _KNOWN[token.key]
        elif token.key in _UNCHECKED or (token.key == "COUNT" and after.key == "{"):
            yield f"{token.key} is not checked against Neo4j's"
        elif called:
            yield f"{token.text}() is Ladybug's own"
        elif token.key == "[" and before.key not in _AGREE and _ends_value(before):
            yield "lists count from 1"
        elif token.key == ":" and before.kind == "word" and before.text in model.LABELS:
            yield "(:A:B) means either label"


def _ends_value(token: Token) -> bool:
    return token.kind not in ("symbol", "number") or token.key in (")", "]")


def _in_names(tokens: list[Token], parameters: Mapping[str, Any]) -> Iterator[str]:
    tables = model.TABLES
    columns: dict[str, set[str]] = {}  # a name may have another type in another table
    for key, kind in (each for name in tables for each in model.table(name).columns.items()):
        columns.setdefault(key, set()).update([kind, "INT64"] if kind == "DOUBLE" else [kind])
    labels = {b.text for a, b in pairwise(tokens) if a.key == ":" and b.text[0].isupper()}
    if labels and labels.isdisjoint(tables):
        columns = {}  # the statement is about other people's tables
    for before, token, sign, value in _windows(tokens):
        is_key = before.key == "." or (before.key in ("{", ",") and sign.key == ":")
        names = columns if is_key else tables if before.key == ":" and sign.key != "." else ()
        if token.text not in names and token.text.lower() in map(str.lower, names):
            yield "names ignore case"
        if is_key and sign.key in (":", *COMPARISONS) and token.text in columns:
            given = _column_type(value, parameters)
            if given and given not in columns[token.text]:
                yield f"a value is converted to the type of the column {token.text}"


def _column_type(value: Token, parameters: Mapping[str, Any]) -> str | None:
    if value.kind == "number":
        return "INT64" if value.text.isdecimal() else "DOUBLE"
    given = parameters.get(value.text[1:]) if value.kind == "parameter" else None
    types: dict[type, str] = {str: "STRING", int: "INT64", float: "DOUBLE"}
    return "STRING" if value.kind == "string" else types.get(type(given))


def _windows(tokens: list[Token]) -> Iterator[tuple[Token, Token, Token, Token]]:
    """Each token, with the one before it and the two after."""
    blank = Token("symbol", "", 0, 0)
    padded = [blank, *tokens, blank, blank]
    return zip(padded, padded[1:], padded[2:], padded[3:], strict=False)
