"""Choosing the property that holds an attribute, alike on both engines."""

from collections.abc import Iterable
from typing import NamedTuple

from netcouple.store.plan import Plan
from netcouple.store.records import attributes, circuits


class _Holder(NamedTuple):
    table: str
    kind: str  # Ladybug's type
    noun: str


# By the field of a network's header that records the choice
_HOLDERS = {
    "attributes": _Holder("Node", "DOUBLE", "attribute"),
    "link_attributes": _Holder("LINK", "DOUBLE", "link attribute"),
    circuits.NUMBERS: _Holder("CIRCUIT", "DOUBLE", "circuit attribute"),
    circuits.TEXT: _Holder("CIRCUIT", "STRING", "circuit text"),
}


def choose_properties(plan: Plan, network: str, field: str, names: Iterable[str]) -> None:
    """Have the `field` of the header of `network` in `plan` name a property for all of `names`."""
    head = plan.header(network)
    new = [name for name in names if name not in head[field]]
    # Of names that differ only in case, the one in lower case has the first choice.
    for name in sorted(new, key=lambda name: name != name.lower()):
        chosen = _choose(plan, network, field, name)
        head[field] = dict(sorted((head[field] | {name: chosen}).items()))
        if chosen != name:
            plan.changes.remarks.append(
                f"In Cypher, the {_HOLDERS[field].noun} {name!r} of network {network} is the "
                f"property {chosen!r}."
            )


def _choose(plan: Plan, network: str, field: str, name: str) -> str:
    """A property that holds nothing in the network, and nothing of another type in any."""
    table, kind, _ = _HOLDERS[field]
    rivals = [other for other in _HOLDERS if other != field and _HOLDERS[other].table == table]
    used = {one.lower() for one in plan.header(network)[field].values()}
    used |= {one.lower() for other in rivals for one in _in_any_network(plan, other)}
    spellings = {one.lower(): one for one in _in_any_network(plan, field)}
    # Circuits are always made anew, so nobody else's property can be on them.
    is_new = network in plan.changes.networks or table == "CIRCUIT"
    choices = (spellings.get(one.lower(), one) for one in attributes.property_choices(table, name))
    return next(
        one
        for one in choices
        if one.lower() not in used
        and plan.writer.can_hold(table, one, kind)
        and (is_new or not attributes.property_values(plan.writer, table, network, one))
    )


def _in_any_network(plan: Plan, field: str) -> list[str]:
    return [one for head in plan.headers.values() for one in head[field].values()]
