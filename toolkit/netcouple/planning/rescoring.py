"""A coupling that was chosen on one month's data, scored on another's. ASes go by their numbers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from netcouple.coupling.objectives.measure import Measure, route_alike
from netcouple.coupling.objectives.registry import DETOUR, LOAD, MEAN_HOPS
from netcouple.coupling.options import Objective
from netcouple.errors import InputError
from netcouple.model.conditions import COUPLING, LINKS, NODES, Conditions
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.options import Model
from netcouple.model.pair import system_under
from netcouple.model.portable import demands_of, model_of, weights_of
from netcouple.model.system import System
from netcouple.planning.gains import Outcome
from netcouple.routing.graph import packed
from netcouple_importers.sides import SIDES

NEW, EXISTS, GONE = "new", "exists", "gone"


class Fate(NamedTuple):
    """In the other month, a `link` of two labels has the `status` 'new', 'exists' or 'gone'. If it
    is gone, `missing` has the labels of the ASes that the networks lack."""

    link: tuple[str, str]
    status: str
    missing: list[str]


@dataclass(frozen=True)
class Comparison:
    """The `figure` of that name, in the coupling's `own` month and in the `other`."""

    figure: str
    own: Outcome
    other: Outcome

    @property
    def kept(self) -> float | None:
        """The other month's gain as a share of its own. None if there was no gain to keep, or if
        the links change how much traffic has a route, so that a gain is not like for like."""
        alike = all(
            route_alike(one.unreachable_today, one.unreachable) for one in (self.own, self.other)
        )
        if not alike or self.own.gain is None or self.other.gain is None or self.own.gain <= 0:
            return None
        return self.other.gain / self.own.gain

    def as_dict(self) -> dict[str, Any]:
        """As a run stores it."""
        months = {"own": self.own.as_dict(), "other": self.other.as_dict()}
        return {"figure": self.figure, "kept": self.kept, **months}


@dataclass(frozen=True)
class Rescoring:
    """What `rescore` returns.

    figures:      that of the objective first, then the detour, the load and the mean hops.
    links:        what became of each link that today's coupling lacks.
    traffic_gone: the share of the traffic that had an end at an AS which the other month lacks.
    """

    figures: list[Comparison]
    links: list[Fate]
    traffic_gone: float

    def as_dict(self) -> dict[str, Any]:
        """As a run stores it."""
        return {
            "figure": self.figures[0].figure,
            "kept": self.figures[0].kept,
            "figures": [one.as_dict() for one in self.figures],
            "links": [one._asdict() | {"link": list(one.link)} for one in self.links],
            "traffic_gone": self.traffic_gone,
        }


def rescore(
    system: System,
    links: Iterable[Link],
    graphs: Sequence[nx.Graph],
    upstream: nx.Graph,
    *,
    today: Iterable[Link] | None = None,
    minimize: str = "detour",
) -> Rescoring:
    """Score a coupling of a `system` under BGP on another month's `graphs` and `upstream`.

    Each AS keeps its weight, its entries of a matrix and its capacity. The other month has its own
    observed links, so a link that exists by then is part of its today, and gains nothing.

    links:    the whole coupling, such as `Result.links`.
    today:    the coupling that it is set against. By default the observed links.
    minimize: the objective whose figure comes first.
    """
    if not isinstance(system, System):
        raise InputError(f"rescore needs a System or a Pair, not a {type(system).__name__}")
    if not system.protocol.follows_policy:
        raise InputError(
            f"only links under BGP can be scored on another month, and these are under "
            f"{system.routing} routing: first `evaluate --coupling RUN --routing bgp`"
        )
    # Risk groups name links and circuits, which the other month need not have.
    survive = tuple(one for one in system.conditions.survive if one in (COUPLING, LINKS, NODES))
    system = system.given(replace(system.conditions, survive=survive))
    before = system.number_coupling(system.observed if today is None else today)
    after = system.number_coupling(links)
    month = _OtherMonth(system, graphs, upstream)
    fates = [month.fate_of(link) for link in after[~np.isin(packed(after), packed(before))]]
    if not fates:
        against = "the observed links" if today is None else "the links that were kept"
        raise InputError(
            f"there is no new link to score: the coupling is set against {against}, and each "
            "of its links is one of those"
        )
    own = Figures(system, before), Figures(system, after)
    other = month.figures(before), month.figures(after)
    figures = [
        Comparison(measure.key, Outcome.of(measure, *own), Outcome.of(measure, *other))
        for measure in _measures(system, minimize)
    ]
    return Rescoring(figures, fates, month.traffic_gone)


