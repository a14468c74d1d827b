"""What a run keeps of its failures."""

from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.survival.stranding import Stranding
from netcouple.model import WORST, WORST_FIGURES
from netcouple.model.conditions import COUPLING, RiskGroup
from netcouple.model.figures import Figures
from netcouple.model.routed import RoutedSystem
from netcouple.model.worst_case import BusiestLink, WorstCase

MOST_KEPT = 100  # of the worst by the objective, and again of those that strand traffic
MOST_PLACES = 1_000_000  # beyond it, nothing is proven of all of them
ROUNDING = 1e-12


def worst_case_of(figures: Figures, measure: Measure, rules: Rules) -> dict[str, Any]:
    """The fields of a run that hold it, if there are failures to survive."""
    if (cases := figures.worst_case) is None:
        return {}
    intact = len(cases.outages)
    by_objective = cases.in_order(
        measure.intact_key if measure.intact_key in WORST_FIGURES else "c_max"
    )
    strand = [case for case in cases.in_order("unreachable") if cases.strands[case]]
    worst = [case for case in by_objective if case != intact][:MOST_KEPT]
    kept = list(dict.fromkeys(worst + strand[:MOST_KEPT]))
    unavoidable = _unavoidable(figures, cases, rules, sorted(set(kept).intersection(strand)))
    survive = figures.system.conditions.survive
    return {
        "survive": list(
            dict.fromkeys("groups" if isinstance(one, RiskGroup) else one for one in survive)
        ),
        **{WORST + name: cases.worst(name) for name in WORST_FIGURES},
        "worst_failure": cases.name_of(by_objective[0]),
        "worst_link_loads": figures.worst_link_loads,
        "failure_count": intact,
        "stranding_count": figures.stranding_count,
        "failures": [
            _row(figures, cases, case)
            | {"strands": case in strand, "unavoidable": case in unavoidable}
            for case in kept
        ],
    }


def bottleneck_in_words(system: RoutedSystem, node: str, link: BusiestLink | None) -> str:
    """The `link` that fills first, if one does, or else the `node` with this label."""
    return system.describe(
        *map(system.labels.index, link[:2] if link else [node]), joined_by=" to "
    )


def _row(figures: Figures, cases: WorstCase, case: int) -> dict[str, Any]:
    system, row = figures.system, cases.figures_of(case)
    link = row.pop("bottleneck_link")
    return {
        "name": cases.name_of(case),
        "kind": cases.outages[case].kind,
        **row,
        "bottleneck": bottleneck_in_words(system, row["bottleneck"], link),
        "at_home": bool(link) and link.source[0] == link.target[0],
    }


def _unavoidable(figures: Figures, cases: WorstCase, rules: Rules, strand: list[int]) -> set[int]:
    """Those of the cases that `strand` traffic which would do so with every allowed link built."""
    system, links = figures.system, figures.numbered_links
    of_links = [case for case in strand if cases.outages[case].kind == COUPLING]
    others = [case for case in strand if case not in of_links]
    # With no link to spare, each is a bridge wherever it lies.
    found = set(
        of_links
        if rules.count and system.needs_joining and len(links) < len(system.networks)
        else ()
    )
    if others and rules.count and rules.count_places() <= MOST_PLACES:
        everything = np.vstack([links, np.array(list(rules.each_place()), np.uint32)])
        stranding = Stranding(system, [cases.outages[case] for case in others])
        least = stranding.shares(everything[np.newaxis])[0] * cases.offered[others]
        floor = cases.figures["unreachable"][-1] + ROUNDING
        found.update(case for case, share in zip(others, least, strict=True) if share > floor)
    return found
