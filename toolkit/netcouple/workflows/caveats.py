"""What new runs assume or fail to do, where their user may not expect it."""

import shlex
from collections.abc import Iterator

from netcouple.coupling.objectives.measure import route_alike
from netcouple.coupling.objectives.registry import DOMESTIC_LIMITS
from netcouple.coupling.useless import IDLE
from netcouple.model.options import UNIFORM
from netcouple.model.routed import RoutedSystem
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import Run
from netcouple_importers.wording import counted, joined_by_and


def caveats(system: RoutedSystem, runs: list[Run]) -> Iterator[str]:
    """A line for each, of `runs` that were made together. The last of them is the answer."""
    last = runs[-1]
    of_the_run = (
        say(last) for say in (without_unit, _stranding, _idle_links, _no_gain, _domestic_detour)
    )
    return filter(None, [*of_the_run, _left_apart(system, last), _under_policy(system, last)])


def without_unit(run: Run) -> str | None:
    """For any command that gives the headroom of a `run`."""
    if run.traffic_has_unit or run.headroom is None:
        return None
    return (
        "The traffic has no unit, so headroom only compares couplings. To learn whether it fits, "
        "give its total in the capacities' unit with --total-traffic."
    )


def _stranding(run: Run) -> str | None:
    """Less traffic arrives, so a lower load is no gain."""
    if not run.unreachable or run.minimize is None:
        return None
    allowed = run.question.constraints.unreachable_allowed(ROUTINGS[run.routing])
    if run.unreachable <= allowed + IDLE:
        return None
    return (
        f"A share of {run.unreachable:.3g} of the traffic still has no route, which is more than "
        f"--allow-unreachable {allowed:g}. The other figures leave that traffic out."
    )


def _idle_links(run: Run) -> str | None:
    loads = (run.link_loads or [])[len(run.kept) :]
    idle = sum(load <= IDLE * (run.total_traffic or 0) for load in loads)
    if not idle or run.method == "observed":
        return None
    return f"No traffic takes {idle:,} of the {counted(len(loads), 'new link')}."


def _no_gain(run: Run) -> str | None:
    """The best of the allowed links may still be no better than building nothing."""
    measure = run.measure()
    nothing = next((one for one in run.baselines.values() if one["links"] == len(run.kept)), None)
    if run.minimize is None or nothing is None or len(run.links) == len(run.kept):
        return None
    ours, theirs = getattr(run, measure.key), nothing.get(measure.key)
    alike = route_alike(run.unreachable, nothing.get("unreachable"))
    if not (alike and theirs and measure.badness(theirs) <= measure.badness(ours)):
        return None
    return f"These links gain nothing: without them, {measure.label} is {theirs:.5g}."


def _domestic_detour(run: Run) -> str | None:
    if run.detour is None or len(run.names) > 1:
        return None
    return f"{DOMESTIC_LIMITS}, and check that the new links are new."


def _left_apart(system: RoutedSystem, run: Run) -> str | None:
    if not (system.needs_joining and run.unreachable):
        return None
    piece = system.pieces_after(system.number_links(run.links))
    apart = [name for name, own in zip(run.names, piece, strict=True) if own != piece[0]]
    return (
        f"These links do not join {joined_by_and(apart)} to {run.a}. The figures leave out the "
        "traffic with no route."
    )


def _under_policy(system: RoutedSystem, run: Run) -> str | None:
    """Shortest paths on AS relationships give gains that mostly vanish under BGP."""
    has_contracts = all(
        any(relationship for *_, relationship in graph.edges(data="relationship"))
        for graph in system.graphs
    )
    if system.protocol.follows_policy or not has_contracts:
        return None
    check = ["netcouple", "evaluate", *run.names, "--coupling", run.id, "--routing", "bgp"]
    if (traffic := system.model.sources.get("traffic")) and traffic != UNIFORM:
        check += [word for name in traffic.names for word in ("--traffic", name)]
    ready = all(graph.graph.get("all_ases") for graph in system.graphs)
    return (
        "Shortest paths assume that any AS carries anyone's traffic, and that none passes a third "
        f"country. To check under BGP{'' if ready else ', import again with --upstream, then'}: "
        + shlex.join(check)
    )
