"""What a run shows that its figures alone would hide, in sentences for summaries and reports."""

from collections.abc import Callable
from typing import Any

from netcouple.coupling.objectives.measure import (
    CLOSE_ENOUGH,
    HEADROOM,
    route_alike,
    unreachable_beside,
)
from netcouple.runs.run import Run
from netcouple_importers.wording import counted

Named = Callable[[str], str]  # from a node's label to its id and name
FAILURES_NAMED = 3


def is_no_better_than_random(run: Run) -> bool:
    """In headroom, as a link inside a network fills first whatever the coupling."""
    measure, link, random = run.measure(), run.bottleneck_link, run.baselines.get("random", {})
    if measure.intact_key != HEADROOM.key or len(run.names) < 2 or run.minimize is None:
        return False
    ours, theirs = getattr(run, measure.key), random.get(measure.key)
    lost = unreachable_beside(measure.key)
    if not (ours and theirs and route_alike(getattr(run, lost), random.get(lost))):
        return False
    is_inside = run.failures[0]["at_home"] if run.failures else link and _is_inside(link)
    return bool(is_inside) and abs(ours / theirs - 1) < CLOSE_ENOUGH


def limit_at_home(run: Run, named: Named) -> str | None:
    """If a link inside a network limits the headroom, so that other couplings would not help."""
    home, link = run.domestic_limit, run.bottleneck_link
    ours = getattr(run, run.measure().key) if run.measure().intact_key == HEADROOM.key else None
    if home and ours and ours >= (1 - CLOSE_ENOUGH) * home["capacity"] / home["load"]:
        return (
            f"No coupling can add 1% to this headroom. The limit is {own_link(run, home, named)}, "
            "which domestic traffic fills: upgrade that."
        )
    if not is_no_better_than_random(run):
        return None
    if run.failures:
        where = f"{run.failures[0]['bottleneck']}, inside its network"
        where += f", when {run.worst_failure} is lost" if run.worst_failure else ""
    else:
        where = own_link(run, link or {}, named)
    verdict = "No coupling helps" if run.optimal else "No coupling was found that helps"
    return f"{verdict}: random links do as well, to 1%. The limit is {where}: upgrade that."


def stranding_failures(run: Run) -> list[str]:
    """A sentence on the failures that strand traffic whatever is built, and one on the others."""
    strands = [one for one in run.failures or () if one["strands"]]
    strands.sort(key=lambda one: -one["unreachable"])
    said = []
    for unavoidable, why in ((True, ", whatever is built"), (False, " with these links")):
        if some := [one for one in strands if one["unavoidable"] == unavoidable]:
            count = "Over " * (len(strands) < (run.stranding_count or 0)) + counted(
                len(some), "failure"
            )
            shown = (
                f"{one['name']} ({one['unreachable'] * 100:.3g}%)" for one in some[:FAILURES_NAMED]
            )
            more = " and others" * (len(some) > FAILURES_NAMED)
            verb = "leaves" if len(some) == 1 else "leave"
            said.append(f"{count} {verb} traffic with no route{why}: {', '.join(shown)}{more}.")
    return said


def _is_inside(link: dict[str, Any]) -> bool:
    return link["from"][0] == link["to"][0]


def own_link(run: Run, link: dict[str, Any], named: Named) -> str:
    network = run.network_and_id(link["from"])[0]
    return f"{network}'s own link from {named(link['from'])} to {named(link['to'])}"
