"""Observed links, which join two networks: from tuples to relationships, and back."""

from collections.abc import Iterable, Sequence
from typing import Any

from netcouple.errors import InputError
from netcouple.store import model
from netcouple.store.edits import Edit
from netcouple.store.engine import Reader
from netcouple_importers.sides import SIDES

# (network, id, network, id, relationship), the provider first for transit
Observed = tuple[str, str, str, str, str | None]


def by_pair(links: Iterable[Sequence[Any]]) -> dict[tuple[str, str], set[Observed]]:
    """Each of `links` once and in one direction, under its two networks' names in order."""
    pairs: dict[tuple[str, str], set[Observed]] = {}
    for network, node, other_network, other, relationship in links:
        if network == other_network:
            raise InputError(f"an observed link joins two networks, not {network!r} to itself")
        ends = [(network, str(node)), (other_network, str(other))]
        if relationship != "transit":
            ends.sort()
        pair = min(network, other_network), max(network, other_network)
        pairs.setdefault(pair, set()).add((*ends[0], *ends[1], model.optional_text(relationship)))
    return pairs


def starting_in(network: str, links: Iterable[Observed]) -> list[tuple[str, str]]:
    """`links` between `network` and one other, as (id in `network`, id in the other)."""
    return sorted({(one[1], one[3]) if one[0] == network else (one[3], one[1]) for one in links})


def of_system(names: Sequence[str], links: Iterable[Observed]) -> list[tuple[str, str]]:
    """`links` among the networks `names`: of two as `starting_in` gives them, else by labels."""
    if len(names) == 2:
        return starting_in(names[0], links)
    side = dict(zip(names, SIDES, strict=False))
    ends = (sorted([f"{side[one[0]]}:{one[1]}", f"{side[one[2]]}:{one[3]}"]) for one in links)
    return sorted({(first, second) for first, second in ends})


def read(reader: Reader, names: Iterable[str]) -> list[Observed]:
    """The links that `reader` finds among the networks `names`."""
    wanted = sorted(names)
    rows = reader.fetch("observed", networks=wanted) if wanted else []
    return sorted((tuple(row.values()) for row in rows), key=_order)


def add(edit: Edit, links: Iterable[Observed]) -> None:
    """Put `links` into `edit`."""
    ordered = sorted(links, key=_order)
    edit.connect(
        "OBSERVED",
        [model.key_prefix(link[0]) + link[1] for link in ordered],
        [model.key_prefix(link[2]) + link[3] for link in ordered],
        {"relationship": [link[4] for link in ordered]},
    )


def _order(link: Observed) -> tuple[str, ...]:
    return (*link[:4], link[4] or "")
