"""What is left when one link is cut."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from netcouple.checks import several
from netcouple.coupling.move_costs import MOST_TABLE_CELLS, repair_pays
from netcouple.coupling.objectives.measure import RATE, Measure
from netcouple.coupling.options import Objective
from netcouple.model.figures import BusiestLink, Figures
from netcouple.model.nodes import Link
from netcouple.model.system import System
from netcouple.planning.sequence import ShareDone
from netcouple.routing.scorers import RepairScorer


@dataclass(frozen=True)
class Failure:
    """The joined network without `link`. That of a link `inside` a network is two labels.

    If the loss of a coupling link `parts_networks`, its `lambda_c` is 0 and it has no other
    figures. Otherwise `c_max`, `mean_hops`, `bottleneck`, `detour`, `unreachable`, `mean_length`,
    `headroom` and `bottleneck_link` are as in `Figures`, for the traffic that still has a route.
    `value` is the figure of what was to be minimised.
    """

    link: Link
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


_FIGURES = [one.name for one in fields(Failure) if hasattr(Figures, one.name)]


def failures(
    pair: System,
    links: Iterable[Link],
    progress: ShareDone | None = None,
    *,
    minimize: str = "load",
    inside: bool = False,
) -> list[Failure]:
    """The loss of each of `pair`'s coupling `links` in turn, and if `inside` is set, of each link
    within the networks too.

    The worst come first: those that leave more traffic with no route, then by the figure that
    `minimize` names. `progress` gets the share that is done.
    """
    measure = Objective(minimize=minimize).criterion.measure(pair.model)
    links = several(links)
    numbered = pair.number_coupling(links) if inside or links else pair.number_links(links)
    pair, named = pair.able_to_route(numbered), pair.name_links(numbered, pair.are_labels(links))
    others = pair.own_links().tolist() if inside else []
    report, count = progress or (lambda _: None), len(numbered) + len(others)
    left = _left_without_each(pair, numbered, lambda done: report(done * len(numbered) / count))
    found = [
        Failure(link, False, **_figures_of(figures, measure))
        if figures
        else Failure(link, True, 0.0, value=0.0 if measure == RATE else None)
        for link, figures in zip(named, left, strict=True)
    ]
    for one, other in others:
        cut = _figures_of(Figures(pair.without((one, other), numbered), numbered), measure)
        found.append(Failure((pair.labels[one], pair.labels[other]), False, **cut, inside=True))
        report(len(found) / count)

    def mildness(lost: Failure) -> tuple[float, ...]:
        return -lost.parts_networks, -round(lost.unreachable or 0, 12), -measure.badness(lost.value)

    return sorted(found, key=mildness)


def _left_without_each(
    system: System, links: np.ndarray, progress: ShareDone
) -> Iterator[Figures | None]:
    """None where the loss parts the networks."""
    if not len(links):
        return
    parts = system.bridges(links)
    crossing = system.router.totals(system.route(links)).crossing
    loads = _loads_without_each(system, links, np.flatnonzero(~parts), progress)
    for slot, parted in enumerate(parts):
        left = None if parted else Figures(system, np.delete(links, slot, axis=0), next(loads))
        yield None if left and crossing and left.detour is None else left


def _figures_of(figures: Figures, measure: Measure) -> dict[str, Any]:
    value = getattr(figures, measure.key)
    return {name: getattr(figures, name) for name in _FIGURES} | {"value": value}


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