def _measures(system: System, minimize: str) -> list[Measure]:
    first = Objective(minimize=minimize).criterion.measure(system.model)
    others = (one.measure(system.model) for one in (DETOUR, LOAD, MEAN_HOPS))
    at_worst = [first.at_worst] if system.conditions.survive else []
    return list(dict.fromkeys([*at_worst, first, *others]))


def _in_order_of(own: System, graphs: Sequence[nx.Graph]) -> list[nx.Graph]:
    """For each of its networks, that of the `graphs` which has most of its ASes."""
    are_graphs = isinstance(graphs, Sequence) and all(isinstance(one, nx.Graph) for one in graphs)
    if not are_graphs or len(graphs) != len(own.networks):
        raise InputError(f"the other month needs a network for each of {own.title}")
    left, found = list(graphs), []
    for network in own.networks:
        shared = [len(set(network.ids).intersection(map(str, graph))) for graph in left]
        if not any(shared):
            raise InputError(f"the other month's networks have no AS of {network.name}")
        found.append(left.pop(shared.index(max(shared))))
    return found


class _OtherMonth:
    """The `own` system's model on other networks."""

    def __init__(self, own: System, graphs: Sequence[nx.Graph], upstream: nx.Graph) -> None:
        self._own, graphs = own, _in_order_of(own, graphs)
        sides = zip(SIDES, graphs, strict=False)
        there = {str(node): f"{side}:{node}" for side, graph in sides for node in graph}
        self._label = {one: there[one[2:]] for one in own.labels[: own.size] if one[2:] in there}
        system = system_under(self._model(), graphs, upstream)
        self._system = system.given(self._conditions(system))
        observed = system.number_links(system.observed)
        self._observed, self._built = observed, packed(np.vstack([observed, system.own_links()]))

    @property
    def traffic_gone(self) -> float:
        own, demand = self._own, self._own.traffic.demand
        stay = np.array([label in self._label for label in own.labels])
        left = demand.among(stay).sent().sum() / demand.sent().sum()
        return max(round(1 - float(left), 12), 0.0)

    def fate_of(self, link: np.ndarray) -> Fate:
        one, other = ends = [self._own.labels[end] for end in link]
        if missing := [end for end in ends if end not in self._label]:
            return Fate((one, other), GONE, missing)
        exists = np.isin(packed(self._numbered(self._system, [link])), self._built).any()
        return Fate((one, other), EXISTS if exists else NEW, [])

    def figures(self, links: np.ndarray) -> Figures:
        """Of the own month's `links`. If they hold all its observed links, the other month's stand
        in for those."""
        own, system = self._own, self._system
        observed = packed(own.number_links(own.observed))
        if not np.isin(observed, packed(links)).all():
            planned = self._numbered(system, links)
            return Figures(system, planned[~np.isin(packed(planned), packed(system.own_links()))])
        surplus = np.ones(len(links), bool)  # a further circuit of an observed link is planned too
        keys, first = np.unique(packed(links), return_index=True)
        surplus[first[np.isin(keys, observed)]] = False
        planned = self._numbered(system, links[surplus])
        if not system.conditions.parallel:
            planned = planned[~np.isin(packed(planned), self._built)]
        return Figures(system, np.vstack([self._observed, planned]))

    def _numbered(self, system: System, links: Iterable[Any]) -> np.ndarray:
        """Those of the own month's `links` whose ASes are both in the other month's `system`."""
        ends = ([self._label.get(self._own.labels[end]) for end in link] for link in links)
        found = [system.number_link((one, other)) for one, other in ends if one and other]
        return np.array(found, np.uint32).reshape(-1, 2)

    def _model(self) -> Model:
        own, label = self._own, self._label

        def moved(values: Mapping[str, float]) -> dict[str, float]:
            return {label[node]: value for node, value in values.items() if node in label}

        model = model_of(own)
        changes: dict[str, Any] = {"total_traffic": own.traffic.given_total}
        if (weights := weights_of(own)) is not None:
            changes["traffic"] = moved(weights)
        elif (demands := demands_of(own)) is not None:
            stay = (entry for entry in demands if entry[0] in label and entry[1] in label)
            changes["traffic"] = {(label[one], label[other]): amount for one, other, amount in stay}
            changes["total_traffic"] = None
        if isinstance(model.capacity, Mapping):
            changes["capacity"] = moved(model.capacity)
        return replace(model, **changes)

    def _conditions(self, system: System) -> Conditions:
        quotes = {
            (one, other, link[2]): quote
            for link, quote in self._own.conditions.quotes.items()
            for one, other in self._numbered(system, [link[:2]]).tolist()
        }
        return replace(self._own.conditions, quotes=quotes)
