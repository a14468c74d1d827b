"""Results as tables in Jupyter and as plots: what their `_repr_html_` and `plot` methods call."""

from typing import TYPE_CHECKING, Any

from netcouple.coupling.objectives.measure import RATE, Measure
from netcouple.coupling.objectives.registry import OBJECTIVES
from netcouple.coupling.result import Result
from netcouple.model import WORST, WORST_FIGURES
from netcouple.model.figures import Figures
from netcouple.model.routed import RoutedSystem
from netcouple.planning.budget import Budget
from netcouple.planning.tradeoff import Front
from netcouple.report.aim import aim_of_result
from netcouple.report.measures import budget_axes, tradeoff_axes
from netcouple.report.notebook_coupling import busiest, facts, minimised_by, new_links
from netcouple.report.templating import template
from netcouple.report.units import unit_note

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Shown = Figures | Result | Front | Budget
LINKS_SHOWN = 10


def html_of(thing: Shown) -> str:
    """`thing` as HTML tables, with no style or script of their own."""
    macros: Any = template("notebook.html").module
    if isinstance(thing, Front):
        document = _front(thing)
        return str(
            macros.points(document, *tradeoff_axes(document), thing and _unit(thing[0].system))
        )
    if isinstance(thing, Budget):
        document, unit = _budget(thing), _unit(thing.curve[max(thing.curve)].system)
        return str(macros.points(document, *budget_axes(document), unit))
    result, figures = (thing, thing.figures) if isinstance(thing, Result) else (None, thing)
    aim, unit = result and aim_of_result(result), _unit(figures.system)
    known, links, names = facts(figures, result), new_links(figures, result), _names(figures)
    return str(macros.coupling(figures, names, result, aim, known, unit, links, LINKS_SHOWN))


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
        measure = minimised_by(thing)
        points = [{"moves": step.moves, measure.key: step.value} for step in thing.steps]
        document = {"points": points, **_model(thing.figures)}
        planning_plots.draw_search(document, measure, ax)
    return ax


def _draw_busiest(figures: Figures, axes: "Axes") -> None:
    from netcouple.report.planning_plots import draw_loads

    bars, kind, quantity = busiest(figures)
    draw_loads(bars, _names(figures), kind, quantity, axes)


def _unit(system: RoutedSystem) -> str:
    return unit_note(system, "total_traffic")  # Python's name for the option


def _names(figures: Figures) -> list[str]:
    return [network.name for network in figures.system.networks]


def _model(figures: Figures) -> dict[str, Any]:
    system = figures.system
    return {
        "networks": _names(figures),
        "length": system.model.length,
        "new_link_capacity": system.new_link_capacity,
        "traffic_has_unit": system.traffic.has_unit,
        "survive": system.outages is not None,
    }


def _document(members: list[Figures], measure: Measure, interrupted: bool) -> dict[str, Any]:
    """In the form of the commands' JSON, which the plots take."""
    names = ("c_max", "lambda_c", "headroom", "unreachable", measure.key)
    at_worst = tuple(WORST + name for name in WORST_FIGURES)
    points = [{name: getattr(figures, name) for name in names + at_worst} for figures in members]
    model = _model(members[0]) if members else {}
    return {"points": points, "interrupted": interrupted, **model}


def _front(front: Front) -> dict[str, Any]:
    measure = OBJECTIVES[front.against].measure(front[0].system.model) if front else RATE
    return _document(front, measure, front.interrupted) | {"against": front.against}


def _budget(budget: Budget) -> dict[str, Any]:
    curve = budget.curve
    measure = OBJECTIVES[budget.minimize].measure(curve[max(curve)].system.model)
    document = _document(list(curve.values()), measure, budget.interrupted)
    for point, count in zip(document["points"], curve, strict=True):
        point |= {"new_links": count, "cost": budget.results[count].cost if count else None}
    return document | {"enough": budget.enough, "minimize": budget.minimize}
