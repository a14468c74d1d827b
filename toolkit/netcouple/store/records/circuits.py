"""A network's circuits: from a graph to a relationship for each direction, and back."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from netcouple.checks import is_number
from netcouple.errors import InputError
from netcouple.store import model
from netcouple.store.edits import Edit, Record
from netcouple.store.engine import Reader
from netcouple.store.records import attributes
from netcouple_importers.circuits import CIRCUITS, Circuit

if TYPE_CHECKING:
    import networkx as nx

# The fields of a network's header that name the properties for its circuits' numbers and text
NUMBERS, TEXT = "circuit_attributes", "circuit_text"


def of_graph(network: str, graph: nx.Graph) -> list[Circuit]:
    """The circuits on the links of `graph`, which messages call `network`.

    A subgraph inherits those of links that it lacks, and a user's graph may have anything under
    that key. Both are passed over.
    """
    given = graph.graph.get(CIRCUITS)
    if not isinstance(given, list | tuple) or not any(isinstance(one, Circuit) for one in given):
        return []
    links = {attributes.ends(str(one), str(other)) for one, other in graph.edges()}
    return [one for one in checked(network, given) if attributes.ends(*one[:2]) in links]


def checked(network: str, given: Iterable[Sequence[Any]]) -> list[Circuit]:
    """The `given` circuits of `network`, or their fields in JSON, as they come back when stored."""
    found = []
    for fields in given:
        try:
            found.append(_plain(Circuit(*fields)))
        except (TypeError, AttributeError, OverflowError):
            raise InputError(
                f"a circuit of network {network!r} must have two ends, numbers by name, and text "
                f"by name, which {fields!r:.120} has not"
            ) from None
    return found


def _plain(circuit: Circuit) -> Circuit:
    if not all(
        isinstance(one, str) for one in (circuit.name, *circuit.text, *circuit.text.values())
    ):
        raise TypeError
    values, back = _numbers(circuit.values), _numbers(circuit.values_back)
    return Circuit(
        str(circuit.source),
        str(circuit.target),
        values,
        None if back == values else back,
        model.text(circuit.name),
        {name: model.text(circuit.text[name]) for name in sorted(circuit.text)},
    )


def _numbers(values: Mapping[str, float]) -> dict[str, float]:
    """As on a link, NaN and infinity count as no value."""
    if not all(isinstance(name, str) and is_number(value) for name, value in values.items()):
        raise TypeError
    return {name: float(values[name]) for name in sorted(values) if math.isfinite(values[name])}


def add(edit: Edit, head: Record, circuits: Sequence[Circuit]) -> None:
    """Put into `edit` the `circuits` of the network of `head`, which names their properties."""
    prefix = model.key_prefix(head["name"])
    sources = [prefix + one.source for one in circuits]
    targets = [prefix + one.target for one in circuits]
    shared: Record = {
        "name": [one.name or None for one in circuits],
        "position": list(range(len(circuits))),
        **{stored: [one.text.get(name) for one in circuits] for name, stored in head[TEXT].items()},
    }
    for forward, starts, ends in ((True, sources, targets), (False, targets, sources)):
        values = [one.values if forward else one.values_back for one in circuits]
        own = {stored: [one.get(name) for one in values] for name, stored in head[NUMBERS].items()}
        edit.connect("CIRCUIT", starts, ends, shared | own | {"forward": forward})


def read(reader: Reader, head: Record) -> list[Circuit]:
    """The circuits that `reader` finds in the network whose header is `head`, in their order."""
    if not head["circuit_count"]:
        return []
    numbers, text = (_by_direction(reader, head, field) for field in (NUMBERS, TEXT))
    rows = sorted(
        found
        for row in reader.fetch("circuits", network=head["name"])
        for found in zip(
            row["positions"], row["sources"], row["targets"], row["names"], strict=True
        )
    )
    return checked(
        head["name"],
        (
            (
                source,
                target,
                numbers.get((position, True), {}),
                numbers.get((position, False), {}),
                name,
                text.get((position, True), {}),
            )
            for position, source, target, name in rows
        ),
    )


def _by_direction(reader: Reader, head: Record, field: str) -> dict[tuple[int, bool], Record]:
    """The attributes that `field` names, by a circuit's position and whether it is forward."""
    found: dict[tuple[int, bool], Record] = {}
    for name, stored in head[field].items():
        values = attributes.property_values(reader, "CIRCUIT", head["name"], stored)
        for direction, value in values.items():
            found.setdefault(direction, {})[name] = value
    return found
