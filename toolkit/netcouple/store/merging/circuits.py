"""Adding circuits and a traffic matrix to a new or a stored network."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from netcouple.store.errors import ConflictError
from netcouple.store.merging.properties import choose_properties
from netcouple.store.merging.refusals import read_otherwise
from netcouple.store.plan import Plan
from netcouple.store.records import circuits, demands
from netcouple.store.records.demands import Matrix
from netcouple.store.records.network_record import NetworkRecord
from netcouple_importers.circuits import Circuit
from netcouple_importers.wording import counted


def merge_circuits(
    plan: Plan, network: NetworkRecord, stored: Sequence[Circuit], replace: bool
) -> list[str]:
    """Have `plan` give `network` its circuits, and say so. `stored` ones go only if `replace`."""
    head, given = plan.header(network.name), network.circuits
    had, wanted = (Counter(map(_in_any_order, each)) for each in (stored, given))
    if had == wanted:
        return []
    if stored and not replace:
        link = " - ".join(min((had - wanted) + (wanted - had))[0])
        example = (
            f"those of {link!r:.60} differ" if given else "these links have new values and none"
        )
        raise _conflict(plan, network, "circuits", example)
    if head["circuit_count"]:
        plan.edit.statements.append(("delete_circuits", {"network": network.name}))
    head["circuit_count"] = len(given) or None
    for field, names in (
        (circuits.NUMBERS, {name for one in given for name in (*one.values, *one.values_back)}),
        (circuits.TEXT, {name for one in given for name in one.text}),
    ):
        head[field] = {name: chosen for name, chosen in head[field].items() if name in names}
        choose_properties(plan, network.name, field, sorted(names))
    circuits.add(plan.edit, head, given)
    new = counted(len(given), "circuit") if given else "one circuit to each link"
    return [f"{new} in place of its {len(stored):,}" if stored else new]


def _in_any_order(circuit: Circuit) -> tuple[Any, ...]:
    """The same for a circuit whichever end its file names first."""
    ends = circuit.source, circuit.target
    values = tuple(circuit.values.items()), tuple(circuit.values_back.items())
    step = 1 if circuit.source < circuit.target else -1
    return ends[::step], values[::step], circuit.name, tuple(circuit.text.items())


def merge_demands(plan: Plan, network: NetworkRecord, replace: bool) -> list[str]:
    """Have `plan` give `network` its matrix, if any, and say so. Another goes only if `replace`."""
    head, given = plan.header(network.name), network.demands
    if not given or (stored := demands.read(plan.writer, head)) == given:
        return []
    if stored and not replace:
        raise _conflict(plan, network, "demands", _first_difference(stored, given))
    if head["demand_count"]:
        plan.edit.statements.append(("delete_demands", {"network": network.name}))
    head["demand_count"] = demands.count(given)
    demands.add(plan.edit, network.name, given)
    return [f"{'another' if stored else 'a'} matrix of {counted(head['demand_count'], 'demand')}"]


def _first_difference(stored: Matrix, given: Matrix) -> str:
    source = next(one for one in stored | given if stored.get(one) != given.get(one))
    old, new = stored.get(source, {}), given.get(source, {})
    target = next(one for one in old | new if old.get(one) != new.get(one))
    had, has = (f"{row[target]:.12g}" if target in row else "none" for row in (old, new))
    return f"{source!r:.40} to {target!r:.40} has {had}, not {has}"


def _conflict(plan: Plan, network: NetworkRecord, what: str, example: str) -> ConflictError:
    return ConflictError(
        f"different {what} are already stored in {network.name!r} ({example}): choose another "
        f"name, or give --replace, which keeps the runs{read_otherwise(plan, network)}"
    )
