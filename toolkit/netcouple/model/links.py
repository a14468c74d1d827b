"""The lengths and capacities of a system's links, from its model and its networks' attributes."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from netcouple.checks import is_number
from netcouple.errors import InputError
from netcouple.model import geography
from netcouple.model.options import AS_ATTRIBUTE, HOPS, KM, MEDIAN, Model, unit_of
from netcouple.routing.graph import Graph, arcs_of
from netcouple.routing.link_lengths import LONGEST_ROUTE, PER_UNIT, Lengths, kilometres, thousandths
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import counted, listed

COARSE = 0.01  # a length below this is changed by over 5% when it is rounded to thousandths
THE_UPSTREAM = "the upstream"  # in place of a network's name


class Source(NamedTuple):
    """A graph that holds some of the system's links, and the system's number for each id in it."""

    name: str
    graph: nx.Graph
    numbers: Mapping[str, int]


class Links:
    """Those of the system's `graph`, which has no coupling. Arrays have an entry for each arc."""

    def __init__(
        self,
        graph: Graph,
        sources: Sequence[Source],
        nodes: Sequence[geography.Node],
        model: Model,
        notes: list[str],
    ) -> None:
        self._sources, self._nodes, self._model, self._notes = sources, nodes, model, notes
        self._arcs = arcs_of(graph)
        self._forward = self._arcs[:, 0] < self._arcs[:, 1]

    def lengths(self) -> tuple[Lengths | None, float | None]:
        """With the length of a new link, if all have the same."""
        name = self._model.length
        if name == HOPS:
            return None, None
        if name == KM:
            own_km = self._advice_on_own_km()
            points = geography.coordinates_of(self._nodes)
            if lacking := list(compress(self._nodes, np.isnan(points[:, 0]))):
                raise geography.refusal(lacking, "--length km", own_km or "use --length hops")
            if own_km:
                self._notes.append(f"--length km means great circles: {own_km}.")
            return Lengths(thousandths(kilometres(points, self._arcs)), points=points), None
        name = unit_of(name)
        values = self._attribute("--length", name, min, "of at least 0", lambda value: value >= 0)
        new = self._model.new_link_length
        new = self._median(values, "--new-link-length") if new is None else new
        if (longest := values.max(initial=new)) * PER_UNIT * len(self._nodes) > LONGEST_ROUTE:
            raise InputError(
                f"a link's {name} of {longest:g} is too long for routes to be compared exactly, "
                "in thousandths: use a larger unit"
            )
        if coarse := int(((values > 0) & (values < COARSE) & self._forward).sum()):
            self._notes.append(
                f"Lengths count in whole thousandths, and the {name} of {counted(coarse, 'link')} "
                f"is under {COARSE}: a smaller unit would tell them apart."
            )
        return Lengths(thousandths(values), float(thousandths(new))), new

    def capacities(self) -> tuple[np.ndarray | None, float | None]:
        """Infinite where only new links have one. With the capacity of a new link."""
        given, new = self._model.link_capacity, self._model.new_link_capacity
        if given is None:
            return (None if new is None else np.full(len(self._arcs), np.inf)), new
        if not isinstance(given, str):
            return np.full(len(self._arcs), given), new or given
        values = self._attribute("--link-capacity", given, sum, "above 0", lambda value: value > 0)
        return values, new or self._median(values, "--new-link-capacity")

    def _advice_on_own_km(self) -> str | None:
        """How to route by the links' own attribute km, if they have one."""
        names = {key for _, data in self._edges() for key in data if str(key).lower() == KM}
        if not names:
            return None
        name = min(names)
        flag = f"--length {AS_ATTRIBUTE * (name == KM)}{name}"
        return f"use {flag} for the links' own attribute {name}"

    def _median(self, values: np.ndarray, flag: str) -> float:
        if not len(values):
            raise InputError(f"the networks have no links to take a median of: give {flag}")
        return float(np.median(values[self._forward]))

    def _attribute(
        self,
        flag: str,
        name: str,
        merge: Callable[[list[float]], float],
        wanted: str,
        is_valid: Callable[[float], bool],
    ) -> np.ndarray:
        """Parallel links are merged. Of two directions that differ, the lower counts."""
        parallel = defaultdict[tuple[int, int], list[float]](list)
        for ends, data in self._edges():
            if _is_finite(data.get(name)) and is_valid(data[name]):
                parallel[ends].append(float(data[name]))
        known = {ends: merge(values) for ends, values in parallel.items()}
        values = np.array(
            [
                min(known.get((tail, head), math.inf), known.get((head, tail), math.inf))
                for tail, head in self._arcs.tolist()
            ]
        )
        lacking = np.isinf(values)
        if not lacking.any():
            return values
        if lacking.all():
            raise self._unknown(flag, name, wanted)
        links = self._arcs[lacking & self._forward].tolist()
        median = float(np.median(values[~lacking & self._forward]))
        said = f"{counted(len(links), 'link')} with no {name} {wanted} ({self._named(links)})"
        if self._model.missing != MEDIAN:
            raise InputError(
                f"{flag} {name}: found {said}. Add it to the file and import that again, or let "
                f"--missing median give them {median:,.12g}"
            )
        self._notes.append(f"The median, {median:,.12g}, stands in for {said}.")
        return np.where(lacking, median, values)

    def _edges(self) -> Iterator[tuple[tuple[int, int], Mapping[Any, Any]]]:
        for source in self._sources:
            directed = source.graph.is_directed()
            for tail, head, data in source.graph.edges(data=True):
                first, second = source.numbers.get(str(tail)), source.numbers.get(str(head))
                if first is not None and second is not None:
                    yield ((first, second) if directed or first < second else (second, first)), data

    def _unknown(self, flag: str, name: str, wanted: str) -> InputError:
        present = {key for _, data in self._edges() for key in data if _is_finite(data[key])}
        others = sorted(map(str, present - {name}))
        hint = nearest(name, others + [HOPS, KM] * (flag == "--length"))
        if others:
            hint = hint or f"; they have {listed(others)}"
        else:
            hint += "; if their files have it, import them again, as older releases dropped it"
        hint += ". A number gives all links one capacity" * (flag == "--link-capacity")
        networks = " or ".join(one.name for one in self._sources if one.name != THE_UPSTREAM)
        return InputError(f"{flag}: no link of {networks} has a {name!r} {wanted}{hint}")

    def _named(self, links: Iterable[Sequence[int]]) -> str:
        ends = ((self._nodes[tail], self._nodes[head]) for tail, head in links)
        return listed(
            (
                f"{one[0]}: {geography.title(*one[1:])} - {geography.title(*other[1:])}"
                for one, other in ends
            ),
            3,
        )


def _is_finite(value: Any) -> bool:
    return is_number(value) and bool(value == value and abs(value) < 1e300)  # not NaN
