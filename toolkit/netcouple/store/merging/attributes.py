"""Adding numeric attributes to the nodes and links of a new or a stored network."""

from typing import Any

from netcouple.store import model
from netcouple.store.edits import LinkUpdate, Update
from netcouple.store.errors import ConflictError, counted_runs
from netcouple.store.plan import Plan
from netcouple.store.records import attributes, former_attributes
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


def merge_attributes(plan: Plan, network: NetworkRecord, replace: bool) -> list[str]:
    """Add to `plan` the values that the stored `network` lacks, and name them.

    Stored values are overwritten or removed only if `replace`. Runs keep those that they used.
    """
    head = plan.header(network.name)
    before = Geometry(*(attributes.read_all(plan.writer, head, table) for table in FIELDS))
    after = Geometry(dict(before.nodes), dict(before.links))
    added = _merge(plan, network, "Node", after.nodes, replace)
    added += _merge(plan, network, "LINK", after.links, replace)
    if _says_not_degrees(network.attributes, before.nodes):
        _remove_coordinates(plan, network, after.nodes, replace)
    if added:
        _remember(plan, network.name, before, after)
    return added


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
            raise _conflict(network.name, table, name, stored, changes)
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


def _conflict(
    network: str, table: str, name: str, stored: dict[Any, float], changes: dict[Any, Any]
) -> ConflictError:
    keys = [key for key in changes if key in stored]
    first = keys[0] if table == "Node" else " - ".join(keys[0])
    return ConflictError(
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


def _remember(plan: Plan, network: str, before: Geometry, after: Geometry) -> None:
    """Have the stored runs of `network` keep the values that they used."""
    keeping = []
    for row in plan.writer.fetch("runs"):
        if row["id"] not in plan.runs or network not in (row["a"], row["b"]):
            continue
        names = former_attributes.link_attributes_of(row["length"], row["link_capacity_attribute"])
        used, now = (
            Geometry(
                {name: values for name, values in nodes.items() if axis(name)},
                {name: values for name, values in links.items() if name in names},
            )
            for nodes, links in (before, after)
        )
        if former := list(former_attributes.differences(network, used, now)):
            details = plan.details(row["id"])
            known = details.get("former_attributes")
            details["former_attributes"] = former_attributes.joined(known, former)
            keeping.append(row["id"])
    if keeping:
        plan.changes.remarks.append(
            f"The former values of network {network} still hold in {counted_runs(keeping)}."
        )


def _choose_properties(plan: Plan, network: NetworkRecord, table: str) -> None:
    head, field = plan.header(network.name), FIELDS[table]
    new = [name for name in getattr(network, field) if name not in head[field]]
    # Of names that differ only in case, the one in lower case has the first choice.
    for name in sorted(new, key=lambda name: name != name.lower()):
        chosen = _choose(plan, network.name, table, name)
        head[field] = dict(sorted((head[field] | {name: chosen}).items()))
        if chosen != name:
            plan.changes.remarks.append(
                f"In Cypher, the {_NOUNS[table]} {name!r} of network {network.name} is the "
                f"property {chosen!r}."
            )


def _choose(plan: Plan, network: str, table: str, name: str) -> str:
    """A property of `table` that holds nothing in the network, in a spelling for both engines."""
    field = FIELDS[table]
    used = {one.lower() for one in plan.header(network)[field].values()}
    spellings = {one.lower(): one for head in plan.headers.values() for one in head[field].values()}
    is_new = network in plan.changes.networks
    choices = (spellings.get(one.lower(), one) for one in attributes.property_choices(table, name))
    return next(
        one
        for one in choices
        if one.lower() not in used
        and plan.writer.holds_numbers(table, one)
        and (is_new or not attributes.property_values(plan.writer, table, network, one))
    )
