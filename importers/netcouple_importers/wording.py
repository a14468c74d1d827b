"""Pieces of messages."""

import math
import re
from collections.abc import Iterable, Sequence


def counted(count: int, noun: str) -> str:
    """'1 link', '2,000 links', '2 studies'."""
    plural = re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def duration(seconds: float) -> str:
    """'5 seconds', '1 hour', '12 days': in the largest unit that fits, rounded down."""
    for unit, length in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if seconds >= length:
            return counted(int(seconds // length), unit)
    return counted(int(seconds), "second")


def shown(text: str) -> str:
    """A user's text, quoted and cut to fit a one-line message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: Iterable[str], most: int = 8) -> str:
    """The first `most` of `items`, quoted, and how many more there are."""
    texts = list(items)
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(shown, texts[:most])) + rest


def joined_by_and(words: Sequence[str]) -> str:
    """'TH', 'TH and VN', or 'TH, VN and MY'."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def joined(items: Iterable[str], word: str) -> str:
    """All of `items`, quoted, with `word` before the last: "'x', 'y' or 'z'"."""
    *others, last = map(shown, items)
    return f"{', '.join(others)} {word} {last}" if others else last


def name_to_show(node: str, name: object) -> str | None:
    """The `name` of a `node`, unless it says no more than the id does.

    The Topology Zoo labels its junctions 'None'. That stays in the data, which would otherwise
    differ from what earlier imports stored.
    """
    return str(name) if name and str(name) not in (node, "None") else None


def rounded_up(size: float) -> float:
    """To four digits or to a whole number, so that a circuit of the `size` shown will do."""
    step = min(10.0 ** (math.floor(math.log10(size)) - 3), 1)
    return math.ceil(round(size / step, 6)) * step
