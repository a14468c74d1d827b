"""The problem of a run of formats 1 to 3, which kept only the flat view of it."""

from math import isclose
from typing import Any

from netcouple.coupling import METHODS
from netcouple.coupling.options import KEEP_NONE
from netcouple.coupling.question import Question
from netcouple.model.options import DEFAULT_CAPACITY, MEDIAN, Capacity, Model

Run = Any  # `run.py` imports this module


def model_of(run: Run) -> Model:
    """But for its traffic. Weights had no unit then, whatever they were."""
    return Model(
        routing=run.routing,
        tie_seed=run.tie_seed,
        capacity=_capacity_of(run),
        length=run.length,
        new_link_length=run.new_link_length,
        link_capacity=run.link_capacity,
        new_link_capacity=run.new_link_capacity,
        missing=MEDIAN,  # had the run refused such links, its fingerprint would differ
    )


def question_of(run: Run) -> Question:
    sites = {
        name: [*given["nodes"], *map(tuple, given["pairs"])]
        for name in ("candidates", "exclude")
        if (given := run.options.get(name))
    }
    method = run.method if run.method in METHODS else None
    fields = {"keep": run.kept or KEEP_NONE, "minimize": run.minimize}
    fields |= {"method": method, "seed": run.seed, "threads": run.threads}
    known = run.options | sites | fields
    return Question.taking({name: value for name, value in known.items() if value is not None})


def _capacity_of(run: Run) -> Capacity:
    """Without link capacities, such a run did not say which nodes' capacities were given. Any
    but the default was, and its headroom tells whether the default itself was too."""
    labels = [label for label in run.loads if label[0] != "u"]
    of_all = run.capacities or dict.fromkeys(labels, run.capacity or DEFAULT_CAPACITY)
    if run.capacity_given is not None:
        return {label: of_all[label] for label in run.capacity_given}
    unusual = {label: value for label, value in of_all.items() if value != DEFAULT_CAPACITY}
    room = min((unusual[one] / run.loads[one] for one in unusual if run.loads[one]), default=0)
    all_given = run.headroom is not None and not isclose(room, run.headroom)
    if all_given or len(unusual) == len(of_all):
        return of_all if run.capacity is None else run.capacity
    return unusual or DEFAULT_CAPACITY
