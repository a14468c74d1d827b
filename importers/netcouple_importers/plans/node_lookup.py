"""Finds a node of network A or B by its id, its label, its name or its AS number."""

import re
from collections.abc import Collection

from netcouple_importers.text.cells import unprotect
from netcouple_importers.text.node_index import NodeIndex

SIDES = ("a", "b")
Nodes = tuple[Collection[str], Collection[str]]

# Networks that release 0.1 stored have their country only in their provenance.
_COUNTRY_IN_SOURCE = re.compile(r"CAIDA AS Relationships .*, country ([A-Z]{2}) by ")


class NodeLookup:
    """The networks A and B: their names and, if they are given, their graphs or ids."""

    def __init__(self, networks: tuple[str, str], nodes: Nodes | None) -> None:
        self.networks = dict(zip(SIDES, networks, strict=True))
        self.nodes = dict(zip(SIDES, nodes, strict=True)) if nodes else {}
        self._indexes = {side: NodeIndex(members) for side, members in self.nodes.items()}
        self.ids = {side: index.ids for side, index in self._indexes.items()}

    def sides(self, cell: str) -> list[str]:
        """The sides that a network's name, or 'a' or 'b', stands for."""
        cell = unprotect(cell)
        exact = [side for side, name in self.networks.items() if name == cell]
        loose = [side for side, name in self.networks.items() if name.casefold() == cell.casefold()]
        return exact or [side for side in SIDES if side == cell.lower()] or loose

    def country(self, side: str) -> str | None:
        """The ISO code of a country's network."""
        about = getattr(self.nodes.get(side), "graph", {})
        recorded = _COUNTRY_IN_SOURCE.match(str(about.get("source", "")))
        return about.get("country") or (recorded[1] if recorded else None)

    def matches(self, cell: str, sides: Collection[str] = SIDES) -> list[tuple[str, str]]:
        """The side and id of each node, on one of `sides`, that `cell` may stand for."""
        labelled, text = self.split_label(cell)
        return [
            (side, node)
            for side in self.ids
            if side in sides and labelled in (None, side) and (node := self.find(text, side))
        ]

    def split_label(self, cell: str) -> tuple[str | None, str]:
        """'a:4766' or 'KR:4766' as a side and the rest; the side is None for a bare id."""
        cell = unprotect(cell) if ":" in cell else cell
        if ":" in cell and not any(cell in ids for ids in self.ids.values()):
            for prefix in (*self.networks.values(), cell.partition(":")[0]):
                if cell.startswith(prefix + ":") and (sides := self.sides(prefix)):
                    return sides[0] if len(sides) == 1 else None, cell[len(prefix) + 1 :].strip()
        return None, cell

    def find(self, text: str, side: str) -> str | None:
        """The id as written, or in another spelling, or the node with that name."""
        return self._indexes[side].find(text)
