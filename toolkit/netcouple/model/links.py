"""The lengths and capacities of a system's circuits, from its model and their attributes."""

from collections.abc import Iterable, Sequence

import numpy as np

from netcouple.errors import InputError
from netcouple.model import geography
from netcouple.model.circuits import Circuits
from netcouple.model.options import AS_ATTRIBUTE, HOPS, KM, MEDIAN, Model, unit_of
from netcouple.routing.circuits import twins_of
from netcouple.routing.graph import packed
from netcouple.routing.link_lengths import LONGEST_ROUTE, PER_UNIT, Lengths, kilometres, thousandths
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import counted, listed

COARSE = 0.01  # a length below this is changed by over 5% when it is rounded to thousandths
THE_UPSTREAM = "the upstream"  # in place of a network's name


class Links:
    """Arrays have an entry for each arc of the `circuits`."""

    def __init__(
        self, circuits: Circuits, nodes: Sequence[geography.Node], model: Model, notes: list[str]
    ) -> None:
        self._circuits, self._nodes, self._model, self._notes = circuits, nodes, model, notes
        self._arcs = circuits.arcs
        self._forward = self._arcs[:, 0] < self._arcs[:, 1]

    def lengths(self) -> tuple[Lengths | None, float | None]:
        """With the length of a new link, if all have the same."""
        if self._model.length == HOPS:
            return None, None
        if self._model.length == KM:
            points = self._points_for_km()
            return Lengths(thousandths(kilometres(points, self._arcs)), points=points), None
        name, new = unit_of(self._model.length), self._model.new_link_length
        values = self._attribute("--length", name, is_capacity=False)
        self._check_range(name, values, new or 0)
        if new is None and (by_distance := self._by_distance(name, values)):
            return by_distance, None
        new = self._median(values, np.minimum, "--new-link-length") if new is None else new
        return Lengths(thousandths(values), float(thousandths(new))), new

    def capacities(self) -> tuple[np.ndarray | None, float | None]:
        """Infinite where only new links have one. With the capacity of a new link."""
        given, new = self._model.link_capacity, self._model.new_link_capacity
        if given is None:
            return (None if new is None else np.full(len(self._arcs), np.inf)), new
        if not isinstance(given, str):
            return np.full(len(self._arcs), given), new or given
        values = self._attribute("--link-capacity", given, is_capacity=True)
        return values, new or self._median(values, np.add, "--new-link-capacity")

    def _points_for_km(self) -> np.ndarray:
        points, own_km = geography.coordinates_of(self._nodes), self._advice_on_own_km()
        placed = geography.placed(points, self._arcs)
        unknown = np.flatnonzero(np.isnan(points[:, 0])).tolist()
        lacking = [at for at in unknown if np.isnan(placed[at, 0]) or not self._may_place(at)]
        if lacking:
            otherwise = own_km or "use --length hops"
            if not np.isnan(placed).any():
                otherwise = f"let --missing median place them by their neighbours; or {otherwise}"
            raise geography.refusal([self._nodes[at] for at in lacking], "--length km", otherwise)
        if own_km:
            self._notes.append(f"--length km means great circles: {own_km}.")
        self._note_placed(points)
        return placed

    def _may_place(self, node: int) -> bool:
        return self._model.missing == MEDIAN or geography.has_no_place(self._nodes[node][2])

    def _by_distance(self, name: str, values: np.ndarray) -> Lengths | None:
        """With great circles for new links, if the `values` evidently are distances."""
        points = geography.coordinates_of(self._nodes)
        great_circles = kilometres(points, self._arcs)
        unit = geography.unit_of_distance(name, values, great_circles)
        if unit and not np.isnan(placed := geography.placed(points, self._arcs)).any():
            self._notes.append(
                f"The links' {name} is evidently in {unit}, so a new link is as long as its great "
                "circle. --new-link-length gives all one length."
            )
            self._note_placed(points)
            return Lengths(thousandths(values), points=placed, per_km=geography.UNITS[unit][1])
        if unit or geography.grow_with_distance(values, great_circles):
            self._notes.append(
                f"The links' {name} grows with distance, but every new link gets the median, "
                "however far it runs. Quote the candidates' lengths, limit them with --max-km, or "
                "use --length km."
            )
        return None

    def _note_placed(self, points: np.ndarray) -> None:
        if unknown := np.flatnonzero(np.isnan(points[:, 0])).tolist():
            named = (
                f"{self._nodes[at][0]}: {geography.title(*self._nodes[at][1:])}" for at in unknown
            )
            self._notes.append(
                f"Placed {counted(len(unknown), 'node')} with no coordinates by the neighbours "
                f"({listed(named, 3)}). No new link goes there."
            )

    def _check_range(self, name: str, values: np.ndarray, new: float) -> None:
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

    def _advice_on_own_km(self) -> str | None:
        """How to route by an attribute of the links that is named as km, if they have one."""
        every = map(str, self._circuits.attribute_names())
        names = {name for name in every if geography.unit_named(name) == KM}
        if not names:
            return None
        name = min(names)
        flag = f"--length {AS_ATTRIBUTE * (name == KM)}{name}"
        return f"use {flag} for the links' own attribute {name}"

    def _median(self, values: np.ndarray, merge: np.ufunc, flag: str) -> float:
        """Over whole links, whose circuits `merge`, each in its lesser direction."""
        if not len(values):
            raise InputError(f"the networks have no links to take a median of: give {flag}")
        firsts = np.flatnonzero(np.diff(packed(self._arcs), prepend=-1))
        of_links, twins = merge.reduceat(values, firsts), twins_of(self._arcs[firsts])
        return float(np.median(np.minimum(of_links, of_links[twins])))

    def _attribute(self, flag: str, name: str, is_capacity: bool) -> np.ndarray:
        values = self._circuits.values(name, is_capacity)
        lacking, wanted = np.isnan(values), "above 0" if is_capacity else "of at least 0"
        if not lacking.any():
            return values
        if lacking.all():
            raise self._unknown(flag, name, wanted)
        links, median = self._arcs[lacking & self._forward].tolist(), np.median(values[~lacking])
        noun = "circuit" if self._circuits.are_several else "link"
        said = f"{counted(len(links), noun)} with no {name} {wanted} ({self._named(links)})"
        if self._model.missing != MEDIAN:
            raise InputError(
                f"{flag} {name}: found {said}. Add it to the file and import that again, or let "
                f"--missing median give them {median:,.12g}"
            )
        self._notes.append(f"The median, {median:,.12g}, stands in for {said}.")
        return np.where(lacking, median, values)

    def _unknown(self, flag: str, name: str, wanted: str) -> InputError:
        written = (
            one.text[name] for own in self._circuits.members for one in own if name in one.text
        )
        if (text := next(written, None)) is not None:
            return InputError(
                f"{flag}: the links' {name!r} is text, such as {text!r}, and no number"
            )
        others = sorted(map(str, self._circuits.attribute_names() - {name}))
        hint = nearest(name, others + [HOPS, KM] * (flag == "--length"))
        if others:
            hint = hint or f"; they have {listed(others)}"
        else:
            hint += "; if their files have it, import them again, as older releases dropped it"
        hint += ". A number gives all links one capacity" * (flag == "--link-capacity")
        names = dict.fromkeys(network for network, *_ in self._nodes if network != THE_UPSTREAM)
        return InputError(f"{flag}: no link of {' or '.join(names)} has a {name!r} {wanted}{hint}")

    def _named(self, links: Iterable[Sequence[int]]) -> str:
        ends = ((self._nodes[tail], self._nodes[head]) for tail, head in links)
        return listed(
            (
                f"{one[0]}: {geography.title(*one[1:])} - {geography.title(*other[1:])}"
                for one, other in ends
            ),
            3,
        )
