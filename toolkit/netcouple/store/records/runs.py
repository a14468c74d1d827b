"""Runs: from `Run` to rows and relationships, and back."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import MISSING, fields
from typing import Any

from netcouple.errors import InputError
from netcouple.runs import Run
from netcouple.store import model
from netcouple.store.edits import Edit, Record
from netcouple.store.engine import Reader
from netcouple.store.records import circuits, run_checks, run_index, worst_cases
from netcouple.store.records.damage import damaged, naming_damage, salvaged, whole
from netcouple_importers.sides import SIDES, UPSTREAM

_AS_JSON: dict[str, type] = {
    **dict.fromkeys(("history", "demands", "survive"), list),
    **dict.fromkeys(("baselines", "analyses", "bottleneck_link", "details"), dict),
}
_NEEDED = (
    *("created", "a", "method", "link_count", "routing", "tie_seed", "moves", "seconds"),
    *("c_max", "bottleneck", "history", "baselines", "analyses", "details"),
)
_ELSEWHERE = ("links", "kept", "loads", "capacities", "fingerprints")
# Field -> its property of COUPLING. `details` has [] for one that the run has, and else null.
OF_LINKS = {
    "link_loads": "load",
    "link_km": "km",
    "places": "place",
    "worst_link_loads": "worst_load",
    "link_costs": "cost",
    "link_capacities": "capacity",
    "link_lengths": "length",
}


def which_kept(links: Sequence[Sequence[str]], kept: Sequence[Sequence[str]]) -> list[bool]:
    """For each of `links`, whether it is `kept`. Of two side by side, the kept one comes first."""
    left = Counter(map(tuple, kept))
    flags = []
    for link in map(tuple, links):
        flags.append(left[link] > 0)
        left[link] -= 1
    return flags


def from_fields(values: Record) -> Run:
    """A `Run` from `values` in JSON, which has no tuples. Unknown fields are passed over."""
    run = Run(**{field.name: values[field.name] for field in fields(Run) if field.name in values})
    run.links = [(source, target) for source, target in run.links]
    run.kept = [(source, target) for source, target in run.kept]
    run.history = [tuple(point) for point in run.history]  # type: ignore[misc]
    if run.demands is not None:
        run.demands = [(source, target, amount) for source, target, amount in run.demands]
    if run.former_observed is not None:
        run.former_observed = [(source, target) for source, target in run.former_observed]
    if run.former_attributes is not None:
        run.former_attributes = [
            (network, name, ids, value) for network, name, ids, value in run.former_attributes
        ]
    if run.former_circuits is not None:
        run.former_circuits = {
            network: former and circuits.checked(network, former)
            for network, former in run.former_circuits.items()
        }
    return run


def read_row(reader: Reader, run_id: str) -> Record:
    """The properties that `reader` finds on the node of the run `run_id`, with their JSON read."""
    row = reader.fetch("run", run=run_id)[0]
    return whole(salvaged("Run", row, _NEEDED, _AS_JSON), "run", run_id)


def read(reader: Reader, run_id: str) -> Run:
    """The run `run_id`, as `reader` finds it."""
    with naming_damage("run", run_id):
        run = _from_rows(reader, run_id)
        run_checks.check_types(run)
        if run.problem and run.routing != run.problem["model"].get("routing", run.routing):
            raise damaged("run", run_id, f"its routing was not {run.routing!r}")
        ends = (label for link in run.links for label in run.ends(link))
        if missing := {run.bottleneck, *ends} - run.loads.keys():
            raise damaged("run", run_id, f"it has no LOAD for the node {min(missing)!r}")
    return run


def _from_rows(reader: Reader, run_id: str) -> Run:
    row, added = read_row(reader, run_id), model.table("Run").added
    # Before a field had a column, it was in `details` or had its default.
    values = row["details"] | {
        column: value for column, value in row.items() if value is not None or column not in added
    }
    values["link_capacity"] = _link_capacity(row)
    coupling = [
        whole(salvaged("COUPLING", link), "run", run_id)
        for link in reader.fetch("coupling", run=run_id)
    ]
    if len(coupling) != row["link_count"]:
        cause = f"it has {len(coupling)} COUPLING where it had {row['link_count']}"
        raise damaged("run", run_id, cause)
    values["links"] = links = _links(coupling, row, values.get("labelled", False))
    values["kept"] = [link for link, found in zip(links, coupling, strict=True) if found["kept"]]
    for name, column in OF_LINKS.items():
        if values.get(name) == []:
            values[name] = [link[column] for link in coupling]
    loads = reader.fetch("loads", run=run_id)
    values["loads"] = _by_label(loads, "loads")
    if values["capacity"] is None:
        values["capacities"] = _by_label([one for one in loads if one["side"] != "u"], "capacities")
    if values.get("weights") is not None:
        values["weights"] |= _by_label(reader.fetch("weights", run=run_id), "weights")
    return from_fields(values)


def _links(coupling: list[Record], row: Record, labelled: bool) -> list[tuple[str, str]]:
    if not labelled:
        return [(link["a"], link["b"]) for link in coupling]
    side = dict(zip(run_index.names_of(row), SIDES, strict=False))
    return [
        (f"{side[link['a_network']]}:{link['a']}", f"{side[link['b_network']]}:{link['b']}")
        for link in coupling
    ]


def _link_capacity(row: Record) -> float | str | None:
    """A column has one type, so an attribute's name has a column of its own."""
    attribute = row["link_capacity_attribute"]
    return row["link_capacity"] if attribute is None else attribute


