"""Results as tables in Jupyter and as plots: what their `_repr_html_` and `plot` methods call."""

from typing import TYPE_CHECKING, Any

import numpy as np

from netcouple.coupling.objectives.measure import RATE, Measure
from netcouple.coupling.objectives.registry import OBJECTIVES
from netcouple.coupling.result import Result
from netcouple.model.figures import Figures
from netcouple.planning.budget import Budget
from netcouple.planning.tradeoff import Front
from netcouple.report.headlines import is_close
from netcouple.report.link_table import link_table
from netcouple.report.measures import budget_axes, tradeoff_axes
from netcouple.report.subject import limit_in
from netcouple.report.templating import template

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Shown = Figures | Result | Front | Budget
LINKS_SHOWN = 10
BARS_SHOWN = 15


def html_of(thing: Shown) -> str:
    """`thing` as HTML tables, with no style or script of their own."""
    macros: Any = template("notebook.html").module
    if isinstance(thing, Front):
        document = _front(thing)
        return str(macros.points(document, *tradeoff_axes(document)))
    if isinstance(thing, Budget):
        document = _budget(thing)
        return str(macros.points(document, *budget_axes(document)))
    result, figures = (thing, thing.figures) if isinstance(thing, Result) else (None, thing)
    kept, places = (set(result.kept), result.places) if result else (set(), {})
    links: list[dict[str, Any]] = [
        {"ends": _titles(figures, ends), "load": load, "place": places.get(link), "km": km}
        for link, ends, load, km in zip(
            figures.links, figures.numbered_links, figures.link_loads, figures.link_km, strict=True
        )
        if link not in kept
    ]
    links.sort(key=lambda link: -link["load"])
    limit = map(figures.pair.labels.index, limit_in(figures))
    bottleneck = " to ".join(_titles(figures, limit, True))
    bounded = result and _minimised(result) == RATE and is_close(result.gap)
    gap = result.gap if result and bounded else None
    return str(macros.coupling(figures, result, bottleneck, links, LINKS_SHOWN, gap))


def plot(thing: Shown, ax: "Axes | None" = None) -> "Axes":
    """Draw `thing` on the axes `ax`, or on new ones, and return them.

    Figures show their busiest nodes or links, and a result the course of its search, if it has one.
    """
    from netcouple.report import planning_plots  # here, so that a table does not load Matplotlib

    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=planning_plots.SIZE, layout="constrained")
    if isinstance(thing, Front):
        planning_plots.draw_tradeoff(_front(thing), ax)
    elif isinstance(thing, Budget):
        planning_plots.draw_budget(_budget(thing), ax)
    elif isinstance(thing, Figures):
        _draw_busiest(thing, ax)
    elif thing.moves < 2:
        _draw_busiest(thing.figures, ax)
    else:
        measure = _minimised(thing)
        points = [{"moves": step.moves, measure.key: step.value} for step in thing.steps]
        planning_plots.draw_search({"points": points, **_networks(thing.figures)}, measure, ax)
    return ax


def _minimised(result: Result) -> Measure:
    return result.question.objective.criterion.measure(result.figures.pair.model)


def _draw_busiest(figures: Figures, axes: "Axes") -> None:
    from netcouple.report.planning_plots import draw_loads

    pair = figures.pair
    if figures.bottleneck_link:
        table = link_table([figures])
        (shares,) = table.utilisation
        rows = np.argsort(-shares, kind="stable")[: min(BARS_SHOWN, np.isfinite(shares).sum())]
        links = [
            (" \N{EN DASH} ".join(_titles(figures, ends)), _side(figures, ends), 100 * usage)
            for ends, usage in zip(table.ends[rows], shares[rows].tolist(), strict=True)
        ]
        return draw_loads(links, _networks(figures), "links", "Utilisation, %", axes)
    unequal = np.ptp(pair.capacities) > 0
    loads = figures.load_array[: pair.size] / (pair.capacities if unequal else 1)
    busiest = np.argsort(-loads, kind="stable")[:BARS_SHOWN]
    sides = [_side(figures, [number]) for number in busiest]
    nodes = list(zip(_titles(figures, busiest), sides, loads[busiest].tolist(), strict=True))
    quantity = "Load over capacity" if unequal else "Load"
    return draw_loads(nodes, _networks(figures), "nodes", quantity, axes)


def _side(figures: Figures, numbers: Any) -> str:
    """'a' or 'b' if all the nodes with these `numbers` are there, or else 'ab'."""
    return "".join(sorted({figures.pair.labels[number][0] for number in numbers}))


def _titles(figures: Figures, numbers: Any, with_network: bool = False) -> list[str]:
    """Each node's id, and its name if it has one."""
    pair, titles = figures.pair, []
    for number in numbers:
        in_b = int(number >= pair.size_a)
        network = pair.networks[in_b]
        node = network.nodes[number - in_b * pair.size_a]
        name = network.used.nodes[node].get("name")
        words = (with_network and network.name, str(node), name != str(node) and name)
        titles.append(" ".join(str(word) for word in words if word))
    return titles


def _networks(figures: Figures) -> dict[str, str]:
    return dict(zip("ab", (network.name for network in figures.pair.networks), strict=True))


def _model(figures: Figures) -> dict[str, Any]:
    pair = figures.pair
    return {"length": pair.model.length, "new_link_capacity": pair.new_link_capacity}


def _document(members: list[Figures], measure: Measure, interrupted: bool) -> dict[str, Any]:
    """In the form of the commands' JSON, which the plots take."""
    names = ("c_max", "lambda_c", "headroom", "unreachable", measure.key)
    points = [{name: getattr(figures, name) for name in names} for figures in members]
    pair = _networks(members[0]) | _model(members[0]) if members else {}
    return {"points": points, "interrupted": interrupted, **pair}


def _front(front: Front) -> dict[str, Any]:
    measure = OBJECTIVES[front.against].measure(front[0].pair.model) if front else RATE
    return _document(front, measure, front.interrupted) | {"against": front.against}


def _budget(budget: Budget) -> dict[str, Any]:
    curve = budget.curve
    measure = OBJECTIVES[budget.minimize].measure(curve[max(curve)].pair.model)
    document = _document(list(curve.values()), measure, budget.interrupted)
    for point, count in zip(document["points"], curve, strict=True):
        point["new_links"] = count
    return document | {"enough": budget.enough, "minimize": budget.minimize}
