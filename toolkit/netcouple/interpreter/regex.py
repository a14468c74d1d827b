"""Java's regular expressions, as far as Python's can be made to mean the same."""

import re
from functools import lru_cache

from netcouple.interpreter.errors import QueryError

_PIECE = re.compile(r"\\Q.*?(?:\\E|\Z)|\\p\{\w+\}|\\.|\(\?<(?=[A-Za-z])|\[\^?\]?|&&|.", re.DOTALL)
_FLAGS = re.compile(r"(\^?)((?:\(\?[imsux]+\))*)")
_SAME_ESCAPES = "dDsSwWbBAtnrfxu123456789"
_CLASSES = {"Lower": "a-z", "Upper": "A-Z", "Alpha": "a-zA-Z", "Digit": "0-9", "Alnum": "a-zA-Z0-9"}


@lru_cache(maxsize=256)
def compiled(java: str) -> re.Pattern[str]:
    start = _FLAGS.match(java)
    assert start
    flags = set(start[2]) - set("(?)")
    pieces, in_class = [], False
    for piece in _PIECE.findall(java, start.end()):
        pieces.append(_translated(piece, in_class, flags))
        in_class = piece.startswith("[") or (in_class and piece != "]")
    try:
        # Java's \w and its folding of case know only ASCII, the second unless given (?u).
        return re.compile(f"(?{''.join(flags)}{'a' * ('u' not in flags)}){''.join(pieces)}")
    except (re.error, OverflowError) as error:
        raise QueryError(f"cannot read the regular expression {java!r}: {error}") from None


def _translated(piece: str, in_class: bool, flags: set[str]) -> str:
    if piece.startswith(r"\Q"):
        return re.escape(piece[2:].removesuffix(r"\E"))
    if piece.startswith(r"\p{") and (members := _CLASSES.get(piece[3:-1])):
        return members if in_class else f"[{members}]"
    escape = piece[1] if piece[0] == "\\" and piece[1:2].isalnum() else ""
    if "u" in flags and escape and escape in "dDsSwWbB" and not in_class:
        return f"(?a:{piece})"
    unknown = escape not in _SAME_ESCAPES or ("u" in flags and escape.lower() in ("d", "s", "w"))
    if unknown or (in_class and (piece[0] == "[" or piece == "&&")):
        raise QueryError(
            f"{piece} in a regular expression is not supported on the embedded database: "
            "list the characters, as in [a-z0-9]"
        )
    if in_class:
        return re.escape(piece) if piece in "|~&" else piece
    if piece == "." and "s" not in flags:
        return "[^\n\r\x85\u2028\u2029]"
    return "(?P<" if piece == "(?<" else piece
