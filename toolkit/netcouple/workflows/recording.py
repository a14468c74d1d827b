"""From what was asked and what was found to a run."""

import math
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import kept_links
from netcouple.coupling.bounds import Bound, bound_for
from netcouple.coupling.headroom_bound import headroom_bound_for
from netcouple.coupling.options import KEEP_NONE, Constraints, Objective
from netcouple.coupling.portable import as_ids, question_of
from netcouple.coupling.question import Question
from netcouple.coupling.result import Result
from netcouple.model.figures import Figures
from netcouple.model.options import OWN, UNIFORM, Model
from netcouple.model.portable import demands_of, links_fingerprint, model_of, weights_of
from netcouple.model.routed import RoutedSystem
from netcouple.options import Part, Reference
from netcouple.planning.upgrades import fullest_circuits
from netcouple.runs import Run, new_run_id
from netcouple.store.records.upstream import BORROWED
from netcouple.version import __version__
from netcouple.workflows.baselines import Baselines
from netcouple.workflows.references import name_of_file
from netcouple.workflows.worst_cases import worst_case_of

_FIELDS_OF_A_RUN = ("method", "seed", "threads", "minimize")  # so not among its `options`
MOST_CIRCUITS = 5000  # whose loads a run keeps


class Recorder:
    """Makes the runs of a system that is stored under `names`, all under the same constraints."""

    def __init__(self, system: RoutedSystem, names: Sequence[str]) -> None:
        self._system, self._names, self._baselines = system, names, Baselines(system)

    def of_result(self, result: Result, command: Sequence[str] | None = None) -> Run:
        """`command` is the subcommand and its flags, if `optimize` alone does not repeat it."""
        if command is None:
            command = command_for("optimize", *result.question.parts)
        run = self.of_figures(result.method, result.figures, result.question, command, result.bound)
        run.seed, run.threads, run.interrupted = result.seed, result.threads, result.interrupted
        run.moves, run.seconds = result.moves, result.seconds
        run.minimize = result.question.objective.minimize
        run.search, run.optimal = result.search, result.optimal
        run.detour_bound = result.detour_bound
        if result.restarts is not None:
            run.analyses["restarts"] = result.restarts.as_dict()
        run.history = [
            (at.moves, at.seconds, at.value) for at in result.steps if at.value is not None
        ]
        return run

    def of_observed(self, figures: Figures, objective: Objective | None = None) -> Run:
        own = Recorder(self._system, self._names)
        own._baselines.knowing_observed(figures)
        failures = replace(objective or Objective(), minimize=Objective().minimize)
        command = command_for("evaluate", failures, extra=["--observed"])
        run = own.of_figures(
            "observed", figures, Question(Constraints(keep=KEEP_NONE), failures), command
        )
        return replace(run, options={})

    def of_figures(
        self,
        method: str,
        figures: Figures,
        question: Question,
        command: Sequence[str],
        bound: Bound | None = None,
    ) -> Run:
        """The run of `figures`, which `method` found for `question`, and `command` repeats.

        `bound` saves proving it again.
        """
        system, run_id, links = self._system, new_run_id(), figures.numbered_links
        count = len(links) - len(kept_links(system, question.constraints))
        question = _allowing(system, links[len(links) - count :], question)
        rules = Rules.for_system(system, question.constraints, count)
        labelled = figures.as_labels or question.constraints.anywhere
        # The proofs count every route, so they say nothing where networks are left apart.
        bound = bound or (bound_for(system, rules) if system.is_joined_by(links) else None)
        places = [None] * len(rules.kept) + [
            rules.places.get(tuple(link)) for link in links[len(rules.kept) :].tolist()
        ]
        model, question = model_of(system), question_of(system, question, rules)
        most = headroom_bound_for(system, rules) if system.is_joined_by(links) else None
        values: dict[str, Any] = figures.as_dict()
        km, busiest = figures.link_km, figures.bottleneck_link
        new_km = [one for one in km[len(rules.kept) :] if one is not None]
        return Run(
            id=run_id,
            a=self._names[0],
            b=self._names[1] if len(self._names) > 1 else None,
            further=list(self._names[2:]),
            labelled=labelled,
            method=method,
            links=as_ids(system, links, labelled),
            kept=as_ids(system, rules.kept, labelled),
            link_loads=figures.link_loads,
            link_km=km if any(one is not None for one in km) else None,
            km=math.fsum(new_km) if new_km and len(new_km) == count else None,
            **_quoted(figures, len(rules.kept)),
            places=places if any(places) else None,
            loads=dict(zip(system.labels, figures.load_array.tolist(), strict=True)),
            problem=Run.record_of(model, question),
            **_flat_model(system),
            links_fingerprint=links_fingerprint(system, links),
            options=_flat_options(question),
            command=self._command(command, run_id),
            version=__version__,
            bottleneck=figures.bottleneck,
            bottleneck_link=busiest and busiest.as_dict(),
            lower_bound=bound.c_max if bound else None,
            lambda_c_bound=bound.lambda_c if bound else None,
            gap=bound.gap(figures) if bound else None,
            headroom_bound=most.headroom if most else None,
            domestic_limit=most.domestic_link.as_dict() if most and most.domestic_link else None,
            circuit_loads=[one.as_dict() for one in fullest_circuits(figures, most=MOST_CIRCUITS)]
            or None,
            **worst_case_of(figures, question.objective.measure(system.model), rules),
            baselines=self._baselines.under(rules),
            **values,
        )

    def _command(self, command: Sequence[str], run_id: str) -> str:
        """It leaves out `--db`, which may hold a password. It is empty if no words can give the
        data that Python gave."""
        if not command or (flags := model_flags(self._system.model, run_id)) is None:
            return ""
        return shlex.join(["netcouple", command[0], *self._names, *command[1:], *flags])


