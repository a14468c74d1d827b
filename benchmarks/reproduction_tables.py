"""The measured tables of docs/reproduction.md. Each is a list of rows, the headings first."""

import json

import numpy as np
from scipy import stats

from benchmarks.reproduction_plots import beside_annealing
from benchmarks.reproduction_trials import GAMMAS, MOST_MOVES, missing
from netcouple.coupling import DEFAULT_GAMMA, HEURISTICS, PATTERNS
from netcouple.coupling.paper.fits import paper_exponent

PAIRS = ("BA-BA", "ER-ER")
FIGURES = ["lambda_c", "Mean hops", "Closeness"]
# The paper's Table I: lambda_c, distance and closeness
PUBLISHED = {
    "as": (2.4627, 4.0860, 0),
    "dis": (2.6480, 4.6537, 122),
    "rd": (2.2013, 4.7386, 10),
    "observed": (2.3087, 4.3859, 114),
    "sa-paper": (3.2847, 4.8606, 68),
}


def interval(values):
    """The mean of some shares, and half the width of its 95% interval by Student's t."""
    margin = stats.sem(values) * stats.t.ppf(0.975, len(values) - 1)
    return f"{100 * np.mean(values):.1f} ±{margin:.1%}"


def means(trials):
    rate, hops, closeness = trials[["lambda_c", "mean_hops", "closeness"]].mean()
    return [f"{rate:.1f}", f"{hops:.3f}", f"{closeness:,.0f}"]


def gains(trials, method, rival):
    """In lambda_c on the same networks, for each repetition: the mean over its values of P."""
    rates = trials.pivot(index=["repetition", "probability"], columns="method", values="lambda_c")
    return (rates[method] / rates[rival] - 1).dropna().groupby("repetition").mean()


def runs(table):
    rows = [["Pair", "Repetition", "Moves", "Ended", "C_max", "Under other ties"]]
    for trial in table.query("method == 'sa-paper'").itertuples():
        end = "at the limit" if trial.moves == MOST_MOVES else "by itself"
        peaks = (f"{peak:,.0f}" for peak in (trial.c_max, trial.c_max_other_ties))
        rows.append([trial.pair, trial.repetition, f"{trial.moves:,.0f}", end, *peaks])
    lacking = [(trial.pair, trial.repetition) for trial in missing("paper-annealing")]
    lacking += [("KR,JP", 1)] * len(missing("kr-jp-annealing"))
    rows += [[*trial, "", "not run to its end", "", ""] for trial in lacking]
    return [rows[0], *sorted(rows[1:], key=lambda row: row[:2])]


def annealing(table):
    rows = [["Pair", "Method", *FIGURES, "Gain of `sa-paper`, trial by trial"]]
    for pair, trials in beside_annealing(table).groupby("pair"):
        for method in ("sa-paper", *PATTERNS, *HEURISTICS):
            each = (f"{gain:.0%}" for gain in gains(trials, "sa-paper", method))
            gain = "" if method == "sa-paper" else ", ".join(each)
            rows.append([pair, f"`{method}`", *means(trials.query("method == @method")), gain])
    return rows


def fits(trials):
    headings = ["Mean degree", "gamma", "gamma of all nodes", "p-values", "Poisson mean", "Error"]
    rows = [["Pair", "Repetition", *headings]]
    for trial in trials.itertuples():
        details = json.loads(trial.details)
        fit, every = details["fit"]["pooled"], np.repeat(*np.transpose(details["degrees"]))
        tests = ", ".join(f"{details['fit'][side]['p_value']:.3f}" for side in "ab")
        power_law = [f"{fit['gamma']:.2f}", f"{paper_exponent(every):.2f}", tests, "", ""]
        poisson = ["", "", "", f"{fit['poisson_mean']:.2f}", f"{fit['poisson_error']:.3f}"]
        cells = power_law if trial.pair == "BA-BA" else poisson
        rows.append([trial.pair, trial.repetition, f"{fit['mean_degree']:.1f}", *cells])
    return rows


def exponents(table):
    sweeps = {gamma: table[table["part"] == f"gamma-{gamma}"] for gamma in GAMMAS}
    default = table.query("part == 'patterns' and pair == 'BA-BA' and probability in (0.1, 0.5, 1)")
    sweeps[DEFAULT_GAMMA] = default[default["method"].isin(HEURISTICS)]
    random = default.query("method == 'rd'").set_index(["probability", "repetition"])["lambda_c"]
    rows = [["`--gamma`"], ["Gain over `rd`"]]
    for gamma, trials in sorted(sweeps.items()):
        rates = trials.groupby(["probability", "repetition"])["lambda_c"].mean()
        rows[0].append(gamma)
        rows[1].append(interval((rates / random - 1).groupby("repetition").mean()))
    return rows


def rivals(table, *contests):
    sweeps = [table[(table["part"] == "patterns") & (table["pair"] == pair)] for pair in PAIRS]
    return [["Gain in lambda_c", *PAIRS]] + [
        [f"`{method}` over `{rival}`", *(interval(gains(one, method, rival)) for one in sweeps)]
        for method, rival in contests
    ]


def countries(table, methods):
    ours = table.query("pair == 'KR,JP'").groupby("method")
    rows = [["", "lambda_c", "Paper", "Mean hops + 1", "Paper", "Closeness", "Paper"]]
    for method in methods:
        found = ["not run to its end", "", ""]
        if method in ours.groups:
            trials = ours.get_group(method)
            rate, hops, closeness = trials[["lambda_c", "mean_hops", "closeness"]].mean()
            found = [f"{rate:.4f}", f"{hops + 1:.4f}", f"{closeness:,.0f}"]
        rate, distance, closeness = PUBLISHED.get(method, PUBLISHED["sa-paper"])
        paper = f"{rate:.4f}", f"{distance:.4f}", closeness
        rows.append(
            [f"`{method}`", *(cell for both in zip(found, paper, strict=True) for cell in both)]
        )
    return rows


def our_annealing(table):
    rows = [["Pair", "P", "Moves", *FIGURES, "Gain over `rd`", "Over `sa-paper`"]]
    for (pair, probability), own in table.query("part in ('sa', 'sa-short')").groupby(
        ["pair", "probability"]
    ):
        parts = table["part"].isin([own["part"].iloc[0], "patterns", "paper-annealing"])
        trials = table[parts & (table["pair"] == pair) & (table["probability"] == probability)]
        over = [
            ", ".join(f"{gain:.0%}" for gain in gains(trials, "sa", rival))
            if rival in set(trials["method"])
            else ""
            for rival in ("rd", "sa-paper")
        ]
        rows.append([pair, f"{probability:g}", f"{own['moves'].max():,.0f}", *means(own), *over])
    return rows


def tables(table):
    """Each by the name that marks its place in the page."""
    among_heuristics = ("hm-dual-as", "hm-rd"), ("hm-dual-as", "hm-dis"), ("hm-dis", "hm-rd")
    return {
        "runs": runs(table),
        "annealing": annealing(table),
        "fits": fits(table.query("part == 'paper-annealing'")),
        "exponents": exponents(table),
        "patterns": rivals(table, ("dis", "as"), ("dis", "rd")),
        "heuristics": rivals(table, *((one, "rd") for one in HEURISTICS), *among_heuristics),
        "countries": countries(table, PUBLISHED),
        "sa": our_annealing(table),
        "sa-fits": fits(table.query("part == 'sa'")),
        "sa-countries": countries(table, ["sa"]),
    }
