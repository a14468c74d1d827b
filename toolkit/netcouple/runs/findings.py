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
FEWEST_COUPLINGS = 20  # with less of a choice, random links are likely to be the best ones


def naming(name_of: Callable[[str], str | None]) -> Named:
    """From the function that gives a node's name by its label, if it has one."""
    return lambda label: f"{label[2:]} ({name})" if (name := name_of(label)) else label[2:]


def is_no_better_than_random(run: Run) -> bool:
    """Whether a search among many couplings found none with 1% more headroom than any baseline,
    as a link inside a network fills first."""
    measure, link = run.measure(), run.bottleneck_link
    has_searched = run.method in ("sa", "exact") and not run.interrupted
    if measure.intact_key != HEADROOM.key or len(run.names) < 2 or not has_searched:
        return False
    is_inside = run.failures[0]["at_home"] if run.failures else link and _is_inside(link)
    ours, lost = getattr(run, measure.key), unreachable_beside(measure.key)
    if not (is_inside and ours and run.moves >= FEWEST_COUPLINGS):
        return False
    return all(
        route_alike(getattr(run, lost), base.get(lost))
        and ours < (1 + CLOSE_ENOUGH) * (base.get(measure.key) or 0)
        for base in run.baselines.values()
    )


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
    links = counted(len(run.links) - len(run.kept), "new link")
    found = "" if run.optimal else " that was found"
    return (
        f"No coupling of {links}{found} does 1% better than a random one. The limit is {where}: "
        "upgrade that."
    )


def stranding_failures(run: Run) -> list[str]:
    """A sentence on the failures that strand traffic whatever is built, and one on the others."""
    strands = [one for one in run.failures or () if one["strands"]]
    strands.sort(key=lambda one: -one["unreachable"])
    said = []
    for unavoidable, why in (
        (True, ", whatever is built"),
        (False, " with these links" * bool(run.links)),
    ):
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


def price_of_reach(run: Run) -> str | None:
    """If the search spent its links on stranded traffic, which ranks before its objective."""
    ours, counts = (
        run.stranding_count,
        (one.get("stranding_count") for one in run.baselines.values()),
    )
    others = max((count for count in counts if count is not None), default=0)
    if ours is None or run.method not in ("sa", "exact") or others < ours + 1:
        return None
    return (
        f"Routing all the traffic comes before {run.measure().label}, so links go first where a "
        "failure would cut nodes off. --allow-unreachable S lets each failure strand a share S."
    )


def _is_inside(link: dict[str, Any]) -> bool:
    return link["from"][0] == link["to"][0]


def own_link(run: Run, link: dict[str, Any], named: Named) -> str:
    network = run.network_and_id(link["from"])[0]
    return f"{network}'s own link from {named(link['from'])} to {named(link['to'])}"
