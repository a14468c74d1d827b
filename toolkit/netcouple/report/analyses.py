"""The sections for the analyses that were stored with a run. Each is None if it was not run."""

from math import isclose
from statistics import median
from typing import Any

from netcouple.coupling.objectives.measure import Measure
from netcouple.report.charts import Axis, Curve, Rule, chart
from netcouple.report.measures import (
    NEW_LINKS,
    budget_axes,
    coordinates,
    point_labels,
    tradeoff_axes,
    with_nothing_cut,
)
from netcouple.report.sections import Section
from netcouple.report.subject import Subject
from netcouple.report.wording import enough, figure
from netcouple.report.worst_case import aftermath, failure_tables
from netcouple.runs import FIGURES


def simulation(subject: Subject) -> Section:
    """The threshold that was found for the `subject`, and the rates that were tried."""
    analyses = subject.run.analyses
    threshold = analyses.get("simulation")
    rates = [found for kind, found in analyses.items() if kind.startswith("simulation at ")]
    if not threshold and not rates:
        return None
    rates.sort(key=lambda found: found["rate"])

    def points(runs: list[dict[str, Any]]) -> list[tuple[float, float]]:
        return sorted((found["rate"], found["order_parameter"]) for found in runs)

    predicted = subject.run.lambda_c_queue
    far = rates and predicted and rates[-1]["rate"] > 10 * predicted
    curves = [
        Curve("Search", "after", points(threshold["probes"] if threshold else []), None, True),
        Curve("Chosen rates", "side-a", points(rates), None, True),
    ]
    return {
        "threshold": threshold,
        "rates": rates,
        "chart": chart(
            Axis("New packets per node and step", "log" if far else "from zero"),
            Axis("Order parameter", "from zero"),
            curves,
            [Rule(f"Predicted threshold, {figure(predicted)}", "before", 0, predicted)]
            if predicted
            else [],
        ),
    }


def failures(subject: Subject) -> Section:
    """What the loss of each of the `subject`'s coupling links would leave, and of those inside."""
    found = subject.run.analyses.get("failures")
    if not found or found.get("survive"):
        return None

    def row(loss: dict[str, Any], ends: list[dict[str, Any]]) -> dict[str, Any]:
        return {
            **dict.fromkeys(FIGURES),  # the runs of older releases lack some
            **loss,
            **aftermath(subject, loss),
            "ends": ends,
            "limit": [subject.node(label) for label in subject.limit_labels(loss)],
        }

    rows = [row(loss, subject.ends(loss["link"])) for loss in found["failures"]]
    inside = [
        row(loss, list(map(subject.node, loss["link"]))) for loss in found.get("inside") or ()
    ]
    return {"rows": rows, "inside": inside} if rows or inside else None


def named_failures(subject: Subject) -> Section:
    """Those of `failures --survive`, unless they are the ones that the run itself has."""
    run, found = subject.run, subject.run.analyses.get("failures")
    if not found or not found.get("survive"):
        return None
    if found["survive"] == run.survive and len(found["failures"]) == run.failure_count:
        return None
    tables = failure_tables(subject, found["failures"])
    for row in tables["worst"]:
        ends = [subject.numbers[label] for label in subject.limit_labels(row)]
        row["bottleneck"] = subject.system.describe(*ends, joined_by=" to ")
    return tables | {"survive": found["survive"]}


def restarts(subject: Subject) -> Section:
    """How the independent searches behind the `subject`'s run ended, and what they agree on."""
    found = subject.run.analyses.get("restarts")
    if not found or found["count"] < 2:
        return None
    measure, links = subject.minimised, set(map(subject.run.ends, subject.run.links))
    recurring = subject.as_labels(one["link"] for one in found["links"])
    values = [value for value in found["values"] if value is not None]
    spread = {"best": values[0], "median": median(values), "worst": values[-1]} if values else {}
    gateways = {label for link in links for label in link}
    return {
        "count": found["count"],
        "measure": measure,
        "spread": {name: measure.text({measure.key: value}) for name, value in spread.items()},
        "shortfall": abs(values[-1] / values[0] - 1) if values and values[0] else None,
        "as_good": sum(isclose(value, values[0]) for value in values),
        "links": [
            one | {"ends": list(map(subject.node, link)), "chosen": link in links}
            for one, link in zip(found["links"], recurring, strict=True)
        ],
        "gateways": [
            one | {"ends": [subject.node(one["node"])], "chosen": one["node"] in gateways}
            for one in found["gateways"]
        ],
    }


def tradeoff(subject: Subject) -> Section:
    """The front that the `subject`'s run is a point of."""
    if not (found := subject.run.analyses.get("tradeoff")):
        return None
    return _points(subject, found, *tradeoff_axes(found), "steps", [])


def budget(subject: Subject) -> Section:
    """The budget that the `subject`'s run is a point of."""
    if not (found := subject.run.analyses.get("budget")):
        return None
    count = found.get("enough")
    rules = [] if count is None else [Rule(enough(found), "before", 0, count)]
    return _points(subject, found, *budget_axes(found), "straight", rules)


def _points(
    subject: Subject,
    found: dict[str, Any],
    across: Measure,
    up: Measure,
    line: str,
    rules: list[Rule],
) -> Section:
    own = [point for point in found["points"] if point["run"] == subject.run.id]
    whole = with_nothing_cut(found, across, up)
    curves = [
        Curve("With nothing cut", "before", whole, "straight", True),
        Curve(
            "In the worst failure" * bool(whole),
            "side-a",
            coordinates(found["points"], across, up),
            line,
            True,
        ),
        Curve("This run", "after", coordinates(own, across, up), None, True),
    ]
    axes = Axis(across.title, "whole" if across == NEW_LINKS else "linear"), Axis(up.title)
    labels = point_labels(found, across, up)
    return found | {"across": across, "up": up, "chart": chart(*axes, curves, rules, labels)}
