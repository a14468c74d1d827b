"""Risk groups: the links, circuits and nodes that fail together, such as those of one duct."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from netcouple_importers.circuits import CIRCUITS
from netcouple_importers.errors import ImporterError
from netcouple_importers.plans.link_columns import NETWORK, LinkColumns, headed_columns, side_ends
from netcouple_importers.plans.node_columns import NODE, cell_at
from netcouple_importers.plans.node_lookup import UNNAMED, Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.suggest import nearest
from netcouple_importers.text import headers
from netcouple_importers.text.cells import unprotect
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.ids import clean_name
from netcouple_importers.text.source import PathLike, load
from netcouple_importers.text.tables import read_table
from netcouple_importers.wording import joined, shown

_GROUP = "group riskgroup srlg srg groupname groupid srlgid risk failure duct conduit name"
_CIRCUIT = "circuit circuitid circuitname cid"
_ROWS = "group,source,target or group,node or group,circuit"


@dataclass
class RiskGroup:
    """What fails together. A label is such as 'a:4766'.

    Attributes:
        name: As the file has it.
        links: Two labels each, the end in the earlier network first. A link need not exist yet.
        nodes: Labels.
        circuits: (side, name), for all the circuits of that network that have the name.
        lines: For each of `links`, the line of the file that names it.
    """

    name: str
    links: list[tuple[str, str]] = field(default_factory=list)
    nodes: list[str] = field(default_factory=list)
    circuits: list[tuple[str, str]] = field(default_factory=list)
    lines: dict[tuple[str, str], int] = field(default_factory=dict)


@vetting()
def read_risk_groups(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes | None = None,
    note: Note | None = None,
) -> list[RiskGroup]:
    """Read risk groups, in the order in which the file first names them.

    Args:
        path: Rows of group,source,target or group,node or group,circuit, with or without a header.
            A bare id or name must be in only one network; 'a:9' or 'KR:9' says which.
        networks: The names of the networks, as for `read_coupling`.
        nodes: Their graphs or their ids, as for `read_coupling`. Circuits need the graphs.
        note: Called with a line for anything that was skipped.
    """
    source = load(path)
    rows = _GroupRows(NodeTable(read_table(source), networks, nodes))
    for line, row in rows.named.table:
        rows.read(row, line)
    if not rows.groups:
        raise source.error("lists no risk groups")
    pass_on_notes(source, note)
    return list(rows.groups.values())


class _Columns(NamedTuple):
    group: int
    link: LinkColumns | None
    node: int | None
    circuit: int | None
    network: int | None  # of whatever its row names


class _GroupRows:
    """Gathers the rows of `named` into `groups`. It takes off their header."""

    def __init__(self, named: NodeTable) -> None:
        self.named = named
        self.groups: dict[str, RiskGroup] = {}
        self._columns = _take_header(named)

    def read(self, row: list[str], line: int) -> None:
        """Add what `row` names to its group."""
        name = clean_name(unprotect(cell_at(row, self._columns.group if self._columns else 0)))
        if not name:
            raise self._misshapen(row, line)
        group = self.groups.setdefault(name, RiskGroup(name))
        if self._columns:
            self._read_headed(group, self._columns, row, line)
            return
        cells = [cell for cell in row[1:] if cell]
        if len(cells) == 1:
            self._add_member(group, cells[0], None, line)
        elif len(cells) != 2:
            raise self._misshapen(row, line)
        elif self.named.ids and self.named.sides(cells[0]) and not self.named.matches(cells[0]):
            self._add_member(group, cells[1], self.named.side(cells[0], line), line)
        else:
            self._add_link(group, [(cell, None) for cell in cells], line)

    def _read_headed(self, group: RiskGroup, columns: _Columns, row: list[str], line: int) -> None:
        def cell(at: int | None) -> str:
            return "" if at is None else cell_at(row, at)

        def side(at: int | None) -> str | None:
            network = cell(at) or cell(columns.network)
            return self.named.side(network, line) if network else None

        ends = []
        if link := columns.link:
            for at, usual, network in zip(link.ends, link.sides, link.networks, strict=True):
                is_labelled = self.named.split_label(cell(at))[0]
                if cell(at):
                    ends.append((cell(at), side(network) or (None if is_labelled else usual)))
        if not (ends or cell(columns.node) or cell(columns.circuit)):
            raise self._misshapen(row, line)
        if cell(columns.circuit):  # ends beside it only say where it runs
            self._add_circuit(group, cell(columns.circuit), side(None), line)
        elif len(ends) == 2:
            self._add_link(group, ends, line)
        elif ends:
            self._add_member(group, *ends[0], line)
        if cell(columns.node):
            _add(group.nodes, self._label(cell(columns.node), side(None), line))

    def _add_link(self, group: RiskGroup, ends: list[tuple[str, str | None]], line: int) -> None:
        first, second = (self._label(cell, side, line) for cell, side in ends)
        if first == second:
            raise self._error(f"links {shown(ends[0][0])} to itself; a link needs two nodes", line)
        link = (first, second) if first[0] <= second[0] else (second, first)
        if link not in group.lines and link[::-1] not in group.lines:
            group.links.append(link)
            group.lines[link] = line

    def _add_member(self, group: RiskGroup, cell: str, side: str | None, line: int) -> None:
        """Add a node or a circuit, where no header says which `cell` is."""
        if not self._circuits_named(cell, side):
            _add(group.nodes, self._label(cell, side, line))
        elif self.named.matches(cell, side or self.named.networks):
            cause = "is both a node and a circuit; put it in a column headed node or circuit"
            raise self._error(f"{shown(cell)} {cause}", line)
        else:
            self._add_circuit(group, cell, side, line)

    def _add_circuit(self, group: RiskGroup, cell: str, side: str | None, line: int) -> None:
        found = self._circuits_named(cell, side)
        if len(found) > 1:
            raise self._ambiguous(cell, "circuit", [each for each, _ in found], line)
        if not found:
            names = sorted(set().union(*self._circuits.values()))
            hint = nearest(cell, names) if names else "; these networks' circuits have no names"
            raise self._error(f"no circuit is named {shown(cell)}{hint}", line)
        _add(group.circuits, found[0])

    def _circuits_named(self, cell: str, side: str | None) -> list[tuple[str, str]]:
        network, rest = self.named.split_label(cell)
        readings = [(each, clean_name(unprotect(cell))) for each in self._circuits]
        readings += [(each, clean_name(rest)) for each in self.named.sides(network) if network]
        return [
            (each, name)
            for each, name in readings
            if side in (None, each) and name in self._circuits.get(each, ())
        ]

    @cached_property
    def _circuits(self) -> dict[str, set[str]]:
        """Their names, by side."""
        return {
            side: {each.name for each in getattr(graph, "graph", {}).get(CIRCUITS, ())} - {""}
            for side, graph in self.named.nodes.items()
        }

    def _label(self, cell: str, side: str | None, line: int) -> str:
        named = self.named
        if named.is_shared(cell, side or named.networks):
            raise self._error(f"several nodes are named {shown(cell)}; give the id of one", line)
        sides = [each for each, _ in named.matches(cell, side or named.networks)]
        if len(sides) > 1:
            raise self._ambiguous(cell, "node", sides, line)
        side, node = named.node(cell, sides[0] if sides else side, line)
        if side is None and len(named.networks) > 1:
            raise self._ambiguous(cell, "node", list(named.networks), line)
        return f"{side or 'a'}:{node}"

    def _ambiguous(self, cell: str, noun: str, sides: list[str], line: int) -> ImporterError:
        names = [self.named.networks[side] for side in sides]
        names = names if len(set(names)) == len(names) else sides
        example = shown(f"{names[0]}:{self.named.split_label(cell)[1]}")
        cause = f"could be a {noun} of {joined(names, 'or')}; put the network before it"
        return self._error(f"{shown(cell)} {cause}, as in {example}", line)

    def _misshapen(self, row: list[str], line: int) -> ImporterError:
        found = shown(self.named.table.separator.join(row))
        return self._error(f"expected {_ROWS}, but found {found}", line)

    def _error(self, cause: str, line: int) -> ImporterError:
        return self.named.table.source.error(cause, line)


def _take_header(named: NodeTable) -> _Columns | None:
    def ends(keys: list[str]) -> headers.Columns | None:
        return side_ends(named, keys) or headers.link_columns(keys)

    def columns(keys: list[str]) -> headers.Columns | None:
        group, member = headers.column(keys, _GROUP), headers.column(keys, f"{NODE} {_CIRCUIT}")
        members = ends(keys) or (() if member is None else (member,))
        return (group, *members) if group is not None and members else None

    if not (found := named.header(columns)):
        if headers.find_header(named.table, headers.link_columns):
            raise named.table.source.error(f"has no column headed group; its rows must be {_ROWS}")
        return None
    header, keys = found[0], list(map(headers.key, found[0]))
    link = headed_columns(named, header, pair) if (pair := ends(keys)) else None
    circuit = headers.column(keys, _CIRCUIT)
    # Beside a link or a circuit, a column such as `id` or `label` is about that.
    node = headers.column(keys, "node nodeid" if link or circuit is not None else NODE)
    return _Columns(found[1][0], link, node, circuit, headers.column(keys, NETWORK))


def _add(members: list, member: object) -> None:
    if member not in members:
        members.append(member)
