"""The plots of docs/reproduction.md."""

import json

import matplotlib
from matplotlib.figure import Figure

from benchmarks.reproduction_trials import STUDIES
from netcouple.coupling import HEURISTICS, PATTERNS
from netcouple.report.study_plots import LABELS, SETTINGS, STYLES, figures
from netcouple.studies import Study, StudyResult
from tests.support import ROOT

# The file, the part whose settings it states, its methods, and the study's plot that it is
PLOTS = [
    ("paper-lambda-c", "patterns", PATTERNS, "lambda_c"),
    ("paper-mean-hops", "patterns", PATTERNS, "mean_hops"),
    ("paper-closeness", "patterns", PATTERNS, "closeness"),
    ("paper-gain", "patterns", ("rd", *HEURISTICS), "gain"),
    ("paper-gateway-degrees", "paper-annealing", ("sa-paper",), "gateway_degrees"),
    ("paper-gateway-degrees-sa", "sa", ("sa",), "gateway_degrees"),
]


def draw(table):
    with matplotlib.rc_context(SETTINGS):
        for name, part, methods, plot in PLOTS:
            result = result_of(table, part, methods)
            save(name, next(figure for kind, figure in figures(result) if kind == plot))
        save("paper-annealing", trial_by_trial(beside_annealing(table)))


def save(name, figure):
    figure.savefig(ROOT / "docs" / "img" / f"{name}.png", dpi=130)


def result_of(table, part, methods):
    """The trials of a `part` by `methods`, with those of the patterns that they name."""
    rows = table[table["part"].isin([part, "patterns"]) & table["method"].isin(methods)]
    records = [
        row | {"details": json.loads(row["details"]) if isinstance(row["details"], str) else {}}
        for row in rows.to_dict("records")
    ]
    return StudyResult(Study.of(STUDIES[part].as_dict(), methods=methods), records)


def beside_annealing(table):
    """The trials of `sa-paper`, and those of the other methods on the same networks."""
    networks = table.query("part == 'paper-annealing'")[["pair", "probability", "repetition"]]
    return table.query("part in ('paper-annealing', 'patterns', 'sa')").merge(networks)


def trial_by_trial(trials):
    methods = ["sa-paper", *PATTERNS, *HEURISTICS]
    figure = Figure(figsize=(8.4, 4.6), layout="constrained")
    rows = figure.subplots(2, 3, sharey=True)
    for (pair, own), panels in zip(trials.groupby("pair"), rows, strict=True):
        for name, panel in zip(("lambda_c", "mean_hops", "closeness"), panels, strict=True):
            for place, method in enumerate(methods):
                points, (colour, marker) = own[own["method"] == method], STYLES[method]
                heights = place + 0.22 * (points["repetition"] - own["repetition"].mean())
                panel.plot(points[name], heights, ls="", color=colour, marker=marker, ms=4.5)
            panel.set_xlabel(LABELS[name])
            panel.locator_params(axis="x", nbins=4)
            panel.grid(color="#eeeeee")
        panels[0].set_title(f"{pair}, P = 0.5", loc="left")
    rows[0, 0].set_yticks(range(len(methods)), methods)
    rows[0, 0].invert_yaxis()
    return figure
