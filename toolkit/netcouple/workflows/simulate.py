"""Simulating a stored run, and storing what was seen."""

from dataclasses import fields
from pathlib import Path
from typing import Any

from netcouple.model.system import System
from netcouple.runs import Run
from netcouple.simulation import Threshold, Traffic, simulate
from netcouple.simulation.simulation import StageDone, check_request, simulated_capacities
from netcouple.store import open_store
from netcouple.workflows.systems import node_name, system_of_run

THRESHOLD = "simulation"  # in `Run.analyses`; a run at a rate is under 'simulation at RATE'


def simulate_run(
    db: str | Path | None,
    run_id: str,
    rate: float | None = None,
    *,
    steps: int | None = None,
    seed: int = 0,
    progress: StageDone | None = None,
) -> dict[str, Any]:
    """Returns the document that is stored. It replaces an earlier one for the same rate."""
    check_request(rate, steps, seed)
    with open_store(db) as store:
        run = store.run(run_id)
        system = system_of_run(store, run)
    if rate is None:
        threshold = simulate(system, run.links, seed=seed, progress=progress)
        kind, found = THRESHOLD, _threshold_document(run, system, threshold)
    else:
        traffic = simulate(system, run.links, rate, steps=steps, seed=seed, progress=progress)
        kind, found = f"{THRESHOLD} at {traffic.rate!r}", _traffic_document(run, system, traffic)
    document = {"run": run.id, "lambda_c_queue": run.lambda_c_queue, **found}
    document["ignores_link_capacity"] = system.has_link_capacities
    with open_store(db) as store:
        store.save_analysis(run.id, kind, document)
    return document


def _node(run: Run, system: System, label: str) -> dict[str, str]:
    network, node = run.network_and_id(label)
    name = node_name(system, label)
    return {"network": network, "id": node} | ({"name": name} if name else {})


def _fields(result: Threshold | Traffic) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in fields(result)}


def _threshold_document(run: Run, system: System, threshold: Threshold) -> dict[str, Any]:
    return _fields(threshold) | {
        "interval": list(threshold.interval),
        "bottleneck": _node(run, system, threshold.bottleneck),
        "probes": [probe._asdict() for probe in threshold.probes],
    }


def _traffic_document(run: Run, system: System, traffic: Traffic) -> dict[str, Any]:
    table = traffic.nodes
    # Growth is added so that nodes at their limit, whose utilisations tie, come in order too.
    pressure = table["utilisation"] + table["growth"] / simulated_capacities(system)
    rows = table.loc[pressure.sort_values(ascending=False, kind="stable").index].to_dict("index")
    return _fields(traffic) | {
        "nodes": [_node(run, system, label) | row for label, row in rows.items()]
    }
