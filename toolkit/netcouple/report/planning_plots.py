"""Pictures of trade-offs, budgets, searches and loads, on Matplotlib's axes or in a file."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from netcouple.coupling.objectives.measure import RATE, Measure
from netcouple.files import replacing
from netcouple.report.files import check_output
from netcouple.report.measures import MOVES, budget_axes, coordinates, tradeoff_axes
from netcouple.report.wording import enough

FORMATS = ("png", "svg", "pdf")
LINE, ACCENT, MUTED = "#2563a8", "#c8372d", "#667085"
SIDES = {"a": LINE, "b": "#1d9080", "ab": ACCENT}
LONGEST_NAME = 28
SIZE = (6.4, 4.2)  # inches
Document = dict[str, Any]  # what `tradeoff --json` or `budget --json` prints


def plot_tradeoff(document: Document, path: str | Path) -> None:
    """Write the picture of a trade-off's `document` to `path`, whose suffix sets the format."""
    _save(draw_tradeoff, document, path)


def plot_budget(document: Document, path: str | Path) -> None:
    """Write the picture of a budget's `document` to `path`, whose suffix sets the format."""
    _save(draw_budget, document, path)


def draw_tradeoff(document: Document, axes: Axes) -> None:
    """Draw on `axes` the couplings in `document`, which no other beats on both counts."""
    # Between two points, the best that a limit allows is the one on the left.
    _draw(document, axes, *tradeoff_axes(document), marker="o", drawstyle="steps-post")


def draw_budget(document: Document, axes: Axes) -> None:
    """Draw on `axes` what each number of links in `document` buys, and where more stop paying."""
    _draw(document, axes, *budget_axes(document), marker="o", drawstyle="default")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if (count := document.get("enough")) is not None:
        axes.axvline(count, color=ACCENT, linestyle="--", label=enough(document))
        axes.legend(edgecolor="white", framealpha=1)


def draw_search(document: Document, minimised: Measure, axes: Axes) -> None:
    """Draw on `axes` the `minimised` figure of a search, whose steps are `document`'s points."""
    _draw(document, axes, MOVES, minimised, marker="", drawstyle="steps-post")


def draw_loads(
    bars: Sequence[tuple[str, str, float]],
    networks: Mapping[str, str],
    kind: str,
    quantity: str,
    axes: Axes,
) -> None:
    """Draw on `axes` the `bars`, each given as (title, side, value), from the top.

    `networks` has each side's name, `kind` is 'nodes' or 'links', and `quantity` names the values.
    """
    _label(axes, networks, f"The busiest {kind}", quantity, "")
    titles, sides, values = zip(*bars, strict=True)
    axes.barh(range(len(bars)), values, color=[SIDES[side] for side in sides])
    cut = (one if len(one) <= LONGEST_NAME else one[: LONGEST_NAME - 1] + "…" for one in titles)
    axes.set_yticks(range(len(bars)), list(map(_literal, cut)))
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    names = {**networks, "ab": "coupling"} if "ab" in sides else networks
    patches = [Patch(color=SIDES[side]) for side in names]
    axes.legend(patches, list(map(_literal, names.values())), loc="lower right", edgecolor="white")


def _draw(
    document: Document, axes: Axes, across: Measure, up: Measure, *, marker: str, drawstyle: str
) -> None:
    title = f"{up.topic.capitalize()} against {across.topic}"
    symbol = r" $\lambda_c$" if up == RATE else ""
    _label(axes, document, title, _literal(across.title), _literal(up.title) + symbol)
    known = coordinates(document["points"], across, up)
    xs, ys = [x for x, _ in known], [y for _, y in known]
    axes.plot(xs, ys, color=LINE, marker=marker, drawstyle=drawstyle)


def _label(axes: Axes, document: Mapping[str, Any], title: str, across: str, up: str) -> None:
    if "a" in document and "b" in document:
        title += f": {document['a']} and {document['b']}"
    if document.get("interrupted"):
        title += " (interrupted)"
    axes.set_title(_literal(title), loc="left", usetex=False)
    axes.set(xlabel=across, ylabel=up, axisbelow=True)
    with suppress(AttributeError):  # the caller's axes may have a formatter of their own
        axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=MUTED, alpha=0.15)


def _literal(text: str) -> str:
    """Users' text, in which Matplotlib must find no mathematics."""
    return "".join(letter if letter.isprintable() else " " for letter in text).replace("$", r"\$")


def _save(draw: Callable[[Document, Axes], None], document: Document, path: str | Path) -> None:
    kind, figure = check_output(path, FORMATS), Figure(figsize=SIZE, layout="constrained")
    draw(document, figure.subplots())
    with replacing(path) as file:
        figure.savefig(file, format=kind, dpi=150)
