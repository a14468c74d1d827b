"""The failures that a system is to survive, as the circuits, places and nodes that each takes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from netcouple.errors import InputError
from netcouple.model.circuits import Circuits
from netcouple.model.conditions import COUPLING, LINKS, NODES, RiskGroup, Survive
from netcouple.model.nodes import NumberedNodes
from netcouple.routing.demand import Demand
from netcouple.routing.graph import packed
from netcouple_importers.sides import SIDES
from netcouple_importers.suggest import nearest

NONE = np.empty(0, np.int64)
CIRCUIT, NODE, GROUP = "circuit", "node", "group"  # with COUPLING, the kinds of an outage


class Outage(NamedTuple):
    """What is lost at once."""

    kind: str
    arcs: np.ndarray = NONE  # of the networks' own circuits: both of each
    nodes: np.ndarray = NONE
    places: np.ndarray = NONE  # packed: any coupling link there goes too
    slot: int = -1  # or the coupling's link in this place of its order
    name: str = ""  # of a risk group
    withdrawn: float = 0.0  # the unscaled traffic that its nodes would send and receive

    @property
    def can_take_links(self) -> bool:
        return self.slot >= 0 or bool(len(self.nodes) or len(self.places))

    def takes(self, couplings: np.ndarray) -> np.ndarray:
        """A mask of the links that it takes of `couplings`, whose shape is (..., links, 2)."""
        down = np.zeros(couplings.shape[:-1], bool)
        if self.slot >= 0:
            down[..., self.slot] = True
        for node in self.nodes:
            down |= (couplings == node).any(axis=-1)
        if len(self.places):
            down |= np.isin(packed(couplings.reshape(-1, 2)), self.places).reshape(down.shape)
        return down


class Outages:
    """Those that `survive` names, on the `circuits` among the `system`'s own nodes."""

    def __init__(
        self, system: NumberedNodes, circuits: Circuits, demand: Demand, survive: Survive
    ) -> None:
        self._system, self._circuits, self._demand = system, circuits, demand
        self._each_link = COUPLING in survive or LINKS in survive
        self._fixed: list[Outage] = []
        for item in survive:
            if isinstance(item, RiskGroup):
                self._fixed.append(self._of_group(item))
            elif item == LINKS:
                self._fixed += (Outage(CIRCUIT, both) for both in self._with_twins(self._inside))
            elif item == NODES:
                self._fixed += (self._outage(NODE, NONE, [node]) for node in range(system.size))
            elif item != COUPLING:
                self._fixed += self._by_attribute(item)

    def among(self, links: int) -> list[Outage]:
        """All of them, for a coupling of so many `links`."""
        return [
            Outage(COUPLING, slot=slot) for slot in range(links * self._each_link)
        ] + self._fixed

    def cut(self, outage: Outage, links: np.ndarray) -> np.ndarray:
        """All the arcs that it takes with this coupling, as `CircuitRouter.sweep` reads them."""
        if not outage.can_take_links:
            return outage.arcs
        lost = np.flatnonzero(outage.takes(links).repeat(2))
        return np.concatenate([outage.arcs, len(self._circuits.arcs) + lost])

    def name(self, outage: Outage, links: np.ndarray) -> str:
        """For people: a risk group's own, or what is lost."""
        if outage.kind == GROUP:
            return outage.name
        if outage.kind == NODE:
            return f"node {self._system.describe(outage.nodes[0])}"
        if outage.kind == COUPLING:
            is_again = (links[: outage.slot] == links[outage.slot]).all(axis=1).any()
            return f"coupling {self._system.describe(*links[outage.slot])}" + " #2" * bool(is_again)
        arc = outage.arcs.item(0)
        ends, name = self._circuits.arcs[arc].tolist(), self._circuits.name_of(arc)
        return self._system.describe(*ends) + (f" ({name})" if name else "")

    @cached_property
    def _inside(self) -> np.ndarray:
        """An arc for each circuit, but for those of upstream ASes."""
        forward = self._circuits.forward
        return forward[self._circuits.arcs[forward, 1] < self._system.size]

    def _with_twins(self, arcs: Any) -> np.ndarray:
        arcs = np.array(arcs, np.int64)
        return np.column_stack([arcs, self._circuits.twins[arcs]])

    def _outage(self, kind: str, arcs: Any, nodes: list[int], **rest: Any) -> Outage:
        """With the circuits of its `nodes`, and their traffic."""
        start, lost = self._circuits.graph.start, np.unique(np.array(nodes, np.int64))
        at_nodes = (np.arange(start[node], start[node + 1]) for node in lost)
        arcs = np.unique(self._with_twins(np.concatenate([arcs, *at_nodes])))
        withdrawn = self._traffic_at[lost].sum()
        if len(lost) > 1:  # what they send each other has been counted twice
            withdrawn -= self._demand.among(np.isin(range(len(start) - 1), lost)).sent().sum()
        return Outage(kind, arcs, lost, withdrawn=float(withdrawn), **rest)

    @cached_property
    def _traffic_at(self) -> np.ndarray:
        return self._demand.sent() + self._demand.received()

    def _of_group(self, group: RiskGroup) -> Outage:
        system = self._system
        try:
            places = packed(system.number_links(group.links))
            nodes = [system.number_of(node) for node in group.nodes]
        except InputError as error:
            raise InputError(f"in the risk group {group.name!r}, {error}") from None
        arcs = np.flatnonzero(np.isin(packed(self._circuits.arcs), places)).tolist()
        for side, name in group.circuits:
            if not (named := self._named.get((side, name))):
                raise InputError(f"in the risk group {group.name!r}, no circuit is called {name!r}")
            arcs += named
        return self._outage(GROUP, arcs, nodes, places=places, name=group.name)

    @cached_property
    def _named(self) -> dict[tuple[str, str], list[int]]:
        found = defaultdict(list)
        for arc, circuit in self._members():
            side = SIDES[self._system.network_of[self._circuits.arcs[arc, 0]]]
            found[side, circuit.name].append(arc)
        return found

    def _members(self) -> Iterator[tuple[int, Any]]:
        return ((arc, one) for arc in self._inside.tolist() for one in self._circuits.members[arc])

    def _by_attribute(self, name: str) -> list[Outage]:
        """A group for each value. A circuit may be in several, and a group in several networks."""
        groups, known = defaultdict(list), {COUPLING, LINKS, NODES}
        for arc, circuit in self._members():
            known.update(map(str, [*circuit.text, *circuit.values]))
            for group in _groups_in(circuit.text.get(name, circuit.values.get(name))):
                groups[group].append(arc)
        if not groups:
            raise InputError(
                "--survive takes 'coupling', 'links', 'nodes', a file of risk groups or a link "
                f"attribute that names them, and {name!r} is none{nearest(name, sorted(known))}"
            )
        return [self._outage(GROUP, arcs, [], name=f"{name} {one}") for one, arcs in groups.items()]


def _groups_in(value: Any) -> list[str]:
    """The names in one cell, or in a Python collection."""
    if isinstance(value, list | tuple | set | frozenset):
        return sorted({name for one in value for name in _groups_in(one)})
    if value is None or value != value:
        return []
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return list(filter(None, (name.strip() for name in re.split(r"[;,|]", text))))
