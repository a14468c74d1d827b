"""Pictures of a trade-off and of a budget, as PNG, SVG or PDF."""

from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from netcouple.report.files import check_output, replacing
from netcouple.report.wording import enough

FORMATS = ("png", "svg", "pdf")
LINE, ACCENT, MUTED = "#2563a8", "#c8372d", "#667085"


def plot_tradeoff(document: dict[str, Any], path: str | Path) -> None:
    """Capacity against distance, for the couplings that no other beats on both."""
    axes = _axes(document, "Capacity against distance", "Mean hops")
    # Between two points, the best that a limit on the hops allows is the shorter one.
    _draw(axes, document["points"], "mean_hops", drawstyle="steps-post")
    _save(axes, path)


def plot_budget(document: dict[str, Any], path: str | Path) -> None:
    """Capacity against the number of new links, marking where more stop paying."""
    axes = _axes(document, "Capacity against new links", "New links")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    _draw(axes, document["points"], "new_links")
    if (count := document.get("enough")) is not None:
        axes.axvline(count, color=ACCENT, linestyle="--", label=enough(count))
        axes.legend(loc="lower right", edgecolor="white", framealpha=1)
    _save(axes, path)


def _axes(document: dict[str, Any], title: str, across: str) -> Axes:
    axes = Figure(figsize=(6.4, 4.2), layout="constrained").subplots()
    if "a" in document and "b" in document:
        title += f": {document['a']} and {document['b']}"
    printable = "".join(letter if letter.isprintable() else " " for letter in title)
    axes.set_title(printable, loc="left", parse_math=False, usetex=False)
    axes.set_xlabel(across)
    axes.set_ylabel(r"Critical rate $\lambda_c$")
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=MUTED, alpha=0.15)
    return axes


def _draw(axes: Axes, points: list[dict[str, Any]], across: str, **style: Any) -> None:
    known = sorted((point[across], point["lambda_c"]) for point in points if point["lambda_c"])
    axes.plot([at for at, _ in known], [rate for _, rate in known], "o-", color=LINE, **style)


def _save(axes: Axes, path: str | Path) -> None:
    kind, figure = check_output(path, FORMATS), axes.get_figure()
    assert isinstance(figure, Figure)
    with replacing(path) as file:
        figure.savefig(file, format=kind, dpi=150)
