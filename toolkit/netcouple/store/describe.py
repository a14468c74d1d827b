"""Finds what a name stands for, and gathers the facts that `show` prints."""

import heapq
from statistics import fmean
from typing import Any

from netcouple.errors import UsageError
from netcouple.store.engine import Record
from netcouple.store.errors import not_found
from netcouple.store.records import run_index
from netcouple.store.store import Store

KINDS = ("network", "run", "study")
HUBS = 5
OF_THE_WORST_CASE = (
    "worst_headroom",
    "worst_c_max",
    "worst_detour",
    "worst_unreachable",
    "worst_failure",
)
# The fields of a run that `show` gives beside its summary
_OF_A_RUN = (
    *("created", "version", "options", "analyses", "capacity_given"),
    *("cross_traffic", "cost", "headroom_bound", "detour_bound", "survive", *OF_THE_WORST_CASE),
    *("worst_link_loads", "link_costs", "link_capacities", "link_lengths"),
)


def kind_of(store: Store, name: str) -> str:
    """Whether `name` is a network, a run or a study of `store`; failing those, a run id's start."""
    names = {
        "network": [network["name"] for network in store.networks()],
        "run": [run["id"] for run in store.runs()],
        "study": [study["name"] for study in store.studies()],
    }
    kinds = [kind for kind in KINDS if name in names[kind] or (kind, name) == ("run", "last")]
    if not kinds and run_index.matching(name, names["run"]):
        return "run"
    if not kinds:
        known = [known for kind in KINDS for known in names[kind]]
        raise not_found("network, run or study", name, known, store.location)
    if len(kinds) > 1:
        raise UsageError(
            f"{name!r} is both a {kinds[0]} and a {kinds[1]}: put the kind before the name"
        )
    return kinds[0]


def describe(store: Store, kind: str, name: str) -> Record:
    """What `show` prints of the network, run or study (`kind`) that `store` has as `name`."""
    return {"kind": kind, **{"network": _network, "run": _run, "study": _study}[kind](store, name)}


def _network(store: Store, name: str) -> Record:
    nodes = store.nodes(name)
    head = next(network for network in store.networks() if network["name"] == name)
    return {
        **head,
        "mean_degree": 2 * head["edges"] / head["nodes"] if head["nodes"] else None,
        "hubs": heapq.nlargest(HUBS, nodes, key=lambda node: node["degree"]),
        "observed": store.observed_counts(name),
        "runs": [run for run in store.runs() if name in run_index.networks_of(run).values()],
    }


def _run(store: Store, wanted: str) -> Record:
    run = store.run(wanted)
    labels = {run.bottleneck, *run.bottleneck_ends}
    labels.update(label for link in run.links for label in run.ends(link))
    names = {
        label: node["name"]
        for side, network in run.networks.items()
        for node in store.nodes(network)
        if (label := f"{side}:{node['id']}") in labels
    }
    more = {key: getattr(run, key) for key in _OF_A_RUN}
    return {**run.summary(), **more, "names": names}


def _study(store: Store, name: str) -> Record:
    setting = ("pair", "probability", "method")
    groups: dict[tuple[Any, ...], list[Record]] = {}
    for trial in store.trials(name):
        groups.setdefault(tuple(trial[key] for key in setting), []).append(trial)
    means = [
        {
            **dict(zip(setting, values, strict=True)),
            "trials": len(trials),
            **{figure: _mean(trials, figure) for figure in ("lambda_c", "mean_hops")},
        }
        for values, trials in groups.items()
    ]
    means.sort(key=lambda row: (row["pair"] or "", row["probability"] or 0, row["method"] or ""))
    return {**store.study(name), "means": means}


def _mean(trials: list[Record], figure: str) -> float | None:
    known = [trial[figure] for trial in trials if trial[figure] is not None]
    return fmean(known) if known else None
