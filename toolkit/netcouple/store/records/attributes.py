"""Numeric attributes of nodes and links: which are kept, and under which property."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from netcouple.checks import is_number
from netcouple.errors import InputError
from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.engine import Reader
from netcouple.store.property_names import PREFIX
from netcouple_importers.coordinates import axis

if TYPE_CHECKING:
    import networkx as nx

Ends = tuple[str, str]  # a link's two ids, the lesser first
Key = TypeVar("Key", str, Ends)
NodeAttributes = dict[str, dict[str, float]]  # name -> id -> value
LinkAttributes = dict[str, dict[Ends, float]]  # name -> ends -> value

# Table -> the field that has its attributes, in a NetworkRecord and in a network's header.
FIELDS = {"Node": "attributes", "LINK": "link_attributes"}
NOT_OF_LINKS = {"relationship", "provider"}  # a link's data that is no attribute, even if a number

# What one engine or the other does not keep within a quoted name.
_UNQUOTABLE = re.compile(r"[`*\\\x00-\x1f\x7f\ud800-\udfff]")


def ends(one: str, other: str) -> Ends:
    """The key of the link between the ids `one` and `other`, whichever way it points."""
    return (one, other) if one < other else (other, one)


def of_nodes(graph: nx.Graph) -> NodeAttributes:
    """The attributes that are numbers on all the nodes of `graph` that have them."""
    return _numbers(((str(node), data) for node, data in graph.nodes(data=True)), {"name"})


def of_links(graph: nx.Graph) -> LinkAttributes:
    """The attributes that are numbers on all the links of `graph` that have them."""
    links = (
        (ends(str(node), str(neighbour)), data)
        for node, neighbours in graph.adjacency()
        for neighbour, data in neighbours.items()
        if not NOT_OF_LINKS.issuperset(data) and str(node) < str(neighbour)
    )
    return _numbers(links, NOT_OF_LINKS)


def _numbers(
    elements: Iterable[tuple[Key, Mapping[Any, Any]]], without: set[str]
) -> dict[str, dict[Key, float]]:
    """None, NaN and infinity count as no value."""
    found: dict[str, dict[Key, float]] = {}
    others = set(without)
    for key, data in elements:
        for name, given in data.items():
            if name in others or given is None:
                continue
            if not isinstance(name, str) or (value := _as_number(name, given)) is None:
                others.add(name)
            elif math.isfinite(value):
                found.setdefault(name, {})[key] = value
    return {name: dict(sorted(found[name].items())) for name in sorted(found.keys() - others)}


def _as_number(name: str, value: Any) -> float | None:
    if isinstance(value, str) and axis(name):  # a Pair takes coordinates as text too
        with suppress(ValueError):
            return float(value)
        return math.nan
    try:
        return float(value) if is_number(value) else None
    except OverflowError:  # an integer of hundreds of digits
        return math.inf


def property_choices(table: str, name: str) -> Iterator[str]:
    """Without end, properties of `table` that could hold the attribute `name`, the best first."""
    choice = _UNQUOTABLE.sub("_", name)[: model.LONGEST_NAME]
    # Ladybug keeps names such as _id and _label for itself, and loads a link's ends as from and to.
    ours = {*model.table(table).columns, *(("from", "to") if table in model.TYPES else ())}
    if choice.strip() and not choice.startswith("_") and choice.lower() not in ours:
        yield choice
    while True:
        yield (choice := PREFIX + choice)


def read(reader: Reader, head: Record, table: str, name: str) -> dict[Any, float]:
    """What `reader` finds of the attribute or property `name` in the network of `head`.

    The keys are ids if `table` is 'Node', and ends if it is 'LINK'.
    """
    values = property_values(reader, table, head["name"], head[FIELDS[table]].get(name, name))
    for key, value in values.items():
        if not is_number(value):
            raise InputError(
                f"{name!r} is not a number on {table.lower()} {key!r} of {head['name']}: "
                f"it is {value!r:.40}"
            )
    return {key: float(values[key]) for key in sorted(values) if math.isfinite(values[key])}


def read_all(reader: Reader, head: Record, table: str) -> dict[str, dict[Any, float]]:
    """What `read` gives, for each attribute of `table` that the network of `head` has."""
    return {name: read(reader, head, table, name) for name in head[FIELDS[table]]}


def property_values(reader: Reader, table: str, network: str, name: str) -> dict[Any, Any]:
    """The property `name` that `reader` finds in `table` for this `network`.

    The keys are a node's id, a link's ends, or a circuit's position and whether it is forward.
    """
    found = reader.property_values(table, network, name)
    if not found:
        return {}
    if table == "Node":
        keys = found["ids"]
    elif table == "LINK":
        keys = map(ends, found["sources"], found["targets"])
    else:
        keys = zip(found["positions"], found["forward"], strict=True)
    return dict(zip(keys, found["cells"], strict=True))
