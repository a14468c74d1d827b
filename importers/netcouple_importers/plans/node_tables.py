"""Tables whose cells name nodes of the networks."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from netcouple_importers.errors import ImporterError
from netcouple_importers.plans.node_lookup import NodeLookup, Nodes
from netcouple_importers.suggest import nearest
from netcouple_importers.text import headers
from netcouple_importers.text.cells import unprotect
from netcouple_importers.text.ids import BadId, as_number, clean_id, respell
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import joined, shown

Note = Callable[[str], None]


class NodeTable(NodeLookup):
    """A table about some networks. Given their nodes, it matches each cell to one."""

    def __init__(self, table: Table, networks: Sequence[str], nodes: Nodes | None) -> None:
        super().__init__(networks, nodes)
        self.table = table
        if nodes:
            table.restore_comments(set().union(*self.ids.values()))

    def side(self, cell: str, line: int) -> str | None:
        """None if a network is coupled to itself, so that its name means both sides."""
        sides, names = self.sides(cell), list(self.networks.values())
        if not sides:
            known = (
                f"neither {joined(names, 'nor')}" if self.is_pair else f"not {joined(names, 'or')}"
            )
            cause = f"the network {shown(cell)} is {known}{nearest(cell, names)}"
            raise self.table.source.error(cause, line)
        if 1 < len(sides) < len(names):
            cause = f"several networks are named {shown(cell)}; write {joined(sides, 'or')}"
            raise self.table.source.error(cause, line)
        return sides[0] if len(sides) == 1 else None

    def is_data(self, row: list[str]) -> bool:
        """Whether a row at the top names a node, and so is no title or header."""
        if any(map(self.matches, row)):
            return True
        return any(headers.is_number(cell) or as_number(cell) for cell in row[:1]) or any(
            self.split_label(cell)[1] != cell for cell in row
        )

    def node(self, cell: str, side: str | None, line: int) -> tuple[str | None, str]:
        """The side and id of '4766', 'a:4766' or 'KR:4766'. `side` is what its column says."""
        network, text = self.split_label(cell)
        labelled = self.side(network, line) if network else None
        if side and labelled and labelled != side:
            raise self.misplaced(cell, side, line)
        side = side or labelled
        try:
            if not self.ids:
                text = unprotect(text)
                dotted = self._dotted and "." in text
                return side, text if dotted else respell([text]).get(text, text)
            clean_id(text)
        except BadId as error:
            raise self.table.source.error(str(error), line) from None
        sides = [side] if side else list(self.networks)
        found = {each: node for each in sides if (node := self.find(text, each))}
        if len(set(found.values())) == 1:
            return side, next(iter(found.values()))
        if found:
            cause = f"could be a node of {self._either(found)}; put the network before it"
        elif others := [each for each in self.networks if self.find(text, each)]:
            cause = f"is not a node of {self._either(sides)}, but of {self._either(others)}"
        else:
            choices = sorted(node for each in sides for node in self.ids[each])
            cause = f"is not a node of {self._either(sides)}{nearest(text, choices)}"
        raise self.table.source.error(f"{shown(text)} {cause}", line)

    def misplaced(self, cell: str, side: str, line: int) -> ImporterError:
        """The error for a node of another network in a column of `side`."""
        cause = f"{shown(cell)} stands where a node of {shown(self.networks[side])} belongs"
        return self.table.source.error(cause, line)

    def header(self, matcher: headers.Matcher) -> tuple[list[str], headers.Columns] | None:
        """Take off the header that `matcher` knows, unless data comes before it."""
        found = headers.find_header(self.table, matcher)
        if not found or any(map(self.is_data, self.table.rows[: found[0]])):
            commented = headers.commented_header(self.table, matcher)
            return commented if commented and len(commented[0]) == len(commented[1]) else None
        header, *below = self.table.rows[found[0] : found[0] + 2]
        for row in below:  # a title such as 'Sites' may itself pass for a header
            if not self.is_data(row) and (columns := matcher(list(map(headers.key, row)))):
                header, found = row, (found[0] + 1, columns)
        if all(self.matches(header[index]) for index in found[1]):
            self.table.skip_titles(found[0])
            self.table.remove(0, 1)  # a later row like it is about nodes with those ids
        else:
            headers.take_header(self.table, found[0])
        headers.check_widths(self.table, header)
        return header, found[1]

    def skip_words_above_numbers(self) -> None:
        """Without a known header, only ids that are all numbers tell a title from a mistyped id."""
        rows = self.table.rows
        top = [self.is_data(row) or bool(self.sides(row[0])) for row in rows[: headers.TITLE_LINES]]
        count = top.index(True) if True in top else 0
        numeric = all(
            headers.is_number(self.split_label(row[0])[1])
            or as_number(row[0])
            or self.sides(row[0])
            for row in rows[count:]
        )
        if numeric and not any(headers.is_number(row[-1]) for row in rows[:count]):
            self.table.skip_titles(count)

    def _either(self, sides: Iterable[str]) -> str:
        return joined((self.networks[side] for side in sides), "or")

    @cached_property
    def _dotted(self) -> bool:
        """Whether ids such as 1.1 occur, beside which 1.0 is no whole number."""
        cells = (cell.partition(".") for row in self.table.rows for cell in row[:2])
        return any(
            whole.isdigit() and part.isdigit() and part.strip("0") for whole, _, part in cells
        )


def pass_on_notes(source: Source, note: Note | None) -> None:
    """Call `note`, if there is one, with each of the notes on `source`."""
    if note:
        for remark in source.notes:
            note(remark)