def _by_label(sides: list[Record], column: str) -> dict[str, float]:
    return dict(
        sorted(
            (f"{row['side']}:{node}", value)
            for row in sides
            for node, value in zip(row["ids"], row[column], strict=True)
        )
    )


def listing(reader: Reader) -> list[Record]:
    """The settings and figures of each run that `reader` finds, oldest first."""
    rows = [salvaged("Run", row, _NEEDED, _AS_JSON) for row in reader.fetch("runs")]
    filled = backfill(reader)
    for row in rows:
        row |= filled.get(row["id"], {})
        row["networks"] = run_index.names_of(row)
    return rows


def backfill(reader: Reader) -> dict[str, Record]:
    """By run, the values of the columns that the database of `reader` still lacks."""
    missing = [
        column
        for table, column in reader.names.missing
        if table == "Run" and column not in _AS_JSON
    ]
    defaults = {field.name: field.default for field in fields(Run) if field.default is not MISSING}
    filled: dict[str, Record] = {}
    for row in reader.fetch("run_details") if missing else ():
        # One run that was spoilt by Cypher must not bar every write.
        with suppress(TypeError, ValueError):
            known = defaults | json.loads(row["details"])
            cells = {column: model.cell("Run", column, known.get(column)) for column in missing}
            filled[row["id"]] = {
                column: cells[column] for column in cells if cells[column] is not None
            }
    return filled


def names_as_json(run: Run) -> str:
    """What the column `networks` holds for `run`."""
    return json.dumps(run.names, ensure_ascii=False)


def add(edit: Edit, run: Run) -> None:
    """Put `run`, which fits its networks, into `edit`."""
    values = {field.name: getattr(run, field.name) for field in fields(Run)}
    # A field with no column of its own needs no new schema.
    placed = (*model.table("Run").columns, *_ELSEWHERE)
    details = {name: value for name, value in values.items() if name not in placed}
    details |= {name: [] for name in OF_LINKS if values[name] is not None}
    if run.weights is not None:  # those of nodes with a load are on LOAD
        details["weights"] = {
            one: run.weights[one] for one in sorted(run.weights.keys() - run.loads)
        }
    values |= {"details": details, "link_count": len(run.links), "networks": names_as_json(run)}
    if isinstance(run.link_capacity, str):
        values |= {"link_capacity": None, "link_capacity_attribute": run.link_capacity}
    values |= {name: model.to_json(values[name]) for name in _AS_JSON if values[name] is not None}
    edit.add("Run", [model.row("Run", values | {"traffic_fingerprint": _traffic_fingerprint(run)})])

    key_of = _keys(run)
    properties: Record = {
        "run": run.id,
        "kept": which_kept(run.links, run.kept),
        "position": list(range(len(run.links))),
    }
    for name, column in OF_LINKS.items():
        if values[name] is not None:
            properties[column] = [model.cell("COUPLING", column, value) for value in values[name]]
    sources, targets = ([key_of(run.ends(link)[end]) for link in run.links] for end in range(2))
    edit.connect("COUPLING", sources, targets, properties)
    for side in run.networks:
        labels = [label for label in run.loads if label[0] == side]
        targets = list(map(key_of, labels))
        edit.connect("LOAD", [run.id] * len(labels), targets, _load_properties(run, side, labels))
    worst_cases.add(edit, run, key_of)


def _keys(run: Run) -> Callable[[str], str]:
    """From a label to the key of its stored node."""
    prefix = {side: model.key_prefix(name) for side, name in run.networks.items()}
    borrowed = {
        f"{UPSTREAM}:{node}": model.key_prefix(country)
        for country, ids in (run.borrowed or {}).items()
        for node in ids
    }
    return lambda label: borrowed.get(label, prefix[label[0]]) + label[2:]


def _load_properties(run: Run, side: str, labels: list[str]) -> Record:
    properties: Record = {"side": side, "value": [float(run.loads[label]) for label in labels]}
    if side == "u":
        return properties
    if run.capacity is None:
        properties["capacity"] = [float((run.capacities or {})[label]) for label in labels]
    else:
        properties["capacity"] = float(run.capacity)
    limiting = set(labels if run.capacity_given is None else run.capacity_given)
    properties["congests"] = [label in limiting for label in labels]
    if run.weights is not None:
        properties["weight"] = [
            model.cell("LOAD", "weight", run.weights.get(one)) for one in labels
        ]
    return properties


def _traffic_fingerprint(run: Run) -> str | None:
    """The same for the same amounts, whatever their file's name and whichever network is A."""
    rows: list[tuple[Any, ...]] = [*(run.weights or {}).items(), *(run.demands or ())]
    try:
        amounts = [(*map(run.network_and_id, ends), float(last)) for *ends, last in rows if last]
    except (TypeError, ValueError):
        raise InputError(f"the traffic of run {run.id} holds what is not a number") from None
    if run.traffic_has_unit and run.demands is None:  # weights that were scaled to a total
        return model.fingerprint([sorted(amounts), run.total_traffic])
    return model.fingerprint(sorted(amounts)) if amounts else None
