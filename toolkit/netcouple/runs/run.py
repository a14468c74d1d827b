"""One scored coupling, with the problem that it answers."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any

from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import Criterion, Terms, criterion_named
from netcouple.coupling.question import Question
from netcouple.model import FIGURES, WORST, WORST_FIGURES
from netcouple.model.options import UNIFORM, Model, as_traffic
from netcouple.runs import earlier
from netcouple_importers.sides import SIDES, UPSTREAM
from netcouple_importers.wording import joined_by_and

_ENDS = ("from", "to")

# (network, attribute, a node's id or a link's two ids, the value or None if it had none)
FormerValue = tuple[str, str, list[str], float | None]


def new_run_id() -> str:
    """A random id, such as 'r3fa85f64'."""
    # The letter keeps spreadsheets and `--param` from reading an id as a number.
    return "r" + secrets.token_hex(4)


def now() -> str:
    """The time in UTC, as text that sorts in order of time."""
    return datetime.now(UTC).isoformat(timespec="microseconds")


@dataclass(kw_only=True)
class Run:
    """One scored coupling of the stored networks `a`, `b` and any `further`. Of one, `b` is None.

    A node is labelled 'a:ID', 'b:ID', 'c:ID' and so on, and an AS of the stored network `upstream`
    'u:ID'. An upstream AS has a load, but no capacity and no weight. A link is two labels if the
    run is `labelled`, and otherwise (id in a, id in b).

    The coupling:
        id, created: its name, and the time in UTC.
        method: a search method, or 'observed' or 'given' for an evaluated coupling.
        links, kept: all its links, and those of them that existed before.
        link_loads, places: for each link, its busier direction's traffic and where its ends meet.
        link_km: for each link, its great circle; None where an end has no coordinates.
        link_costs, link_capacities, link_lengths: for each link, what its own quote says, or None.
        cost: the sum of the new links' costs, if all have one.
        former_observed: the observed links at the time, if they were replaced since.

    The problem:
        problem: the records of its `model` and `question`, which are what any later command goes
            by. The traffic's amounts are in `weights` or `demands`. None in formats 1 to 3.

    A flat view of the model, for JSON and Cypher:
        routing, tie_seed: as for `System`.
        borrowed: the ids of upstream ASes that are stored with another country, by its name.
        traffic: 'uniform', 'own', or the name of a node attribute or of a file.
        cross_traffic: what was added to it between the networks, as it was given.
        weights, demands: gravity weights by label, as given; or (source, target, amount).
        total_traffic: T. None stands for N(N - 1), as in the runs of format 1.
        traffic_has_unit: whether T is in the capacities' unit, so that it can be said to fit.
        capacity, capacities: that of every node; or None, and each node's by label.
        length: 'hops', 'km' or the name of a link attribute.
        link_capacity: that of every link, or the name of a link attribute; None if links have none.
        new_link_length, new_link_capacity: the values that its new links had, where they apply.
        links_fingerprint: a hash of the links' lengths and capacities that it used.
        capacity_given: if links have capacities, the labels of the nodes that were given one too.
        former_attributes: the coordinates, lengths and capacities that it used, where the stored
            networks now have others. `Store.network_for` puts them back.
        former_circuits: the same for circuits, by network. None for one that had none.
        fingerprints: of each network when it was read. The store refuses the run if one differs.

    The search:
        minimize: the objective's name; None if nothing was searched.
        search, optimal: as in `Result`; None if nothing was searched, and in formats 1 to 3.
        seed, threads, moves, seconds, interrupted: what it used, and whether it was cut short.
        options, command, version: its other arguments, how to repeat it, and netcouple's release.
        history: (moves, seconds, best so far) of `objective_figure`.

    The results, which are None where they do not apply:
        loads, bottleneck: C(i) of every node that the routing used; the largest C(i)/R(i)'s label.
        c_max, lambda_c, lambda_c_queue, mean_hops, closeness, c_max_other_ties, detour,
        unreachable, mean_length, link_max, headroom: as in `Figures`.
        bottleneck_link: 'from' and 'to' (labels), 'load' and 'capacity' of the link that congests
            first, if one does so before any node whose capacity was given.
        km: the new links' total length.
        lower_bound, lambda_c_bound: no coupling of this size has less C_max, or more lambda_c.
        gap: lambda_c_bound / lambda_c - 1.
        headroom_bound: no allowed coupling has more headroom.
        detour_bound: none has a smaller detour. Only of a search that minimised or limited it.
        domestic_limit: as `bottleneck_link`, the link that one operator's own traffic fills first,
            with the load of that traffic alone. Only under a routing that keeps such traffic home.
        circuit_loads: if links have capacities, the circuits that are fullest at their worst, each
            as a `CircuitLoad`: 'from' and 'to' (labels), 'circuit' (its name, or ''), 'new',
            'capacity', 'load', 'worst_load', and the 'failure' that gives it (None for no failure).
        baselines: the main figures and the number of links of 'random', 'observed' and 'kept'.
        analyses: the JSON of 'simulation', 'failures', 'tradeoff', 'budget', 'fit',
            'upgrades', 'sensitivity', 'rescore' and 'restarts'.

    The worst case, over the whole network and each failure, if it was to `survive` any:
        worst_headroom, worst_lambda_c, worst_c_max, worst_mean_hops, worst_mean_length,
        worst_detour, worst_unreachable: each at its own worst.
        worst_failure: the name of the failure that sets the objective's figure.
        worst_link_loads: for each link, the most traffic in one direction.
        failure_count, stranding_count: how many there are, and how many strand more traffic.
        failures: the worst by the objective, worst first, then those that strand most: 'name',
            'kind', 'strands' (more than with nothing cut), 'unavoidable' (whatever is built),
            'at_home' (its bottleneck is a link inside a network), 'headroom', 'c_max',
            'detour', 'unreachable', 'lambda_c', 'mean_hops', 'mean_length' and 'bottleneck' (in
            words).
    """

    id: str = field(default_factory=new_run_id)
    created: str = field(default_factory=now)
    a: str
    b: str | None
    further: list[str] = field(default_factory=list)
    labelled: bool = False
    method: str
    links: list[tuple[str, str]]
    kept: list[tuple[str, str]] = field(default_factory=list)
    link_loads: list[float] | None = None
    link_km: list[float | None] | None = None
    link_costs: list[float | None] | None = None
    link_capacities: list[float | None] | None = None
    link_lengths: list[float | None] | None = None
    cost: float | None = None
    places: list[str | None] | None = None
    former_observed: list[tuple[str, str]] | None = None
    loads: dict[str, float]

    problem: dict[str, Any] | None = None
    routing: str = "single"
    upstream: str | None = None
    borrowed: dict[str, list[str]] | None = None
    traffic: str = "uniform"
    cross_traffic: str | None = None
    weights: dict[str, float] | None = None
    demands: list[tuple[str, str, float]] | None = None
    total_traffic: float | None = None
    traffic_has_unit: bool | None = None
    minimize: str | None = None
    search: str | None = None
    optimal: bool | None = None
    tie_seed: int = 0
    capacity: float | None = 1000.0
    capacities: dict[str, float] | None = None
    length: str = "hops"
    link_capacity: float | str | None = None
    new_link_length: float | None = None
    new_link_capacity: float | None = None
    links_fingerprint: str | None = None
    capacity_given: list[str] | None = None
    former_attributes: list[FormerValue] | None = None
    former_circuits: dict[str, list[Any] | None] | None = None
    seed: int | None = None
    threads: int = 1
    moves: int = 0
    seconds: float = 0.0
    interrupted: bool = False
    options: dict[str, Any] = field(default_factory=dict)
    command: str = ""
    version: str = ""
    fingerprints: dict[str, str] = field(default_factory=dict, compare=False)

    c_max: float
    lambda_c: float | None
    lambda_c_queue: float | None
    mean_hops: float | None
    closeness: float
    c_max_other_ties: float | None = None
    detour: float | None = None
    unreachable: float | None = None
    mean_length: float | None = None
    link_max: float | None = None
    headroom: float | None = None
    km: float | None = None
    bottleneck: str
    bottleneck_link: dict[str, Any] | None = None
    lower_bound: float | None = None
    lambda_c_bound: float | None = None
    gap: float | None = None
    headroom_bound: float | None = None
    detour_bound: float | None = None
    domestic_limit: dict[str, Any] | None = None
    circuit_loads: list[dict[str, Any]] | None = None

    survive: list[str] | None = None
    worst_headroom: float | None = None
    worst_lambda_c: float | None = None
    worst_c_max: float | None = None
    worst_mean_hops: float | None = None
    worst_mean_length: float | None = None
    worst_detour: float | None = None
    worst_unreachable: float | None = None
    worst_failure: str | None = None
    worst_link_loads: list[float] | None = None
    failure_count: int | None = None
    stranding_count: int | None = None
    failures: list[dict[str, Any]] | None = None

    history: list[tuple[int, float, float]] = field(default_factory=list)
    baselines: dict[str, dict[str, Any]] = field(default_factory=dict)
    analyses: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.traffic_has_unit is None:  # in formats 1 to 3, only a matrix had one
            self.traffic_has_unit = self.demands is not None

    @staticmethod
    def record_of(model: Model, question: Question) -> dict[str, Any]:
        """What `problem` holds for this `model` and `question`, whose nodes are labels or ids."""
        return {"model": replace(model, traffic=UNIFORM).as_record(), **question.as_record()}

    @property
    def model(self) -> Model:
        """That under which it was scored."""
        model = Model.from_record(self.problem["model"]) if self.problem else earlier.model_of(self)
        if self.problem and "bundle" not in self.problem["model"]:  # format 4 always took a median
            model = replace(model, new_link_length=self.new_link_length)
        return replace(model, traffic=as_traffic(self.weights, self.demands))

    @property
    def question(self) -> Question:
        """What was asked of that model."""
        return Question.from_record(self.problem) if self.problem else earlier.question_of(self)

    @property
    def names(self) -> list[str]:
        """The names of its networks, in order."""
        return [self.a, *([] if self.b is None else [self.b]), *self.further]

    @property
    def title(self) -> str:
        """Those names in a sentence: 'TH, VN and MY'."""
        return joined_by_and(self.names)

    @property
    def networks(self) -> dict[str, str]:
        """The run's networks by side: 'a', 'b' and so on, and 'u' if it has an upstream."""
        upstream = {UPSTREAM: self.upstream} if self.upstream else {}
        return dict(zip(SIDES, self.names, strict=False)) | upstream

    def ends(self, link: Sequence[str]) -> tuple[str, str]:
        """The labels of the ends of one of its links, or of a `link` of one of its analyses."""
        return (link[0], link[1]) if self.labelled else (f"a:{link[0]}", f"b:{link[1]}")

    @property
    def has_link_capacities(self) -> bool:
        """Whether links can congest. Nodes then do only if their capacity was given."""
        return self.new_link_capacity is not None

    def measure(self, criterion: Criterion | None = None) -> Measure:
        """What shows how well it meets a `criterion`; by default, the one that it minimised, and at
        its worst if it was to survive failures."""
        terms = Terms(self.has_link_capacities, self.length)
        measure = (criterion or criterion_named(self.minimize)).measure(terms)
        return measure.at_worst if self.survive and criterion is None else measure

    @property
    def objective_figure(self) -> str:
        """The name of the figure that its search improved, and that `history` holds."""
        return self.measure().key

    @property
    def bottleneck_ends(self) -> list[str]:
        """The labels of the two ends of `bottleneck_link`, if there is one."""
        return [self.bottleneck_link[end] for end in _ENDS] if self.bottleneck_link else []

    def network_and_id(self, label: str) -> tuple[str, str]:
        """The network and the id of the node that has this `label`: 'a:4766' -> ('KR', '4766')."""
        return self.networks[label[0]], label[2:]

    def summary(self) -> dict[str, Any]:
        """The JSON that `evaluate`, `optimize`, `compare` and `show` print."""
        settings = ("a", "b", "routing", "tie_seed", "capacity", "seed", "threads", "interrupted")
        model = ("traffic", "cross_traffic", "total_traffic", "traffic_has_unit", "upstream")
        search = ("minimize", "search", "optimal")
        of_links = ("length", "link_capacity", "new_link_length", "new_link_capacity")
        results = (*FIGURES, "km", "lower_bound", "lambda_c_bound", "gap", "baselines", "command")
        quoted = ("cost", "link_costs", "link_capacities", "link_lengths")
        proven = ("headroom_bound", "detour_bound")
        worst = ("survive", *(WORST + name for name in WORST_FIGURES), "worst_failure")
        worst += ("worst_link_loads", "failure_count", "stranding_count", "failures")
        return {
            "run": self.id,
            "method": self.method,
            "networks": self.names,
            "labelled": self.labelled,
            "links": [list(link) for link in self.links],
            "kept": [list(link) for link in self.kept],
            "link_loads": self.link_loads,
            "link_km": self.link_km,
            "places": self.places,
            "moves": self.moves,
            "seconds": self.seconds,
            **self._options_with_no_field(),
            **{key: getattr(self, key) for key in settings + model + search + of_links + results},
            **{key: getattr(self, key) for key in quoted + proven + worst},
            "bottleneck": self._node(self.bottleneck) | {"load": self.loads[self.bottleneck]},
            "bottleneck_link": self._link(self.bottleneck_link),
            "domestic_limit": self._link(self.domestic_limit),
            "restarts": self.analyses.get("restarts"),
        }

    def _options_with_no_field(self) -> dict[str, Any]:
        """So that a new option of the model needs none."""
        record = self.problem["model"] if self.problem else {}
        names = (each.name for each in Model.options() if not hasattr(self, each.name))
        return {name: record.get(name) for name in names}

    def _link(self, link: dict[str, Any] | None) -> dict[str, Any] | None:
        return link and link | {end: self._node(link[end]) for end in _ENDS}

    def _node(self, label: str) -> dict[str, Any]:
        network, node = self.network_and_id(label)
        return {"network": network, "id": node}
