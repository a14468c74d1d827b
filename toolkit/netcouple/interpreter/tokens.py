"""Cypher text as tokens, and a cursor over them."""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn, TypeVar

from netcouple.interpreter.errors import NotUnderstoodError

Parsed = TypeVar("Parsed")

_TOKEN = re.compile(
    r"""(?P<space>\s+|//[^\n\r]*|/\*.*?\*/)
      | (?P<string>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")
      | (?P<quoted>(?:`[^`]*`)+)
      | (?P<parameter>\$(?:\w+|`[^`]*`))
      | (?P<number>0x[0-9a-fA-F_]+|0o[0-7_]+|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d+)(?:[eE][+-]?\d+)?)
      | (?P<word>\w+)
      | (?P<symbol><>|<=|>=|=~|\.\.|::|\|\||.)""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPES = dict(zip("tbnrf'\"\\", "\t\b\n\r\f'\"\\", strict=True))


class Token(NamedTuple):
    kind: str  # a group of _TOKEN, or 'end'
    text: str
    start: int
    end: int
    key: str = ""  # what a keyword or a symbol is matched against


def tokenize(text: str) -> list[Token]:
    return [_token(found) for found in _TOKEN.finditer(text) if found.lastgroup != "space"]


def _token(found: re.Match[str]) -> Token:
    kind, text = found.lastgroup or "", found[0]
    return Token(kind, text, *found.span(), text.upper() if kind in ("word", "symbol") else "")


def string_value(written: str) -> str:
    """The text that a string literal stands for. An unknown escape keeps its backslash."""

    def unescaped(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 16)) if escape[1] else _ESCAPES.get(escape[2], escape[0])

    text = re.sub(r"\\(?:u([0-9a-fA-F]{4})|(.))", unescaped, written[1:-1])
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class Cursor:
    """A place in a statement."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [*tokenize(text), Token("end", "", len(text), len(text))]
        self.position = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def advance(self) -> Token:
        self.position += 1
        return self.peek(-1)

    def at(self, *keys: str) -> bool:
        if len(keys) == 1:  # most of parsing is this
            return self.peek().key == keys[0]
        return all(self.peek(ahead).key == key for ahead, key in enumerate(keys))

    def accept(self, *keys: str) -> bool:
        """Pass these tokens, if they come next."""
        if found := self.at(*keys):
            self.position += len(keys)
        return found

    def accept_any(self, *keys: str) -> str | None:
        return self.advance().key if self.peek().key in keys else None

    def expect(self, *keys: str) -> None:
        if not self.accept(*keys):
            self.fail(" ".join(keys))

    def fail(self, expected: str) -> NoReturn:
        rest = " ".join(self.text[self.peek().start :].split())
        place = f"at {rest[:30]!r}" if rest else "at the end"
        raise NotUnderstoodError(f"expected {expected} {place}")

    def at_name(self, ahead: int = 0) -> bool:
        return self.peek(ahead).kind in ("word", "quoted")

    def name(self) -> str:
        if not self.at_name():
            self.fail("a name")
        token = self.advance()
        return token.text[1:-1].replace("``", "`") if token.kind == "quoted" else token.text

    def attempt(self, parse: Callable[[], Parsed]) -> Parsed | None:
        """What `parse` gives; or None, with the cursor where it was."""
        start = self.position
        try:
            return parse()
        except NotUnderstoodError:
            self.position = start
            return None

    def separated(self, parse: Callable[[], Parsed], until: str = "") -> tuple[Parsed, ...]:
        """Items between commas. Given the bracket that ends them, there may be none."""
        if until and self.accept(until):
            return ()
        items = [parse()]
        while self.accept(","):
            items.append(parse())
        if until:
            self.expect(until)
        return tuple(items)

    def since(self, position: int) -> str:
        """The text from the token at `position` to the last one passed."""
        return self.text[self.tokens[position].start : self.peek(-1).end]
