"""What the caller knows of nodes' labels. In Ladybug a node has only one, its table's name."""

from collections.abc import Callable
from typing import NamedTuple


class Labelling(NamedTuple):
    """A rule that gives a node further labels, from its table and some of its properties."""

    keys: tuple[str, ...]  # the properties that the rule reads
    labels: Callable[..., list[str]]  # (table's name, a value for each key) -> all of its labels
    may_give: Callable[[str], bool]  # whether a name is one of the rule's, and so no misspelling
    shown: Callable[..., list[str]]  # (all of its labels, a value for each key) -> those to print