def model_flags(model: Model, run_id: str) -> list[str] | None:
    """Traffic that came from a file or an attribute is that of the run, which keeps it."""
    if model.traffic not in (UNIFORM, "degree", OWN) or isinstance(model.cross_traffic, Mapping):
        sources = {name: text for name, text in model.sources.items() if name != "cross_traffic"}
        model = replace(model, cross_traffic=None, sources=sources)
        model = model.resolved("traffic", model.traffic, run_id)
    return model.flags()


def command_for(subcommand: str, *parts: Part, extra: Sequence[str] = ()) -> list[str]:
    """Empty if some part cannot be said in words."""
    flags = [part.flags() for part in parts]
    said = [word for words in flags for word in words or ()]
    return [] if None in flags else [subcommand, *extra, *said]


def _quoted(figures: Figures, kept: int) -> dict[str, Any]:
    """The fields of a run that hold its links' own terms, as far as its model heeds them."""
    system, costs = figures.system, figures.quoted("cost")
    fields = {
        "link_costs": costs,
        "link_capacities": figures.quoted("capacity") * system.has_link_capacities,
        "link_lengths": figures.quoted("length") * (system.topology.lengths is not None),
    }
    known = [cost for cost in costs[kept:] if cost is not None]
    total = math.fsum(known) if known and len(known) == len(costs) - kept else None
    return {name: each for name, each in fields.items() if set(each) - {None}} | {"cost": total}


def _allowing(system: RoutedSystem, new: np.ndarray, question: Question) -> Question:
    """With the system's conditions. Given links that lie inside one of several networks are set
    against others that may."""
    sides, asked = system.network_of[new], question.constraints
    inside = len(system.networks) > 1 and bool((sides[:, 0] == sides[:, 1]).any())
    parallel = asked.allow_parallel if asked.keeps_parallel else system.conditions.parallel
    allowed = replace(asked, anywhere=asked.anywhere or inside, allow_parallel=parallel)
    objective = replace(question.objective, survive=system.conditions.survive)
    return Question(allowed, objective, question.search)


def borrowed_in(system: RoutedSystem, stored: nx.Graph | None) -> dict[str, list[str]] | None:
    """Those of the upstream ASes in use that the `stored` upstream took from another country."""
    used = [label[2:] for label in system.labels[system.size :]]
    lent = {} if stored is None else stored.graph.get(BORROWED, {})
    return {name: sorted(set(ids).intersection(used)) for name, ids in lent.items()} or None


def _flat_model(system: RoutedSystem) -> dict[str, Any]:
    """The fields of a run that show its model, with the values that its defaults came to."""
    model, traffic = system.model, system.model.sources.get("traffic", system.model.traffic)
    equal, capacities = not np.ptp(system.capacities), system.capacities.tolist()
    given = [system.labels[node] for node in np.flatnonzero(system.capacity_given)]
    return {
        "routing": model.routing,
        "tie_seed": model.tie_seed,
        "upstream": None if system.upstream is None else system.upstream.graph.get("name"),
        "borrowed": borrowed_in(system, system.upstream),
        "traffic": _short_name(traffic) if isinstance(traffic, str) else "given",
        "cross_traffic": _cross_traffic(model),
        "weights": weights_of(system),
        "demands": demands_of(system),
        "total_traffic": system.traffic.total,
        "traffic_has_unit": system.traffic.has_unit,
        "capacity": capacities[0] if equal else None,
        "capacities": None if equal else dict(zip(system.labels, capacities, strict=False)),
        "capacity_given": given if system.has_link_capacities else None,
        "length": model.length,
        "new_link_length": system.new_link_length,
        "link_capacity": model.link_capacity,
        "new_link_capacity": system.new_link_capacity,
    }


def _cross_traffic(model: Model) -> str | None:
    given = model.sources.get("cross_traffic", model.cross_traffic)
    if given is None or isinstance(given, str):
        return given and _short_name(given)
    return f"{given:.12g}" if isinstance(given, float) else "given"


def _short_name(traffic: str) -> str:
    """Files are named without their folders."""
    names = traffic.names if isinstance(traffic, Reference) else [traffic]
    return str(Reference(*map(name_of_file, names)))


def _flat_options(question: Question) -> dict[str, Any]:
    """A run's `options`, from a question in terms of ids."""
    options = {
        name: value
        for part in question.parts
        for name, value in part.as_text().items()
        if name not in _FIELDS_OF_A_RUN
    }
    for name in ("candidates", "exclude"):
        if sites := getattr(question.constraints, name):
            options[name] = {
                "nodes": [site for site in sites if isinstance(site, str)],
                "pairs": [list(site) for site in sites if not isinstance(site, str)],
            }
    return options
