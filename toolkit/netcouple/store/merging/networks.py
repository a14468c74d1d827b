"""Adding networks: new ones, stored ones again, and a country's ASes to its largest component."""

from netcouple.store.errors import ConflictError, counted_runs
from netcouple.store.merging.attributes import add_attributes, merge_attributes
from netcouple.store.merging.circuits import merge_circuits, merge_demands
from netcouple.store.merging.corrections import provenance, standing_parts
from netcouple.store.merging.refusals import read_otherwise
from netcouple.store.plan import Plan
from netcouple.store.records import attributes, circuits, former_attributes, networks, run_index
from netcouple.store.records.damage import DAMAGE, damaged
from netcouple.store.records.former_attributes import Geometry
from netcouple.store.records.network_record import NetworkRecord
from netcouple_importers.wording import counted


def add_networks(plan: Plan, given: list[NetworkRecord], replace: bool) -> None:
    """Add the `given` networks to `plan`. Different ones of those names go only if `replace`."""
    others = [one for one in given if one.name in plan.headers and not _agrees(plan, one, replace)]
    differing = [one.name for one in others]
    if differing and not replace:
        lost = plan.runs_of(differing)
        raise ConflictError(
            f"different data is already stored as {' and '.join(map(repr, differing))}: "
            "choose another name or database, or give --replace"
            + (f", which deletes {counted_runs(lost)}" if lost else "")
            + read_otherwise(plan, others[0])
        )
    for name in differing:
        if name in plan.headers:  # an upstream network may have gone with its country
            plan.delete_network(name)
    for network in given:
        if network.name in plan.headers:
            _add_to_stored(plan, network, given, replace)
        else:
            _add_new(plan, network)
    for network in given:
        for country in network.upstream_of:
            plan.header(country)


def _agrees(plan: Plan, network: NetworkRecord, replace: bool) -> bool:
    """Whether it is the stored network, or either is the other's largest component."""
    head = plan.header(network.name)
    if DAMAGE in head:
        return False
    served, serves = set(head["upstream_of"]), set(network.upstream_of)
    # Otherwise neither import would have brought the observed links of some pair.
    if not (served <= serves or serves <= served):
        return False
    if head["fingerprint"] == network.fingerprint:
        return True
    if network.all_ases != head["all_ases"] and (
        network.grew_from(head["fingerprint"])
        or (head["all_ases"] and plan.record(network.name).grew_from(network.fingerprint))
    ):
        return True
    # That fingerprint is the import's. Before refusing, allow for edits by Cypher since.
    return not replace and plan.record(network.name).fingerprint == network.fingerprint


def _add_new(plan: Plan, network: NetworkRecord) -> None:
    replaces = network.name in plan.changes.deleted_networks
    if not replaces and plan.writer.fetch("nodes", network=network.name):
        raise networks.left_behind(network.name)
    head = networks.empty_header() | networks.header_of(network) | {"country": network.country}
    head["fingerprint"] = network.imported_as or network.fingerprint
    plan.headers[network.name] = head
    plan.records[network.name] = network
    plan.changes.networks.append(network.name)
    _serve(plan, network)
    add_attributes(plan, network)
    networks.add_nodes_and_links(plan.edit, network, head)
    merge_circuits(plan, network, [], replace=False)
    merge_demands(plan, network, replace=False)


