"""The costs, capacities and lengths that are quoted for some coupling links."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from netcouple.errors import InputError
from netcouple.model.conditions import Conditions
from netcouple.routing.by_link import ANY, ByLink, Key
from netcouple.routing.link_lengths import LONGEST_ROUTE, thousandths
from netcouple.routing.router import Topology

System = Any  # `routed.py` imports this module


def table_of(
    conditions: Conditions,
    term: str,
    convert: Callable[[float], Any] = float,
    others: Mapping[Key, float] | None = None,
) -> ByLink | None:
    """Of the links whose quotes have this `term`: 'cost', 'capacity' or 'length'; and of any
    `others`."""
    values = {link: getattr(quote, term) for link, quote in conditions.quotes.items()}
    known = {link: float(convert(value)) for link, value in values.items() if value is not None}
    return ByLink.of({**(others or {}), **known}, conditions.parallel)


def quoted(conditions: Conditions, term: str, links: np.ndarray, usual: Any = np.nan) -> np.ndarray:
    """For each of a coupling's numbered `links`, that `term` of its quote, or else the `usual`."""
    table = table_of(conditions, term)
    return np.full(len(links), usual, float) if table is None else table.get(links, usual)


def with_quotes(system: System, conditions: Conditions) -> Topology:
    """The system's topology under these `conditions`. It heeds the terms that its model has."""
    topology, usual = system.topology, system.new_link_capacity
    lengths = table_of(conditions, "length", thousandths, _lengths_beside(system, conditions))
    if lengths and lengths.values.max() * len(system.labels) > LONGEST_ROUTE:
        raise InputError("a quoted length is too long for routes to be compared exactly")
    return topology._replace(
        lengths=topology.lengths and topology.lengths._replace(quoted=lengths),
        tightness=usual and table_of(conditions, "capacity", lambda own: usual / own),
        parallel=conditions.parallel,
    )


def _lengths_beside(system: System, conditions: Conditions) -> dict[Key, float]:
    """A further circuit is as long as the link beside it, or one of them would carry nothing."""
    lengths, found = system.topology.lengths, dict[Key, float]()
    if not conditions.parallel or lengths is None or system.model.new_link_length is not None:
        return found
    for (one, other), length in zip(
        np.sort(system.circuits.arcs).tolist(), lengths.arcs, strict=True
    ):
        found[one, other, ANY] = min(float(length), found.get((one, other, ANY), np.inf))
    for (one, other, before), quote in conditions.quotes.items():
        if quote.length is not None and not before:
            found[one, other, ANY] = float(thousandths(quote.length))
    return found
