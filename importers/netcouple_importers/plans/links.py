"""Reads a row's two ends as a link, and gives links the form in which they are returned."""

from collections.abc import Collection

from netcouple_importers.plans.link_columns import LinkColumns, headed_columns, side_ends
from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.plans.node_lookup import NodeLookup
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.text import headers
from netcouple_importers.wording import joined, shown

End = tuple[str, str]  # a side and an id
Link = tuple[End, End]


class LinkRows:
    """The rows of `named` as links. It takes off their header, if that names two ends."""

    def __init__(self, named: NodeTable) -> None:
        self._named = named
        header = named.header(lambda keys: side_ends(named, keys) or headers.link_columns(keys))
        self.header = header[0] if header else []
        columns = headed_columns(named, *header) if header else LinkColumns((0, 1))
        self.ends = columns.ends
        self._sides = {1: ("a", "a"), 2: ("a", "b")}.get(len(named.networks), columns.sides)
        self._networks = [
            at if header and at is not None and self._names_networks(at, header[0][at]) else None
            for at in columns.networks
        ]

    def link(self, row: list[str], line: int) -> Link:
        """The link on `row`, with the end in the earlier network first."""
        stated = [self._stated_side(row, which, line) for which in (0, 1)]
        # Only a row that gives the networks of both its ends may overrule the columns.
        sides = [
            own if all(stated) else usual or own
            for own, usual in zip(stated, self._sides, strict=True)
        ]
        first, second = (self._end(row, which, sides[which], line) for which in (0, 1))
        if first == second:
            cause = f"links {shown(row[self.ends[0]])} to itself; a link needs two nodes"
            raise self._named.table.source.error(cause, line)
        return (first, second) if first[0] <= second[0] else (second, first)

    def lone_node(self, row: list[str], which: int, line: int) -> tuple[str | None, str]:
        """The side and id of the node on a `row` that has only the end `which`."""
        side = self._stated_side(row, which, line) or self._sides[which]
        return self._named.node(cell_at(row, self.ends[which]), side, line)

    def _names_networks(self, column: int, name: str) -> bool:
        """A pair needs no column of networks, so one that names neither is about something else."""
        named = self._named
        cells = {cell_at(row, column) for row in named.table.rows} - {""}
        if named.is_pair and cells and not any(map(named.sides, cells)):
            named.table.source.note(f"ignored the column {shown(name)}: it names neither network")
            return False
        return True

    def _stated_side(self, row: list[str], which: int, line: int) -> str | None:
        """The side that `row` itself gives an end, in a column of networks or by a label."""
        named, at = self._named, self._networks[which]
        network = "" if at is None else cell_at(row, at)
        network = network or named.split_label(cell_at(row, self.ends[which]))[0]
        return named.side(network, line) if network else None

    def _end(self, row: list[str], which: int, side: str | None, line: int) -> End:
        named, cell = self._named, cell_at(row, self.ends[which])
        if self._stated_side(row, which, line) not in (None, side):
            raise named.misplaced(cell, side or "", line)
        side = side or self._only_side(cell, line)
        return side, named.node(cell, side, line)[1]

    def _only_side(self, cell: str, line: int) -> str:
        """The side of the one network that has the bare id `cell`."""
        named = self._named
        sides = [side for side, _ in named.matches(cell)]
        if len(sides) == 1:
            return sides[0]
        if not sides:
            named.node(cell, None, line)  # refuses it, if the networks' nodes are known
        names = [named.networks[side] for side in sides or named.networks]
        raise named.table.source.error(
            f"{shown(cell)} could be a node of {joined(names, 'or')}; "
            f"put the network before it, as in {shown(f'{names[0]}:{cell}')}",
            line,
        )


def written(lookup: NodeLookup, links: Collection[Link]) -> list[tuple[str, str]]:
    """(id in A, id in B) if all `links` join the two networks of a pair, and else two labels."""
    if lookup.is_pair and all(first[0] != second[0] for first, second in links):
        return [(first[1], second[1]) for first, second in links]
    return [(":".join(first), ":".join(second)) for first, second in links]
