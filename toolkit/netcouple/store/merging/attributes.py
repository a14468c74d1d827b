"""Adding numeric attributes to the nodes and links of a new or a stored network."""

from typing import Any

from netcouple.store import model
from netcouple.store.edits import LinkUpdate, Update
from netcouple.store.errors import ConflictError
from netcouple.store.merging.properties import choose_properties
from netcouple.store.merging.refusals import read_otherwise
from netcouple.store.plan import Plan
from netcouple.store.records import attributes
from netcouple.store.records.attributes import FIELDS, NodeAttributes
from netcouple.store.records.former_attributes import Geometry
from netcouple.store.records.network_record import NetworkRecord
from netcouple_importers.coordinates import LATITUDE, LONGITUDE, axis
from netcouple_importers.wording import counted

_NOUNS = {"Node": "attribute", "LINK": "link attribute"}


def add_attributes(plan: Plan, network: NetworkRecord) -> None:
    """Add to `plan` the attributes of the new `network`. Its links bring theirs with them."""
    for table in FIELDS:
        _choose_properties(plan, network, table)
    for name, values in network.attributes.items():
        _set(plan, network, "Node", name, values)


def merge_attributes(
    plan: Plan, network: NetworkRecord, before: Geometry, replace: bool
) -> tuple[Geometry, list[str]]:
    """Add to `plan` the values that the stored `network` lacked `before`.

    Stored values are overwritten or removed only if `replace`. Returns what it then has, and
    names what changed.
    """
    after = before._replace(nodes=dict(before.nodes), links=dict(before.links))
    added = _merge(plan, network, "Node", after.nodes, replace)
    added += _merge(plan, network, "LINK", after.links, replace)
    if _says_not_degrees(network.attributes, before.nodes):
        _remove_coordinates(plan, network, after.nodes, replace)
    return after, added


def _merge(
    plan: Plan, network: NetworkRecord, table: str, values: dict[str, Any], replace: bool
) -> list[str]:
    """Merge the attributes of one `table` into the stored `values`, and say what changed."""
    _choose_properties(plan, network, table)
    new, changed = [], []
    for name, given in getattr(network, FIELDS[table]).items():
        stored = values.get(name, {})
        values[name] = wanted = given if replace else stored | given
        changes = {
            key: wanted.get(key) for key in stored | wanted if wanted.get(key) != stored.get(key)
        }
        if not changes:
            continue
        overwrites = not changes.keys().isdisjoint(stored)
        if overwrites and not replace:
            raise ConflictError(
                _difference(network.name, table, name, stored, changes)
                + read_otherwise(plan, network)
            )
        _set(plan, network, table, name, changes)
        if stored:
            what = f"{'other ' * overwrites}values of the {_NOUNS[table]} {name}"
            changed.append(f"{what} on {counted(len(changes), table.lower())}")
        else:
            new.append(name)
    if len(new) > 1:
        return [f"the {_NOUNS[table]}s {', '.join(new[:-1])} and {new[-1]}", *changed]
    return [f"the {_NOUNS[table]} {name}" for name in new] + changed


def _says_not_degrees(given: NodeAttributes, stored: NodeAttributes) -> bool:
    """Whether the numbers that are `stored` as coordinates are now `given` as x and y instead."""
    if any(map(axis, given)) or "x" in stored or not {"x", "y"} <= given.keys():
        return False
    return any(
        {latitude, stored.get(LONGITUDE, {}).get(node)}
        == {given["x"].get(node), given["y"].get(node)}
        for node, latitude in stored.get(LATITUDE, {}).items()
    )


def _remove_coordinates(
    plan: Plan, network: NetworkRecord, values: NodeAttributes, replace: bool
) -> None:
    """Take them from the stored `network`, and from its `values` as they will be."""
    if not replace:
        raise ConflictError(
            f"the positions of {network.name!r} are already stored as degrees: choose another "
            "name, or give --replace, which removes its coordinates and keeps the runs"
        )
    head = plan.header(network.name)
    for name in (LATITUDE, LONGITUDE):
        _set(plan, network, "Node", name, dict.fromkeys(values.pop(name)))
        del head["attributes"][name]
    plan.changes.remarks.append(f"Removed the latitude and longitude of network {network.name}.")


def _difference(
    network: str, table: str, name: str, stored: dict[Any, float], changes: dict[Any, Any]
) -> str:
    keys = [key for key in changes if key in stored]
    first = keys[0] if table == "Node" else " - ".join(keys[0])
    return (
        f"different values of {name!r} are already stored in {network!r}, on "
        f"{counted(len(keys), table.lower())} ({first!r:.60} has {stored[keys[0]]:.12g}, not "
        f"{changes[keys[0]]:.12g}): choose another name, or give --replace, which keeps the runs"
    )


def _set(plan: Plan, network: NetworkRecord, table: str, name: str, values: dict[Any, Any]) -> None:
    prefix, stored = model.key_prefix(network.name), plan.header(network.name)[FIELDS[table]][name]
    if table == "Node":
        keys = [prefix + node for node in values]
        plan.edit.attributes.append(Update("Node", stored, keys, list(values.values())))
        return
    update = LinkUpdate(stored, [], [], [])
    for link in network.links():
        if (ends := attributes.ends(*link)) in values:
            update.sources.append(prefix + link[0])
            update.targets.append(prefix + link[1])
            update.values.append(values[ends])
    plan.edit.link_attributes.append(update)


def _choose_properties(plan: Plan, network: NetworkRecord, table: str) -> None:
    choose_properties(plan, network.name, FIELDS[table], getattr(network, FIELDS[table]))
