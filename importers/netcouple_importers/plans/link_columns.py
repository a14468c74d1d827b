"""The columns of a table that has a link on each row, and what they say of its ends' networks."""

import re
from typing import NamedTuple

from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.text import headers
from netcouple_importers.text.headers import Columns
from netcouple_importers.wording import listed

NETWORK = "network side net"
_LETTERS = {"a": "a", "b": "b"}
_AFFIXES = (("", ""), ("", "id"), ("", "node"), ("node", ""), ("", "asn"))


class LinkColumns(NamedTuple):
    """Each field has an entry for either end."""

    ends: Columns
    sides: tuple[str | None, ...] = (None, None)  # of a bare id, where its column says so
    networks: tuple[int | None, ...] = (None, None)  # the columns that name the ends' networks


def side_ends(named: NodeTable, keys: list[str]) -> Columns | None:
    """The columns that the header `keys` calls a and b, or by the networks' names."""
    found = _headed(keys, _LETTERS) or _headed(keys, named.networks)
    return tuple(found.values())[:2] or None


def headed_columns(named: NodeTable, header: list[str], ends: Columns) -> LinkColumns:
    """The columns of a table whose `header` has a link's `ends` in these two."""
    keys = list(map(headers.key, header))
    networks = tuple(_network_column(keys, keys[end]) for end in ends)
    return LinkColumns(ends, _sides(named, keys, ends), networks)


def _headed(keys: list[str], names: dict[str, str]) -> dict[str, int]:
    """By side, the columns that have these `names`, if two or more do."""
    wanted = {side: headers.key(name) for side, name in names.items()}
    distinct = {
        side: key for side, key in wanted.items() if key and [*wanted.values()].count(key) == 1
    }
    for before, after in _AFFIXES:
        found = {
            side: keys.index(before + key + after)
            for side, key in distinct.items()
            if before + key + after in keys
        }
        if len(found) > 1:
            return found
    return {}


def _sides(named: NodeTable, keys: list[str], ends: Columns) -> tuple[str | None, ...]:
    are_letters = ends == tuple(_headed(keys, _LETTERS).values())
    if are_letters and named.is_pair:
        return tuple(named.networks)
    by_name = _headed(keys, named.networks)
    if ends != tuple(by_name.values())[:2]:
        return None, None
    if len(by_name) > 2:
        raise named.table.source.error(
            f"has columns for {listed(named.networks[side] for side in by_name)}, but a row has "
            "two ends; head them a_network,a,b_network,b"
        )
    cells = (cell_at(row, end) for row in named.table.rows for end in ends)
    if are_letters and any(named.split_label(cell)[0] for cell in cells):
        return None, None  # it is by chance that two networks are named a and b
    return tuple(by_name)


def _network_column(keys: list[str], end: str) -> int | None:
    """For the column a it is a_network or network_a, and for from_id it is from_network."""
    stem = re.sub("node|asn|id", "", end)
    names = (f"{end}{word} {stem}{word} {word}{stem}" for word in NETWORK.split())
    return headers.column(keys, " ".join(names)) if stem else None
