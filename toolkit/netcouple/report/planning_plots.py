"""Pictures of trade-offs, budgets, searches and loads, on Matplotlib's axes or in a file."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from netcouple.coupling.objectives.measure import HEADROOM, RATE, Measure
from netcouple.files import replacing
from netcouple.report.files import check_output
from netcouple.report.measures import (
    MOVES,
    budget_axes,
    coordinates,
    point_labels,
    tradeoff_axes,
    with_nothing_cut,
)
from netcouple.report.naming import COUPLING, together
from netcouple.report.wording import enough, topic
from netcouple_importers.sides import SIDES, UPSTREAM

FORMATS = ("png", "svg", "pdf")
LINE, ACCENT, MUTED = "#2563a8", "#c8372d", "#667085"
NETWORKS = (LINE, "#1d9080", "#30343f", "#e58fc0", "#d9a400")  # as on the page, and then again
COLOURS = dict(zip(SIDES, cycle(NETWORKS))) | {COUPLING: ACCENT, UPSTREAM: "#8a55c4"}
BETWEEN = {COUPLING: "coupling", UPSTREAM: "upstream"}  # the links that are in no network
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
    across, up = budget_axes(document)
    _draw(document, axes, across, up, marker="o", drawstyle="default")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if (count := document.get("enough")) is not None:
        axes.axvline(count, color=ACCENT, linestyle="--", label=enough(document))
        _legend(axes, up)


def draw_search(document: Document, minimised: Measure, axes: Axes) -> None:
    """Draw on `axes` the `minimised` figure of a search, whose steps are `document`'s points."""
    _draw(document, axes, MOVES, minimised, marker="", drawstyle="steps-post")


def draw_loads(
    bars: Sequence[tuple[str, str, float]],
    networks: Sequence[str],
    kind: str,
    quantity: str,
    axes: Axes,
) -> None:
    """Draw on `axes` the `bars`, each given as (title, side, value), from the top.

    `networks` are their names, `kind` is 'nodes' or 'links', and `quantity` names the values.
    """
    _label(axes, {"networks": networks}, f"The busiest {kind}", quantity, "")
    if not bars:
        return
    titles, sides, values = zip(*bars, strict=True)
    axes.barh(range(len(bars)), values, color=[COLOURS[side] for side in sides])
    cut = (one if len(one) <= LONGEST_NAME else one[: LONGEST_NAME - 1] + "…" for one in titles)
    axes.set_yticks(range(len(bars)), list(map(_literal, cut)))
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    # Where colours repeat, the titles alone say whose a bar is.
    names = dict(zip(SIDES, networks, strict=False)) if len(networks) <= len(NETWORKS) else {}
    names |= {side: name for side, name in BETWEEN.items() if side in sides}
    patches = [Patch(color=COLOURS[side]) for side in names]
    if labels := list(map(_literal, names.values())):
        axes.legend(patches, labels, loc="lower right", edgecolor="white")


def _draw(
    document: Document, axes: Axes, across: Measure, up: Measure, *, marker: str, drawstyle: str
) -> None:
    title = f"{topic(up).capitalize()} against {across.topic}"
    labels = point_labels(document, across, up)
    below = "\n".join(filter(None, [_literal(across.title), labels.note]))
    _label(axes, document, title, below, _axis_title(up, document))
    known = coordinates(document["points"], across, up)
    xs, ys = [x for x, _ in known], [y for _, y in known]
    (curve,) = axes.plot(xs, ys, color=LINE, marker=marker, drawstyle=drawstyle)
    if whole := with_nothing_cut(document, across, up):
        curve.set_label("In the worst failure")
        axes.plot(*zip(*whole, strict=True), ".:", color=MUTED, label="With nothing cut", zorder=1)
        _legend(axes, up)
    for x, y, text in labels.marks:
        label = axes.annotate(text, (x, y), (0, 7), textcoords="offset points", ha="center", size=8)
        label.set_bbox({"color": "white", "alpha": 0.85, "pad": 0.5})  # lines pass behind it
    if labels.marks:
        axes.margins(0.1)


def _legend(axes: Axes, up: Measure) -> None:
    """In the corner that the curve leaves free."""
    axes.legend(loc="lower right" if up.rises else "upper right", edgecolor="white", framealpha=1)


def _axis_title(measure: Measure, document: Document) -> str:
    if measure.intact_key == RATE.key:
        return rf"{measure.title} $\lambda_c$"
    if measure.intact_key == HEADROOM.key and document.get("traffic_has_unit") is False:
        return f"{measure.title}, for traffic in no unit"
    return _literal(measure.title)


def _label(axes: Axes, document: Mapping[str, Any], title: str, across: str, up: str) -> None:
    # The documents of older releases have only `a` and `b`.
    if names := document.get("networks") or [document[side] for side in "ab" if side in document]:
        title += f": {together(names)}"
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
