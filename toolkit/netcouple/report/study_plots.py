"""A study's plots, with a panel for each pair: the paper's five, the gain, and those of BGP."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, PercentFormatter, StrMethodFormatter

from netcouple.coupling import HEURISTICS, SEARCHES
from netcouple.coupling.paper.fits import fit_poisson, paper_exponent, poisson, power_law
from netcouple.report.stranding import ROUNDING
from netcouple.report.wording import percent

if TYPE_CHECKING:
    from netcouple.studies.results import StudyResult

# Okabe and Ito's colours, and a marker each for print in grey
STYLES = {
    "sa": ("#d55e00", "o"),
    "sa-paper": ("#000000", "X"),
    "as": ("#0072b2", "^"),
    "dis": ("#009e73", "v"),
    "rd": ("#777777", "s"),
    "hm-rd": ("#e69f00", "D"),
    "hm-dis": ("#cc79a7", "<"),
    "hm-dual-as": ("#56b4e9", ">"),
    "exact": ("#332288", "*"),
}
LABELS = {
    "lambda_c": r"Critical rate $\lambda_c$",
    "mean_hops": "Mean hops",
    "closeness": "Closeness $C$",
    "detour": "Detour",
    "unreachable": "Traffic with no route",
    "gain": r"Gain in $\lambda_c$ over rd",
}
# No dates, so that the same study gives the same files
FORMATS: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
SETTINGS: dict[Any, Any] = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 9,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "netcouple",
}
FITTED_PROBABILITY = 0.5  # the paper's
PANELS_ACROSS = 3


def write_figures(result: "StudyResult", folder: Path) -> list[Path]:
    """Write the figures of `result` into `folder` in each format, and return their paths."""
    paths = []
    with matplotlib.rc_context(SETTINGS):
        for name, figure in figures(result):
            for suffix, metadata in FORMATS.items():
                paths.append(folder / f"{name}.{suffix}")
                figure.savefig(paths[-1], dpi=150, metadata=metadata)
                figure.set_layout_engine(None)  # the first layout, which is slow, serves them all
    return paths


def figures(result: "StudyResult") -> Iterator[tuple[str, Figure]]:
    """Each figure that `result` has data for, with its name."""
    methods = result.study.methods
    # As in the paper, the heuristics get a figure apart from `as` and `dis`.
    apart = {"as", "dis"}.intersection(methods) and set(HEURISTICS).intersection(methods)
    plain = [method for method in methods if not (apart and method in HEURISTICS)]
    for name in ("lambda_c", "mean_hops", "closeness"):
        yield name, _against_probability(result, name, plain)
    if (result.summary["figure"] == "detour").any():
        yield "detour", _against_probability(result, "detour", methods)
    if _most_stranded(result):
        yield "unreachable", _against_probability(result, "unreachable", methods)
    if len(result.fits):
        yield "gateway_degrees", _gateway_degrees(result)
    if set(HEURISTICS).intersection(methods):
        rivals = [method for method in methods if method not in ("as", "dis")]
        yield "heuristics", _against_probability(result, "lambda_c", rivals)
    if "rd" in methods and (others := [method for method in methods if method != "rd"]):
        yield "gain", _against_probability(result, "gain", others)


def _most_stranded(result: "StudyResult") -> float:
    """The largest mean share of the traffic that has no route, at any point."""
    means = result.summary.loc[result.summary["figure"] == "unreachable", "mean"]
    return float(max(means[means > ROUNDING], default=0))


def _panels(titles: Sequence[str]) -> tuple[Figure, list[Axes]]:
    across = 2 if len(titles) == 4 else min(len(titles), PANELS_ACROSS)
    down = -(-len(titles) // across)
    figure = Figure(figsize=(max(3.9 * across, 5.2), 3.0 * down + 0.5), layout="constrained")
    panels = [figure.add_subplot(down, across, place + 1) for place in range(len(titles))]
    for panel, title in zip(panels, titles, strict=True):
        panel.set_title(title, parse_math=False)
        panel.grid(color="#eeeeee")
        panel.set_axisbelow(True)
    return figure, panels


def _against_probability(result: "StudyResult", name: str, methods: Sequence[str]) -> Figure:
    pairs = result.trials["pair"].unique()
    summary = result.summary[result.summary["figure"] == name]
    figure, panels = _panels(pairs)
    grid = result.study.probabilities
    nudge = 0.006 * (grid[-1] - grid[0])  # sideways, so that no interval hides another
    for pair, panel in zip(pairs, panels, strict=True):
        for place, method in enumerate(methods):
            points = summary[(summary["pair"] == pair) & (summary["method"] == method)]
            colour, marker = STYLES[method]
            margins = (points["high"] - points["mean"]).fillna(0)
            across = points["probability"] + nudge * (place - (len(methods) - 1) / 2)
            line: dict[str, Any] = {"color": colour, "marker": marker, "ms": 3.5, "lw": 1.1}
            panel.errorbar(across, points["mean"], margins, label=method, capsize=1.5, **line)
        panel.set(xlabel="Coupling probability $P$", ylabel=LABELS[name])
        if len(grid) == 1:
            panel.set_xticks(grid)
        if name == "closeness":
            panel.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        if name in ("gain", "detour", "unreachable"):
            panel.yaxis.set_major_formatter(PercentFormatter(1))
        if name == "gain":
            panel.axhline(0, color=STYLES["rd"][0], linewidth=0.8, zorder=1)
    repetitions = result.study.repetitions
    note = (
        f"Means of {repetitions} trials, with 95% intervals"
        if repetitions > 1
        else "One trial each"
    )
    if set(SEARCHES).intersection(methods):
        note += f"; annealing for {result.study.moves:,} moves"
    if name != "unreachable" and (most := _most_stranded(result)):
        note += f"\nUp to {percent(most)} of the traffic has no route, and is left out"
    figure.legend(
        *panels[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=min(len(methods), 3 * len(panels) + 1),
        title=note,
        title_fontsize=8,
    )
    return figure


def _gateway_degrees(result: "StudyResult") -> Figure:
    nearest = min(result.study.probabilities, key=lambda one: abs(one - FITTED_PROBABILITY))
    groups: dict[str, list[dict[str, Any]]] = {}
    for record in result.records:
        if record["probability"] == nearest and "fit" in record["details"]:
            title = f"{record['pair']}, {record['method']}, P = {nearest:g}"
            groups.setdefault(title, []).append(record["details"])
    figure, panels = _panels(list(groups))
    for panel, trials in zip(panels, groups.values(), strict=True):
        _draw_degrees(panel, trials)
    return figure


def _draw_degrees(panel: Axes, trials: list[dict[str, Any]]) -> None:
    """All repetitions together. The exponent is the mean of theirs, as k_min may differ."""
    every = _sample([trial["degrees"] for trial in trials])
    each = [_sample([trial["fit"]["pooled"]["histogram"]]) for trial in trials]
    gateways = np.concatenate(each)
    for sample, label, style in (
        (every, "all nodes", {"color": "#999999", "marker": "+"}),
        (gateways, "gateways", {"color": STYLES["sa"][0], "marker": "o"}),
    ):
        degrees, counts = np.unique(sample, return_counts=True)
        panel.loglog(degrees, counts / len(sample), ls="", ms=4, label=label, **style)

    gamma = np.mean([paper_exponent(sample) for sample in each])
    k_min = int(np.median([sample.min() for sample in each]))
    mean, _ = fit_poisson(gateways)
    span = np.arange(every.min(), every.max() + 1)
    tail = span[span >= k_min]
    label = rf"power law, $\gamma$ = {gamma:.2f}"
    panel.plot(tail, power_law(tail, gamma, k_min), color="#0072b2", lw=1, label=label)
    label = f"Poisson, mean {mean:.2f}"
    panel.plot(span, poisson(span, mean), color="#009e73", lw=1, ls="--", label=label)

    least = 0.5 / max(len(every), len(gateways))
    panel.set(xlabel="Degree $k$", ylabel="Share $P(k)$", ylim=(least, 1.5))
    panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    panel.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    panel.xaxis.set_minor_formatter(NullFormatter())
    panel.legend(fontsize=8)


def _sample(histograms: list[list[list[int]]]) -> np.ndarray:
    degrees, counts = np.concatenate(histograms).T
    return np.repeat(degrees, counts)
