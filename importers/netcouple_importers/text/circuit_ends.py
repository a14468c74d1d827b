"""Operators' names for a circuit's two ends: Side A and Side Z, From Site, and so on."""

import re
from collections.abc import Sequence

_SIDE, _TERMINATION = "side|endpoint|end|point", "termination|term"
# What an end is. Of several pairs of columns, that with the earliest of these is the network's.
_KINDS = (
    "node",
    "site|pop|location|loc|clli|facility|station|office",
    "router|device|hostname|host|switch|equipment",
    _SIDE,
    _TERMINATION,
    "city|town",
)
PLACE_WORDS = f"(?:{'|'.join(_KINDS)}|id|name|code){{0,4}}"

Marks = tuple[tuple[str, str], ...]  # patterns of what tells the first end from the second
A_AND_Z: Marks = (("a", "z"),)
LETTERS: Marks = (*A_AND_Z, ("a", "b"))
WORDS: Marks = (
    ("from", "to"),
    ("source|src|origin|orig|originating", "target|destination|dest|dst|terminating"),
    ("local", "remote|neighbou?r|peer"),
    ("near", "far"),
    ("start", "end"),
    ("1", "2"),
)
_NO_NODE = re.compile(r"port|interface|ip|type|metric|cost|capacity|lat(itude)?|lon(g|gitude)?|lng")
_HAS_KIND = re.compile("|".join(_KINDS))


def end_columns(keys: Sequence[str], marks: Marks) -> list[tuple[int, int]]:
    """The pairs of `keys` that name a place and differ only by their `marks`, the best first."""
    places = {at: key for at, key in enumerate(keys) if _HAS_KIND.search(key)}
    for pair in marks if len(places) > 1 else ():
        first, second = (_marked(places, mark) for mark in pair)
        if shared := [words for words in first if words in second and _HAS_KIND.search(words)]:
            return [(first[words], second[words]) for words in sorted(shared, key=_rank)]
    return []


def lettered_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """The only pair in `header` that differs by a lone A and Z, or A and B, in any other words."""
    names = [re.findall(r"[^\W_]+", name.casefold()) for name in header]
    pairs = [
        (at, names.index(other))
        for at, words in enumerate(names)
        if "a" in words and not any(map(_NO_NODE.fullmatch, words))
        for letter in "zb"
        if (other := [letter if word == "a" else word for word in words]) in names
    ]
    return pairs[0] if len(pairs) == 1 else None


def _marked(keys: dict[int, str], mark: str) -> dict[str, int]:
    """The columns that have the `mark`, by their other words."""
    found: dict[str, int] = {}
    for at, key in keys.items():
        if match := re.fullmatch(f"({PLACE_WORDS})(?:{mark})({PLACE_WORDS})", key):
            found.setdefault(match[1] + match[2], at)
    return found


def _rank(words: str) -> tuple[int, int]:
    """'A End City' is a city, so a word for the end itself counts only where it stands alone."""
    kinds = [kind for kind in _KINDS if re.search(kind, words)]
    kind = next((kind for kind in kinds if kind not in (_SIDE, _TERMINATION)), kinds[0])
    return _KINDS.index(kind), len(words)
