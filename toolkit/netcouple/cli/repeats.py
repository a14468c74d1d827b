"""Saying so when a flag that takes one value is given several."""

from collections import Counter
from collections.abc import Iterator
from typing import Any


def dropped_values(command: Any, words: list[str]) -> Iterator[str]:
    """A line for each flag among `words` whose last value hides another. It names no value, as
    one may hold a password."""
    counts = Counter(flag for flag, _ in set(_values(command, iter(words))))
    for flag, count in sorted(counts.items()):
        if count > 1:
            yield f"{flag} is given {count} values, but takes one: only the last is used."


def _values(command: Any, words: Iterator[str]) -> Iterator[tuple[str, str]]:
    """Each such flag of `command` and its subcommands, with its value."""
    options = {
        spelling: option
        for option in command.params
        if option.param_type_name == "option" and not option.is_flag
        for spelling in option.opts
    }
    for word in words:
        if word == "--":
            return
        if word in getattr(command, "commands", {}):
            yield from _values(command.commands[word], words)
        spelling, attached = _split(word)
        if option := options.get(spelling):
            value = next(words, "") if attached is None else attached
            if not option.multiple:
                yield option.opts[0], value


def _split(word: str) -> tuple[str, str | None]:
    """'--seed=1' and '-ofile' have their values attached."""
    if word.startswith("--"):
        spelling, sign, value = word.partition("=")
        return spelling, value if sign else None
    return word[:2], word[2:] or None
