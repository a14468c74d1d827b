"""Adding a run, if it fits the stored networks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from netcouple.errors import InputError
from netcouple.runs import Run
from netcouple.store import model
from netcouple.store.errors import ConflictError
from netcouple.store.plan import Plan
from netcouple.store.records import former_attributes, run_checks, runs, upstream
from netcouple.store.records.former_attributes import Geometry
from netcouple.store.records.network_record import NetworkRecord

if TYPE_CHECKING:
    import networkx as nx


def add_runs(plan: Plan, given: list[Run], used: Mapping[str, nx.Graph]) -> None:
    """Add the `given` runs to `plan`, with the values that they `used` and the database lacks."""
    for run in given:
        names = former_attributes.link_attributes_of(run.length, run.link_capacity)
        for name in sorted(set(run.names) & used.keys() & plan.headers.keys()):
            then = former_attributes.in_graph(used[name], names)
            now = former_attributes.in_database(plan.writer, plan.header(name), names)
            run = replace(run, **former_attributes.remembered(vars(run), name, then, now))
        add_run(plan, run)


def add_runs_made_on(plan: Plan, given: list[Run], networks: list[NetworkRecord]) -> None:
    """Add the `given` runs of a dump to `plan`. The stored networks may hold more than its own."""
    dumped = {
        one.name: Geometry(one.attributes, one.link_attributes, one.circuits) for one in networks
    }
    for run in given:
        names = former_attributes.link_attributes_of(run.length, run.link_capacity)
        for name in sorted(set(run.names) & plan.geometries.keys()):
            then, now = dumped[name].as_read(names), plan.geometries[name].as_read(names)
            run = replace(run, **former_attributes.remembered(vars(run), name, then, now))
        add_run(plan, run)


def add_run(plan: Plan, run: Run) -> None:
    """Add `run` to `plan`, or the analyses that its stored twin lacks."""
    identity = {
        name: getattr(run, name) for name in ("id", "created", "a", "b", "upstream", "c_max")
    }
    if run.id in plan.runs:
        if not identity.items() <= plan.runs[run.id].items():
            raise ConflictError(f"a different run is already stored as {run.id}")
        if run.analyses and run.id not in plan.changes.runs:
            _add_analyses(plan, run)
        return
    model.check_name(run.id)
    for name, fingerprint in run.fingerprints.items():
        _check_unchanged(plan, run, name, fingerprint)
    run_checks.check_nodes(run, plan.ids, lambda name: plan.header(name)["all_ases"])
    _check_links(run)
    runs.add(plan.edit, run)
    plan.runs[run.id] = identity | {"networks": run.names}
    plan.changes.runs.append(run.id)


def _add_analyses(plan: Plan, run: Run) -> None:
    stored = runs.read_row(plan.writer, run.id)["analyses"]
    if run.analyses.keys() - stored.keys():
        merged = model.to_json(run.analyses | stored)
        plan.edit.statements.append(("set_analyses", {"run": run.id, "analyses": merged}))


def _check_unchanged(plan: Plan, run: Run, name: str, fingerprint: str) -> None:
    if name not in plan.headers:
        raise ConflictError(
            f"run {run.id} needs network {name!r}, which is not in {plan.writer.location}"
        )
    head = plan.header(name)
    if head["fingerprint"] == fingerprint:
        return
    if name == run.upstream:
        links = upstream.links_around(plan.writer, head, run.names)
        if upstream.fingerprint(head, links) != fingerprint:
            raise ConflictError(
                f"network {name!r} or the observed links were replaced after run {run.id} read them"
            )
    elif not (head["all_ases"] and plan.record(name).grew_from(fingerprint)):
        raise ConflictError(f"network {name!r} was replaced after run {run.id} read it")


def _check_links(run: Run) -> None:
    if stray := Counter(map(tuple, run.kept)) - Counter(map(tuple, run.links)):
        raise InputError(f"run {run.id} keeps {min(stray)}, which is not among its links")
    for name in runs.OF_LINKS:
        values = getattr(run, name)
        if values is not None and len(values) != len(run.links):
            raise InputError(f"run {run.id} has {len(run.links)} links, but {len(values)} {name}")
