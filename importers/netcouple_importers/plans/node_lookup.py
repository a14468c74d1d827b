"""Finds a node of one of the networks by its id, its label, its name or its AS number."""

import re
from collections.abc import Collection, Sequence

from netcouple_importers.errors import OptionError
from netcouple_importers.sides import SIDES
from netcouple_importers.text.cells import unprotect
from netcouple_importers.text.node_index import NodeIndex
from netcouple_importers.wording import counted

Nodes = Sequence[Collection[str]]
UNNAMED = ("a", "b")  # the default of `networks`, which stretches to any number of them

# Networks that the first release stored have their country only in their provenance.
_COUNTRY_IN_SOURCE = re.compile(r"CAIDA AS Relationships .*, country ([A-Z]{2}) by ")


class NodeLookup:
    """The networks by their sides: their names and, if they are given, their graphs or ids."""

    def __init__(self, networks: Sequence[str], nodes: Nodes | None) -> None:
        self.networks = _names_by_side(networks, nodes)
        self.nodes = dict(zip(self.networks, nodes, strict=True)) if nodes else {}
        self._indexes = {side: NodeIndex(members) for side, members in self.nodes.items()}
        self.ids = {side: index.ids for side, index in self._indexes.items()}

    @property
    def is_pair(self) -> bool:
        """Whether there are two networks, so that a link's bare ids are in A and in B."""
        return len(self.networks) == 2

    def sides(self, cell: str) -> list[str]:
        """The sides that a network's name, or a side's letter, stands for."""
        cell = unprotect(cell)
        exact = [side for side, name in self.networks.items() if name == cell]
        loose = [side for side, name in self.networks.items() if name.casefold() == cell.casefold()]
        return exact or [side for side in self.networks if side == cell.lower()] or loose

    def country(self, side: str) -> str | None:
        """The ISO code of a country's network."""
        about = getattr(self.nodes.get(side), "graph", {})
        recorded = _COUNTRY_IN_SOURCE.match(str(about.get("source", "")))
        return about.get("country") or (recorded[1] if recorded else None)

    def matches(self, cell: str, sides: Collection[str] = SIDES) -> list[tuple[str, str]]:
        """The side and id of each node, on one of `sides`, that `cell` may stand for."""
        network, text = self.split_label(cell)
        labelled = self.sides(network) if network else self.ids
        return [
            (side, node)
            for side in self.ids
            if side in sides and side in labelled and (node := self.find(text, side))
        ]

    def is_shared(self, cell: str, sides: Collection[str] = SIDES) -> bool:
        """Whether `cell` is a name that several nodes of one of `sides` have, and no node's id."""
        network, text = self.split_label(cell)
        labelled = self.sides(network) if network else self.ids
        return any(
            index.is_shared(text) and not index.find(text)
            for side, index in self._indexes.items()
            if side in sides and side in labelled
        )

    def split_label(self, cell: str) -> tuple[str, str]:
        """'a:4766' or 'KR:4766' as the network and the rest; the network is '' for a bare id."""
        cell = unprotect(cell) if ":" in cell else cell
        if ":" in cell and not any(cell in ids for ids in self.ids.values()):
            for prefix in (*self.networks.values(), cell.partition(":")[0]):
                if cell.startswith(prefix + ":") and self.sides(prefix):
                    return prefix, cell[len(prefix) + 1 :].strip()
        return "", cell

    def find(self, text: str, side: str) -> str | None:
        """The id as written, or in another spelling, or the node with that name."""
        return self._indexes[side].find(text)


def _names_by_side(networks: Sequence[str], nodes: Nodes | None) -> dict[str, str]:
    if isinstance(networks, str):
        raise OptionError(f"networks takes a list of names, such as [{networks!r}]")
    count = len(nodes or networks)
    if not 1 <= count <= len(SIDES):
        raise OptionError(f"give 1 to {len(SIDES)} networks, not {count:,}")
    names = SIDES[:count] if tuple(networks) == UNNAMED else networks
    if len(names) != count:
        raise OptionError(f"networks has {counted(len(names), 'name')}, but nodes has {count}")
    return dict(zip(SIDES, names, strict=False))
