"""The contents of the page's sections. Each is None where the subject has nothing to show."""

from typing import Any

import numpy as np

from netcouple.coupling.objectives.measure import RATE
from netcouple.model import WORST, WORST_FIGURES
from netcouple.report.charts import Axis, Curve, Rule, chart
from netcouple.report.fullness import Fullness
from netcouple.report.stranding import no_route, strand_differently
from netcouple.report.subject import Subject, congesting_nodes
from netcouple.report.wording import gain, percent
from netcouple.runs import FIGURES

Section = dict[str, Any] | None
Bar = tuple[float | None, float]  # a value, and its length as a share of the longest
BUSIEST = 8  # of the run, and as many again of the coupling before it
MOST_POINTS = 300
MOST_SITES = 2000  # named in a list; PeeringDB can give hundreds of thousands


def comparison(subject: Subject) -> list[dict[str, Any]]:
    """A row of figures for the `subject`'s run, and one for each coupling it is set against."""
    run, unknown = subject.run, dict.fromkeys([*FIGURES, *(WORST + name for name in WORST_FIGURES)])
    own = {name: getattr(run, name) for name in unknown}
    return [own | {"name": "This run", "gain": None, "links": len(run.links)}] + [
        unknown | baseline | {"name": subject.titles[name], "gain": gain(subject, baseline)}
        for name, baseline in subject.rivals.items()
    ]


def loads(subject: Subject) -> Section:
    """The loads in the `subject`'s networks; with unequal capacities, for each unit of capacity."""
    if not subject.nodes_congest:
        return None
    system = subject.system
    nodes = np.flatnonzero(congesting_nodes(system))
    values, quantity = np.array([subject.before_loads[nodes], subject.loads[nodes]]), "Load"
    if subject.unequal:
        ratios = values / system.capacities[nodes]
        fullness = Fullness.among(ratios[1], subject.has_unit)
        values, quantity = fullness.of(ratios), fullness.node_axis
    before, after = values
    axes = Axis("Nodes, busiest first", "log"), Axis(quantity, "from zero")
    return {
        "chart": by_rank(subject, axes, before, after),
        "busiest": [
            subject.node(system.labels[nodes[row]]) | {"bars": bars}
            for row, bars in leaders(before, after)
        ],
    }


def by_rank(
    subject: Subject, axes: tuple[Axis, Axis], before: np.ndarray, after: np.ndarray
) -> Section:
    """The chart, on `axes`, of the `subject`'s values `before` and `after`, largest first."""

    def curve(values: np.ndarray) -> list[tuple[float, float]]:
        if not len(values):
            return []
        ranks = np.unique(np.geomspace(1, len(values), MOST_POINTS).round().astype(int))
        return list(zip(ranks.tolist(), np.sort(values)[::-1][ranks - 1].tolist(), strict=True))

    was = [Curve(subject.before_title, "before", curve(before))] if subject.compared else []
    return chart(*axes, [*was, Curve("This run", "after", curve(after))])


def leaders(before: np.ndarray, after: np.ndarray) -> list[tuple[int, list[Bar]]]:
    """The rows of the largest values `before` or `after`, each with its two bars.

    NaN stands for a value that a row lacks.
    """
    both = np.nan_to_num([before, after], nan=-1)
    rows = np.unique(np.argsort(-both, kind="stable")[:, :BUSIEST])
    rows = rows[both[:, rows].max(axis=0) >= 0].tolist()
    top = both.max() or 1
    return [
        (row, [(None, 0) if value < 0 else (value, value / top) for value in both[:, row].tolist()])
        for row in sorted(rows, key=lambda row: -both[1, row])
    ]


def upstream(subject: Subject) -> Section:
    """The `subject`'s upstream ASes that carry traffic, each with its share before and after."""
    if subject.system.size == len(subject.loads):
        return None
    nodes = [subject.node(subject.system.labels[number]) for number in subject.carriers]
    top = max((node[when] for node in nodes for when in ("before", "load")), default=1)
    for node in nodes:
        node["bars"] = [
            (node[when] / subject.total_traffic, node[when] / top) for when in ("before", "load")
        ]
    return {
        "rows": nodes,
        "used": sum(node["load"] > 0 for node in nodes),
        "count": len(subject.loads) - subject.system.size,
    }


def search(subject: Subject) -> Section:
    """The course of the `subject`'s search, in the figure that it minimised."""
    run, measure = subject.run, subject.minimised
    course = [
        (seconds, best * measure.scale) for _, seconds, best in run.history if best is not None
    ]
    if len(course) < 2:
        return None
    course = course[: -1 : len(course) // MOST_POINTS + 1] + course[-1:]
    tones = {"random": "before", "observed": "side-a", "kept": "side-b", "none": "side-b"}
    rules = [
        Rule(subject.titles[name] + _if_stranding(subject, baseline), tones[name], 1, value)
        for name, baseline in subject.rivals.items()
        if (value := measure.of(baseline)) is not None
    ]
    # A bound far above the search would flatten its course.
    if measure == RATE and run.lambda_c_bound and run.lambda_c_bound < 1.5 * course[-1][1]:
        rules.append(Rule("Proven limit", "limit", 1, run.lambda_c_bound))
    best = Curve("Best so far", "after", course, "steps")
    return chart(Axis("Seconds", "from zero"), Axis(measure.title), [best], rules)


def _if_stranding(subject: Subject, baseline: dict[str, Any]) -> str:
    run = vars(subject.run)
    if not strand_differently(run, baseline):
        return ""
    return f" ({percent(baseline[no_route(run).key])} with no route)"


def sites(subject: Subject) -> list[tuple[str, int, list[str]]]:
    """The nodes and pairs that the `subject`'s search could use, and those that it could not.

    Each list comes as a heading, a count, and the first names.
    """

    def named(label: str) -> str:
        return " ".join(subject.run.network_and_id(label))

    lists = []
    for key, heading in (("candidates", "Candidates"), ("exclude", "Excluded")):
        given = subject.run.options.get(key) or {}
        nodes, pairs = given.get("nodes", []), given.get("pairs", [])
        names = [named(label) for label in nodes[:MOST_SITES]]
        for one, other in subject.as_labels(pairs[: MOST_SITES - len(names)]):
            names.append(f"{named(one)} to {named(other)}")
        if names:
            lists.append((heading, len(nodes) + len(pairs), names))
    return lists
