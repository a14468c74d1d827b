"""One AS path, as routers and tools write it."""

import re
from enum import StrEnum
from functools import lru_cache
from itertools import groupby

from netcouple_importers.text.ids import as_number

AsPath = tuple[str, ...]  # from the first AS to the origin, less prepending

PREFIX = re.compile(r"[0-9a-f]*[.:][0-9a-f.:]*/\d{1,3}", re.I)
_WORD = re.compile(r"(?:AS ?|[^\s,;|>→_'\"()\[\]{}])+", re.I)
_LIST_OR_ORIGIN_CODE = re.compile(r"^\[(.*)\]$|\s[ie?]$", re.I)
_AS_SET = re.compile(r"\{.*\}|\[.*\]")
_AS_TRANS = 23456


class Flaw(StrEnum):
    """Why a path says nothing sure of the links that its traffic takes."""

    AS_SET = "as_sets"
    LOOP = "loops"
    PRIVATE_AS = "private_ases"


@lru_cache(2**16)
def parse_path(text: str) -> AsPath | Flaw | None:
    """The path in `text`, its flaw, or None if it is no AS path."""
    text = _LIST_OR_ORIGIN_CODE.sub(r"\1", text.strip())
    numbers = list(map(_number, _WORD.findall(text.replace("->", " "))))
    if not numbers or not all(numbers):
        return None
    if _AS_SET.search(text):
        return Flaw.AS_SET
    path = tuple(number for number, _ in groupby(numbers))
    if any(map(_is_private, path)):
        return Flaw.PRIVATE_AS
    return path if len(set(path)) == len(path) else Flaw.LOOP


@lru_cache(2**17)
def _number(word: str) -> str:
    return as_number(word) or ""


def _is_private(number: str) -> bool:
    """Private or reserved (RFC 6996, 7300 and 7607), or the stand-in for a four-byte number."""
    value = int(number)
    return value in (0, _AS_TRANS) or 64512 <= value <= 65535 or value >= 4_200_000_000
