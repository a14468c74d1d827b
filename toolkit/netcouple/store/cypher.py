"""Cypher as text: splitting a script, and the shipped statements."""

import re
from functools import cache

from netcouple.interpreter.quoting import quoted
from netcouple.resources import cypher_folder

__all__ = ["quoted", "schema", "split", "statement", "unquoted"]

_TOKEN = re.compile(
    r"""(?P<comment>//[^\n\r]*|/\*.*?\*/)
      | (?P<quoted>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`)
      | .""",
    re.DOTALL | re.VERBOSE,
)


def split(script: str) -> list[str]:
    """The statements of a script, without their comments."""
    statements: list[list[str]] = [[]]
    for token in _TOKEN.finditer(script):
        if token[0] == ";":
            statements.append([])
        else:
            statements[-1].append(" " if token["comment"] else token[0])
    return [text for tokens in statements if (text := "".join(tokens).strip())]


def unquoted(text: str) -> str:
    """`text` with a space in place of each string and quoted name."""
    return _TOKEN.sub(lambda token: " " if token["quoted"] else token[0], text)


@cache
def schema(name: str) -> list[str]:
    """The statements of the file `name` in cypher/schema."""
    return split((cypher_folder() / "schema" / f"{name}.cypher").read_text(encoding="utf-8"))


@cache
def _named() -> dict[str, str]:
    statements = {}
    for path in (cypher_folder() / "store").glob("*.cypher"):
        for section in path.read_text(encoding="utf-8").split("// name: ")[1:]:
            name, _, body = section.partition("\n")
            (statements[name],) = split(body)
    return statements


def statement(name: str, **words: str) -> str:
    """The statement `name` of cypher/store. `words` fill its <gaps>: schema names, or quoted."""
    return re.sub(r"<(\w+)>", lambda gap: words[gap[1]], _named()[name])
