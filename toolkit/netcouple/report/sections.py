"""The contents of the page's sections. Each is None where the run has nothing to show."""

from typing import Any

import numpy as np

from netcouple.report.charts import Axis, Rule, Series, chart
from netcouple.report.subject import Subject
from netcouple.report.wording import BEFORE, enough, figure, gain

Section = dict[str, Any] | None
BUSIEST = 8  # of the run, and as many again of the coupling before it
MOST_POINTS = 300
RATE = "Critical rate"


def comparison(subject: Subject) -> list[dict[str, Any]]:
    return [
        baseline | {"name": BEFORE[name], "gain": gain(subject, baseline)}
        for name, baseline in subject.baselines.items()
    ]


def loads(subject: Subject) -> Section:
    """With unequal capacities, what counts is the load for each unit of capacity."""
    per = subject.pair.capacities if subject.unequal else 1
    before, after = subject.before_loads / per, subject.loads / per
    ranks = np.unique(np.geomspace(1, len(after), MOST_POINTS).round().astype(int))

    def curve(values: np.ndarray) -> list[tuple[float, float]]:
        return list(zip(ranks.tolist(), np.sort(values)[::-1][ranks - 1].tolist(), strict=True))

    leaders = {int(node) for values in (before, after) for node in np.argsort(-values)[:BUSIEST]}
    top = max(before.max(), after.max()) or 1
    return {
        "chart": chart(
            Axis("Nodes, busiest first", "log"),
            Axis("Load over capacity" if subject.unequal else "Load", "from zero"),
            [
                Series(BEFORE[subject.before], "before", curve(before)),
                Series("This run", "after", curve(after)),
            ],
        ),
        "busiest": [
            subject.node(subject.pair.labels[node])
            | {"bars": [(values[node], values[node] / top) for values in (before, after)]}
            for node in sorted(leaders, key=lambda node: (-after[node], node))
        ],
    }


def search(subject: Subject) -> Section:
    run = subject.run
    course = [(seconds, rate) for _, seconds, rate in run.history if rate]
    if len(course) < 2:
        return None
    course = course[: -1 : len(course) // MOST_POINTS + 1] + course[-1:]
    tones = {"random": "before", "observed": "side-a", "kept": "side-b"}
    rules = [
        Rule(BEFORE[name], tones[name], 1, baseline["lambda_c"])
        for name, baseline in subject.baselines.items()
        if baseline["lambda_c"]
    ]
    # A bound far above the search would flatten its course.
    if run.lambda_c_bound and run.lambda_c_bound < 1.5 * course[-1][1]:
        rules.append(Rule("Proven limit", "limit", 1, run.lambda_c_bound))
    best = Series("Best so far", "after", course, "steps")
    return chart(Axis("Seconds", "from zero"), Axis(RATE), [best], rules)


def links(subject: Subject) -> list[dict[str, Any]]:
    """New links first, and among them the busiest."""
    kept = set(subject.run.kept)
    rows: list[dict[str, Any]] = [
        {"ends": _ends(subject, link), "kept": link in kept} for link in subject.run.links
    ]
    return sorted(rows, key=lambda row: (row["kept"], -min(end["load"] for end in row["ends"])))


def simulation(subject: Subject) -> Section:
    analyses = subject.run.analyses
    threshold = analyses.get("simulation")
    rates = [found for kind, found in analyses.items() if kind.startswith("simulation at ")]
    if not threshold and not rates:
        return None
    rates.sort(key=lambda found: found["rate"])

    def points(runs: list[dict[str, Any]]) -> list[tuple[float, float]]:
        return sorted((found["rate"], found["order_parameter"]) for found in runs)

    predicted = subject.run.lambda_c_queue
    far = rates and rates[-1]["rate"] > 10 * predicted
    series = [
        Series("Search", "after", points(threshold["probes"] if threshold else []), None, True),
        Series("Chosen rates", "side-a", points(rates), None, True),
    ]
    return {
        "threshold": threshold,
        "rates": rates,
        "chart": chart(
            Axis("New packets per node and step", "log" if far else "from zero"),
            Axis("Order parameter", "from zero"),
            series,
            [Rule(f"Predicted threshold, {figure(predicted)}", "before", 0, predicted)],
        ),
    }


def failures(subject: Subject) -> Section:
    if not (found := subject.run.analyses.get("failures")):
        return None
    intact = found["lambda_c"]
    rows = [
        loss
        | {
            "ends": _ends(subject, loss["link"]),
            "left": loss["lambda_c"] / intact if intact and loss["lambda_c"] is not None else None,
            "limit": loss["bottleneck"] and subject.node(loss["bottleneck"]),
        }
        for loss in found["failures"]
    ]
    return {"rows": rows} if rows else None


def tradeoff(subject: Subject) -> Section:
    if not (found := subject.run.analyses.get("tradeoff")):
        return None
    return _frontier(subject, found, "mean_hops", Axis("Mean hops"), "steps", [])


def budget(subject: Subject) -> Section:
    if not (found := subject.run.analyses.get("budget")):
        return None
    count = found.get("enough")
    rules = [] if count is None else [Rule(enough(count), "before", 0, count)]
    return _frontier(subject, found, "new_links", Axis("New links", "whole"), "straight", rules)


def sites(subject: Subject) -> list[tuple[str, list[str]]]:
    """The nodes and pairs that the search could use, and those that it could not."""

    def named(label: str) -> str:
        return " ".join(subject.run.network_and_id(label))

    lists = []
    for key, heading in (("candidates", "Candidates"), ("exclude", "Excluded")):
        given = subject.run.options.get(key) or {}
        names = [named(label) for label in given.get("nodes", ())]
        for in_a, in_b in given.get("pairs", ()):
            names.append(f"{named(f'a:{in_a}')} to {named(f'b:{in_b}')}")
        if names:
            lists.append((heading, names))
    return lists


def _ends(subject: Subject, link: Any) -> list[dict[str, Any]]:
    return [subject.node(f"a:{link[0]}"), subject.node(f"b:{link[1]}")]


def _frontier(
    subject: Subject, found: dict[str, Any], key: str, across: Axis, line: str, rules: list[Rule]
) -> Section:
    known = [point for point in found["points"] if point["lambda_c"]]
    every = sorted((point[key], point["lambda_c"]) for point in known)
    own = [(point[key], point["lambda_c"]) for point in known if point["run"] == subject.run.id]
    series = [Series("", "side-a", every, line, True), Series("This run", "after", own, None, True)]
    return found | {"chart": chart(across, Axis(RATE), series, rules)}