def _add_to_stored(
    plan: Plan, network: NetworkRecord, given: list[NetworkRecord], replace: bool
) -> None:
    name, head, added = network.name, plan.header(network.name), []
    corrected = head["corrections"]
    standing = corrected.get("imports", [])
    if speaks := network.corrections or replace:
        standing = standing_parts(corrected, given, plan.headers)
    merged = provenance(network, standing)
    if head["fingerprint"] == network.fingerprint:
        _compare_with_import(plan, network)
    if network.all_ases and not head["all_ases"]:
        rest = network.part(network.nodes.keys() - plan.ids(name))
        networks.add_nodes_and_links(plan.edit, rest, head)
        head.update(networks.header_of(network) | merged)
        plan.records[name] = network
        outside = f"{counted(len(rest.nodes), 'node')} outside its largest component"
        added.append(outside if rest.nodes else "the mark that it has all its ASes")
    if network.country and network.country != head["country"]:
        if head["country"] and not replace:
            raise ConflictError(
                f"{name!r} is already stored as the country {head['country']}, not "
                f"{network.country}: choose another name, or give --replace, which keeps the runs"
            )
        head["country"] = network.country
        added.append(f"the country {network.country}")
    if speaks and merged["corrections"] != corrected:
        # They may change only its observed links, which its fingerprint does not cover.
        head.update(merged)
        added.append("its corrections" if merged["corrections"] else "that it has no corrections")
    added += [f"the providers of {country}" for country in _serve(plan, network)]
    remarks = plan.changes.remarks
    first = len(remarks)
    added += _merge_geometry(plan, network, replace)
    added += merge_demands(plan, network, replace)
    if added:
        if network.sha256 and network.sha256 == head["sha256"]:
            head["notes"] = merged["notes"]  # those of an older release tell of what it dropped
        plan.changes.extended.append(name)
        remarks.insert(first, f"Added to network {name}, in place: {', '.join(added)}.")
    else:
        plan.changes.unchanged.append(name)


def _compare_with_import(plan: Plan, network: NetworkRecord) -> None:
    """`network` is what was imported under its name, but Cypher may have changed that since."""
    name = network.name
    stored = networks.read_nodes_and_links(plan.writer, plan.header(name))
    if stored.fingerprint == network.fingerprint:
        plan.records.setdefault(name, network)
    elif missing := network.nodes.keys() - stored.nodes.keys():
        raise damaged("network", name, f"its node {min(missing)!r} is gone")
    else:
        plan.changes.remarks.append(
            f"Network {name} keeps the changes that Cypher made to its nodes or links. "
            "To undo them, delete it first."
        )


def _merge_geometry(plan: Plan, network: NetworkRecord, replace: bool) -> list[str]:
    """Add its attributes and circuits to the stored ones, and say what changed."""
    head = plan.header(network.name)
    nodes, links = (attributes.read_all(plan.writer, head, table) for table in attributes.FIELDS)
    before = Geometry(nodes, links, circuits.read(plan.writer, head))
    after, added = merge_attributes(plan, network, before, replace)
    # An older dump is silent on circuits. But the stored ones would hide a link's new values.
    speaks = network.circuits or replace or after.links != before.links
    if speaks and (changed := merge_circuits(plan, network, before.circuits, replace)):
        after = after._replace(circuits=network.circuits)
        added += changed
    plan.geometries[network.name] = after
    if after != before:
        _remember(plan, network.name, before, after)
    return added


def _remember(plan: Plan, network: str, before: Geometry, after: Geometry) -> None:
    """Have the stored runs of `network` keep what they used."""
    keeping = []
    for row in plan.writer.fetch("runs"):
        if row["id"] not in plan.runs or network not in run_index.names_of(row):
            continue
        names = former_attributes.link_attributes_of(row["length"], row["link_capacity_attribute"])
        change = network, before.as_read(names), after.as_read(names)
        if former_attributes.remembered({}, *change):
            details = plan.details(row["id"])
            details |= former_attributes.remembered(details, *change)
            keeping.append(row["id"])
    if keeping:
        plan.changes.remarks.append(
            f"The former values of network {network} still hold in {counted_runs(keeping)}."
        )


def _serve(plan: Plan, network: NetworkRecord) -> list[str]:
    """Returns the countries that it newly serves. The latest to serve a pair is the one used."""
    head = plan.header(network.name)
    new = [country for country in network.upstream_of if country not in head["upstream_of"]]
    if new:
        head["upstream_of"] = network.upstream_of
        head["precedence"] = 1 + max(one.get("precedence") or 0 for one in plan.headers.values())
    return new
