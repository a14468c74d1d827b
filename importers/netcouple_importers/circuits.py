"""What a simple graph cannot hold of an operator's network: its circuits and its traffic matrix.

Both are in `graph.graph`, so that a link's own data stays one number to an attribute.
"""

from collections.abc import Mapping
from typing import NamedTuple

# Every `Circuit` of the network, in a list. It is absent where the links say it all: each is one
# circuit, alike both ways, with no name and no text.
CIRCUITS = "circuits"
DEMANDS = "demands"  # {source: {target: amount}}, as TopoHub has it


class Circuit(NamedTuple):
    """One of the circuits of the link between the ids `source` and `target`.

    values: its numbers from source to target.
    back:   all those of the other direction, if any differs.
    name:   as its file calls it.
    text:   its attributes that are no numbers, such as a duct.
    """

    source: str
    target: str
    values: Mapping[str, float] = {}
    back: Mapping[str, float] | None = None
    name: str = ""
    text: Mapping[str, str] = {}

    @property
    def values_back(self) -> Mapping[str, float]:
        """Those from `target` to `source`."""
        return self.values if self.back is None else self.back
