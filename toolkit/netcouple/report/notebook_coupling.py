"""One coupling in a notebook: its figures, its links, and the bars of its busiest parts."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from netcouple.coupling.objectives.measure import RATE, Measure
from netcouple.coupling.objectives.registry import LOAD
from netcouple.coupling.result import Result
from netcouple.model.figures import Figures
from netcouple.model.options import HOPS
from netcouple.model.routed import RoutedSystem
from netcouple.report.fullness import Fullness
from netcouple.report.headlines import is_close
from netcouple.report.link_table import link_table
from netcouple.report.naming import COUPLING, ends_need_networks
from netcouple.report.stranding import ROUNDING
from netcouple.report.subject import congesting_nodes, limit_in
from netcouple.report.wording import amount, distance, figure, hops, in_words, percent
from netcouple_importers.wording import counted, name_to_show

BARS_SHOWN = 15


class Busiest(NamedTuple):
    """Nodes or links, as `planning_plots.draw_loads` takes them."""

    bars: list[tuple[str, str, float]]
    kind: str
    quantity: str


def minimised_by(result: Result) -> Measure:
    """What shows how well the `result` met its objective."""
    return result.question.objective.measure(result.figures.system.model)


def facts(figures: Figures, result: Result | None) -> list[tuple[str, str]]:
    """Headings and values of `figures`. What the `result` minimised comes first."""
    minimised = minimised_by(result) if result else LOAD.measure(figures.system.model)
    if figures.worst_case is not None:
        minimised = minimised.at_worst
    found = _worst_case(figures, minimised) | _capacity(figures) | _routes(figures)
    if result and result.kept != result.links and result.cost is not None:
        found["cost"] = "Cost", amount(result.cost)
    if result and minimised == RATE and is_close(result.gap):
        found["gap"] = "Gap to the proven limit", percent(result.gap)
    key = "mean_hops" if minimised.unit == HOPS and minimised.key not in found else minimised.key
    first = found.pop(key, None) or (minimised.title, in_words(getattr(figures, key), minimised))
    return [first, *found.values()]


def _worst_case(figures: Figures, minimised: Measure) -> dict[str, tuple[str, str]]:
    if (cases := figures.worst_case) is None:
        return {}
    capacity = LOAD.measure(figures.system.model).at_worst
    found = {
        one.key: (one.title, in_words(getattr(figures, one.key), one))
        for one in (minimised, capacity)
    }
    by = minimised.intact_key if minimised.intact_key in cases.figures else capacity.intact_key
    heading = f"Worst of {counted(len(cases.outages), 'failure')}"
    found["worst_failure"] = heading, cases.name_of(cases.in_order(by)[0]) or "none makes it worse"
    if (most := figures.worst_unreachable or 0) > figures.unreachable + ROUNDING:
        name = cases.name_of(cases.in_order("unreachable")[0])
        found["worst_unreachable"] = "No route at worst", f"{percent(most)}, on losing {name}"
    return found


def _capacity(figures: Figures) -> dict[str, tuple[str, str]]:
    system = figures.system
    found: dict[str, tuple[str, str]] = {}
    if system.has_link_capacities:
        found["headroom"] = "Headroom", figure(figures.headroom)
        found["link_max"] = "Busiest link", figure(figures.link_max)
    else:
        found["lambda_c"] = Markup("Critical rate λ<sub>c</sub>"), figure(figures.lambda_c)
        found["c_max"] = Markup("Largest load C<sub>max</sub>"), figure(figures.c_max)
    if limit := [system.labels.index(label) for label in limit_in(figures)]:
        found["bottleneck"] = "Bottleneck", " to ".join(_titles(system, limit, with_network=True))
    return found


def _routes(figures: Figures) -> dict[str, tuple[str, str]]:
    length = figures.system.model.length
    found = {"mean_hops": ("Mean hops", hops(figures.mean_hops))}
    if length != HOPS:
        found["mean_length"] = "Mean route", distance(figures.mean_length, length)
    if figures.detour is not None:
        found["detour"] = "Detour", percent(figures.detour)
    if figures.unreachable:
        found["unreachable"] = "Traffic with no route", percent(figures.unreachable)
    return found


def new_links(figures: Figures, result: Result | None) -> list[dict[str, Any]]:
    """The links of `figures` but for those that the `result` kept, busiest first."""
    system, places = figures.system, result.places if result else {}
    with_network = ends_need_networks([one.name for one in system.networks], figures.as_labels)
    numbered = figures.numbered_links.tolist()
    columns: dict[str, list[Any]] = {
        "ends": [_titles(system, ends, with_network) for ends in numbered],
        "load": figures.link_loads,
        "worst_load": figures.worst_link_loads or [None] * len(numbered),
        "km": figures.link_km,
        "place": list(map(places.get, figures.links)),
        **{term: figures.quoted(term) for term in ("capacity", "cost")},
    }
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    links = rows[len(result.kept) if result else 0 :]
    return sorted(links, key=lambda link: -link["load"])


def busiest(figures: Figures) -> Busiest:
    """The nodes in `figures` if one of them congests first, and otherwise the links."""
    by_links = figures.bottleneck_link or not congesting_nodes(figures.system).any()
    return _fullest_links(figures) if by_links else _busiest_nodes(figures)


def _fullest_links(figures: Figures) -> Busiest:
    system, circuits, worst = figures.system, figures.circuits, figures.worst_case
    table = link_table([circuits._replace(loads=worst.loads) if worst else circuits])
    (ratios,) = table.utilisation
    fullness = Fullness.among(ratios, system.traffic.has_unit)
    rows = np.argsort(-ratios, kind="stable")[: min(BARS_SHOWN, np.isfinite(ratios).sum())]
    values = fullness.scale * fullness.of(ratios[rows])
    bars = [
        (" \N{EN DASH} ".join(_titles(system, ends)), _side_of_link(figures, ends), value)
        for ends, value in zip(table.ends[rows].tolist(), values.tolist(), strict=True)
    ]
    return Busiest(bars, "links at worst" if worst else "links", fullness.link_axis)


def _busiest_nodes(figures: Figures) -> Busiest:
    system = figures.system
    nodes = np.flatnonzero(congesting_nodes(system))
    values, quantity = figures.load_array[nodes], "Load"
    if np.ptp(system.capacities[nodes]):
        ratios = values / system.capacities[nodes]
        fullness = Fullness.among(ratios, system.traffic.has_unit)
        values, quantity = fullness.of(ratios), fullness.node_axis
    rows = np.argsort(-values, kind="stable")[:BARS_SHOWN]
    sides = [system.labels[number][0] for number in nodes[rows]]
    bars = zip(_titles(system, nodes[rows]), sides, values[rows].tolist(), strict=True)
    return Busiest(list(bars), "nodes", quantity)


def _side_of_link(figures: Figures, ends: list[int]) -> str:
    """Its network's, unless it is of the coupling or reaches an upstream AS."""
    in_coupling = (figures.numbered_links == ends).all(axis=1).any()
    return COUPLING if in_coupling else figures.system.labels[max(ends)][0]


def _titles(system: RoutedSystem, numbers: Iterable[int], with_network: bool = False) -> list[str]:
    """Each node's id, and its name if it has one. Among many, a colour cannot say its network."""
    titles, with_network = [], with_network or len(system.networks) > 2
    for number in numbers:
        network, node, name = _identity(system, number)
        words = (with_network and network, node, name != node and name)
        titles.append(" ".join(str(word) for word in words if word))
    return titles


def _identity(system: RoutedSystem, number: int) -> tuple[str, str, Any]:
    """A node's network, id and name."""
    if number >= system.size:
        assert system.upstream is not None
        wanted = system.labels[number][2:]  # a label is text, whatever the graph's nodes are
        names = (name for node, name in system.upstream.nodes(data="name") if str(node) == wanted)
        return "upstream", wanted, next(names, None)
    side = system.network_of[number]
    network = system.networks[side]
    node = network.nodes[number - system.starts[side]]
    return network.name, str(node), name_to_show(str(node), network.used.nodes[node].get("name"))
