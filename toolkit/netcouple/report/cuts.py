"""What some of a run's failures cut, and where the traffic then goes, for the drawing."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from netcouple.model.conditions import COUPLING, LINKS, NODES
from netcouple.model.outages import CIRCUIT, NODE, Outage, Outages
from netcouple.model.readings import Readings
from netcouple.model.routed import RoutedSystem
from netcouple.model.worst_case import sweep
from netcouple.report.link_table import LinkTable, link_table, only
from netcouple.report.subject import Subject, congesting_nodes
from netcouple.report.worst_case import Row, failure_tables

MOST_WORST, MOST_STRANDING = 30, 10
ROUTING_NANOSECONDS = 5e9  # for all of them; the worst that a run was to survive is always found
_SURVIVE = {COUPLING: COUPLING, CIRCUIT: LINKS, NODE: NODES}  # what names each kind of failure


class Cut(NamedTuple):
    """One failure. Nodes are numbers in the system."""

    failure: Row  # its name, its kind and its figures
    lost_nodes: np.ndarray
    loads: np.ndarray  # of the nodes
    links: LinkTable  # in two cases: with nothing cut, and after it
    limit: list[int]  # as `Subject.limit`

    @property
    def rise(self) -> np.ndarray:
        """For each link, the most traffic that one direction gains. NaN if it is gone."""
        return (self.links.loads[1] - self.links.loads[0]).max(axis=1)


def cuts(subject: Subject) -> list[Cut]:
    """The worst few dozen that the `subject`'s run was to survive, or else that were analysed."""
    failures = _worth_drawing(subject)
    if not failures:
        return []
    system, links = subject.system.able_to_cut(), subject.numbered_links
    kinds = tuple({_SURVIVE[one["kind"]] for one in failures if one["kind"] in _SURVIVE})
    outages = system.outages or Outages(system, system.circuits, system.traffic.demand, kinds)
    by_name = {(one.kind, outages.name(one, links)): one for one in outages.among(len(links))}
    known = [(one, by_name[key]) for one in failures if (key := key_of(one)) in by_name]
    affordable = int(ROUTING_NANOSECONDS / system.router.nanoseconds_per_cut)
    del known[max(affordable, bool(subject.run.survive)) :]
    return list(_routed(subject, system, outages, known)) if known else []


def key_of(failure: Row) -> tuple[str, str]:
    """What tells a `failure` from the others."""
    return failure["kind"], failure["name"]


def _worth_drawing(subject: Subject) -> list[Row]:
    analysed: dict[str, Any] = subject.run.analyses.get("failures") or {}
    failures = subject.run.failures or [*analysed.get("failures", ()), *analysed.get("inside", ())]
    # Older releases did not name them.
    tables = failure_tables(subject, [one for one in failures if one.get("name")])
    chosen = tables["worst"][:MOST_WORST] + tables["stranding"][:MOST_STRANDING]
    return list({key_of(one): one for one in chosen}.values())


def _routed(
    subject: Subject, system: RoutedSystem, outages: Outages, known: list[tuple[Row, Outage]]
) -> Iterator[Cut]:
    links, whole, scale = subject.numbered_links, subject.figures.circuits, system.traffic.scale
    lost = [outages.cut(outage, links) for _, outage in known]
    for part, carried in sweep(system, links, lost, by_circuit=True):
        readings, on_circuits = Readings(system, carried.loads), carried.circuits * scale
        fullest = np.full(len(on_circuits), -1)
        if whole.capacities is not None:
            fullest = readings.fullest_arc(on_circuits, whole.capacities)
        busiest = readings.busiest_node if congesting_nodes(system).any() else None
        for row, ((failure, outage), arcs) in enumerate(zip(known[part], lost[part], strict=True)):
            standing = np.delete(np.arange(len(whole.loads)), arcs)
            left = only(whole._replace(loads=on_circuits[row]), standing)
            if (arc := fullest[row]) >= 0:
                limit = [int(whole.tails[arc]), int(whole.heads[arc])]
            else:
                limit = [] if busiest is None else [int(busiest[row])]
            loads = carried.loads[row, : len(system.labels)] * scale
            yield Cut(failure, outage.nodes, loads, link_table([whole, left]), limit)
