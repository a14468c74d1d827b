"""What is left when a link is cut, or after any other failure."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from netcouple.checks import several
from netcouple.coupling.move_costs import MOST_TABLE_CELLS, repair_pays
from netcouple.coupling.objectives.measure import RATE, Measure
from netcouple.coupling.options import Objective
from netcouple.model import WORST_FIGURES
from netcouple.model.conditions import COUPLING, LINKS, Survive, as_survive
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.outages import CIRCUIT, Outages
from netcouple.model.system import System
from netcouple.model.worst_case import ALIKE, BusiestLink, WorstCase
from netcouple.planning.sequence import ShareDone
from netcouple.routing.scorers import RepairScorer


@dataclass(frozen=True)
class Failure:
    """The joined network after the failure `name`, of the `kind` 'coupling', 'circuit', 'node' or
    'group'. The first two lose one `link`. That of a link `inside` a network is two labels.

    `c_max`, `lambda_c`, `mean_hops`, `bottleneck`, `detour`, `unreachable`, `mean_length`,
    `headroom` and `bottleneck_link` are as in `Figures`, for the traffic that still has a route.
    `value` is the figure of what was to be minimised. It `strands` traffic if it leaves more with
    no route than the whole network does. If the loss of a coupling link `parts_networks`, its
    `lambda_c` is 0 and it has no other figures, unless it was to be survived.
    """

    link: Link | None
    parts_networks: bool
    lambda_c: float | None
    c_max: float | None = None
    mean_hops: float | None = None
    bottleneck: str | None = None
    detour: float | None = None
    unreachable: float | None = None
    mean_length: float | None = None
    headroom: float | None = None
    bottleneck_link: BusiestLink | None = None
    inside: bool = False
    value: float | None = None
    name: str = ""
    kind: str = COUPLING
    strands: bool = False


_FIGURES = [one.name for one in fields(Failure) if hasattr(Figures, one.name)]


def failures(
    pair: System,
    links: Iterable[Link],
    progress: ShareDone | None = None,
    *,
    minimize: str = "load",
    inside: bool = False,
    survive: Any = None,
) -> list[Failure]:
    """The loss of each of `pair`'s coupling `links` in turn, and if `inside` is set, of each
    circuit within the networks too. Or else the failures that `survive` names, as for `optimize`.

    The worst come first: those that leave more traffic with no route, then by the figure that
    `minimize` names. `progress` gets the share that is done.
    """
    measure = Objective(minimize=minimize).criterion.measure(pair.model)
    links, report = several(links), progress or (lambda _: None)
    asked = as_survive("survive", survive)
    has_work = inside or asked or links
    numbered = pair.number_coupling(links) if has_work else pair.number_links(links)
    named = pair.name_links(numbered, pair.are_labels(links))
    if asked or inside or not pair.topology.is_plain:
        kinds = as_survive("survive", [*(asked or [COUPLING]), *[LINKS] * inside])
        found = _swept(pair.able_to_cut(), numbered, named, kinds, measure, report)
    else:
        found = _of_the_coupling(pair.able_to_route(numbered), numbered, named, measure, report)
    if not asked:
        found = [_parted(lost, measure) if lost.parts_networks else lost for lost in found]

    def mildness(lost: Failure) -> tuple[float, ...]:
        return -lost.parts_networks, -round(lost.unreachable or 0, 12), -measure.badness(lost.value)

    return sorted(found, key=mildness)


def _parted(lost: Failure, measure: Measure) -> Failure:
    return Failure(lost.link, True, 0.0, value=0.0 if measure == RATE else None, name=lost.name)


def _swept(
    system: System,
    links: np.ndarray,
    named: list[Link],
    survive: Survive,
    measure: Measure,
    progress: ShareDone,
) -> list[Failure]:
    def value(loads: np.ndarray) -> float | None:
        return getattr(Figures(system, links, loads), measure.key)

    outages = Outages(system, system.circuits, system.traffic.demand, survive)
    others = {} if measure.key in WORST_FIGURES else {measure.key: value}
    cases = WorstCase(system, links, outages, outages.among(len(links)), progress, others)
    has_crossing, found = not np.isnan(cases.figures["detour"][-1]), []
    bridges, ends = system.bridges(links), system.circuits.arcs.tolist()
    for case, outage in enumerate(cases.outages):
        figures, link, parts = cases.figures_of(case), None, False
        if outage.kind == COUPLING:
            link = named[outage.slot]
            parts = bool(bridges[outage.slot]) or (has_crossing and figures["detour"] is None)
        elif outage.kind == CIRCUIT:
            tail, head = ends[outage.arcs.item(0)]
            link = system.labels[tail], system.labels[head]
        found.append(
            Failure(
                link,
                parts,
                **{name: figures[name] for name in _FIGURES},
                inside=outage.kind == CIRCUIT,
                value=figures[measure.key],
                name=str(cases.name_of(case)),
                kind=outage.kind,
                strands=bool(cases.strands[case]),
            )
        )
    return found


def _of_the_coupling(
    system: System, links: np.ndarray, named: list[Link], measure: Measure, progress: ShareDone
) -> list[Failure]:
    """Without lengths and capacities, the system's own router is far quicker than a sweep."""
    if not len(links):
        return []
    bridges, found = system.bridges(links), []
    intact = Figures(system, links)
    loads = _loads_without_each(system, links, np.flatnonzero(~bridges), progress)
    for slot, link in enumerate(named):
        lost = Failure(link, True, 0.0, name=f"{COUPLING} {system.describe(*links[slot])}")
        if not bridges[slot]:
            left = Figures(system, np.delete(links, slot, axis=0), next(loads))
            figures = {name: getattr(left, name) for name in _FIGURES}
            parts = intact.detour is not None and left.detour is None
            figures["strands"] = left.unreachable > intact.unreachable + ALIKE
            lost = replace(lost, parts_networks=parts, value=getattr(left, measure.key), **figures)
        found.append(lost)
    return found


def _loads_without_each(
    system: System, links: np.ndarray, slots: np.ndarray, progress: ShareDone
) -> Iterator[np.ndarray]:
    """For the links in these `slots`, none of which is a bridge."""
    if not repair_pays(system, len(links)):
        intact = system.route(links)
        for done, slot in enumerate(slots, 1):
            left = np.delete(links, slot, axis=0)
            change = system.router.change(links, left, links[slot : slot + 1])
            progress(done / len(slots))
            if change is None:
                yield system.route(left)
            else:  # where all of a load goes, rounding error must not stay
                yield np.where(intact + change > 1e-12 * intact, intact + change, 0)
        return
    # Both the tables and the results come in slices, to bound memory on large systems.
    width = MOST_TABLE_CELLS // system.size
    for first in range(0, len(slots), width):
        loads = np.zeros((min(width, len(slots) - first), system.size))
        for begin in range(0, system.size, width):
            stop = min(begin + width, system.size)
            scorer = RepairScorer(system.router.sampled(np.arange(begin, stop)), links)
            for row in range(len(loads)):
                scorer.take_out(slots[first + row])
                loads[row] += scorer.loads_without
                scorer.put_back()
            progress((first + len(loads) * stop / system.size) / len(slots))
        yield from loads
