"""What new runs assume or fail to do, where their user may not expect it."""

import shlex
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from netcouple.coupling.objectives.measure import route_alike, unreachable_beside
from netcouple.coupling.objectives.registry import DOMESTIC_LIMITS
from netcouple.coupling.useless import IDLE
from netcouple.model.geography import has_no_place
from netcouple.model.options import HOPS, OWN, UNIFORM
from netcouple.model.routed import RoutedSystem
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import Run
from netcouple.runs.findings import price_of_reach, stranding_failures
from netcouple.workflows.recording import model_flags
from netcouple_importers.wording import counted, joined_by_and

METRICS = ("cost", "igp_metric", "metric", "weight")


def caveats(system: RoutedSystem, runs: list[Run]) -> Iterator[str]:
    """A line for each, of `runs` that were made together. The last of them is the answer."""
    last = runs[-1]
    of_the_run = (
        without_unit,
        _stranding,
        _idle_links,
        _no_gain,
        price_of_reach,
        _domestic_detour,
        _blind_method,
    )
    of_both = (
        _left_apart,
        _under_policy,
        _routed_as_one,
        _unused_metric,
        _unplaced,
        _unused_quotes,
        _no_parallel,
    )
    said = [*(say(last) for say in of_the_run), *(say(system, last) for say in of_both)]
    return filter(None, [*said, *stranding_failures(last)])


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
    loads = (run.worst_link_loads or run.link_loads or [])[len(run.kept) :]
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
    lost = unreachable_beside(measure.key)
    alike = route_alike(getattr(run, lost), nothing.get(lost))
    if not (alike and theirs and measure.badness(theirs) <= measure.badness(ours)):
        return None
    return f"These links gain nothing: without them, {measure.label} is {theirs:.5g}."


def _domestic_detour(run: Run) -> str | None:
    if run.detour is None or len(run.names) > 1:
        return None
    return f"{DOMESTIC_LIMITS}, and check that the new links are new."


def _blind_method(run: Run) -> str | None:
    if not run.survive or run.method != "sa-paper":
        return None
    return (
        "sa-paper anneals the whole network's figure, and only picks among its records by failures."
    )


def _routed_as_one(system: RoutedSystem, run: Run) -> str | None:
    """Two operators seldom share an IGP, and gains that rest on one mostly vanish without it."""
    protocol, has_places = system.protocol, run.link_km is not None
    is_backbone = has_places or not system.topology.is_plain or system.model.traffic == OWN
    if protocol.follows_policy or protocol.keeps_traffic_home or _has_contracts(system):
        return None
    if len(run.names) != 2 or not is_backbone:
        return None
    flags = model_flags(replace(system.model, routing="hot-potato"), run.id)
    check = ["netcouple", "evaluate", *run.names, "--coupling", run.id]
    check += flags or ["--routing", "hot-potato"]
    return (
        f"This routes {run.title} as one network, in which each carries the other's traffic. If "
        f"each operator routes for itself, check with: {shlex.join(check)}"
    )


def _unused_metric(system: RoutedSystem, run: Run) -> str | None:
    """Routers follow their metrics, and headroom by hops can be far from theirs."""
    if run.length != HOPS or not system.has_link_capacities or system.protocol.follows_policy:
        return None
    named = (
        name for name in map(str, system.circuits.attribute_names()) if name.lower() in METRICS
    )
    if (name := min(named, default=None)) is None:
        return None
    return f"Routes go by hops. If the links' {name} is what routers follow, give --length {name}."


def _unplaced(system: RoutedSystem, run: Run) -> str | None:
    constraints = run.question.constraints
    if run.minimize is None or (constraints.max_km is None and constraints.total_km is None):
        return None
    nodes = compress(system.described_nodes(), np.isnan(system.coordinates[:, 0]))
    if not (count := sum(has_no_place(data) for *_, data in nodes)):
        return None
    return (
        f"No new link goes to the {counted(count, 'junction or outside node')} with no coordinates."
    )


def _unused_quotes(system: RoutedSystem, run: Run) -> str | None:
    quotes = system.conditions.quotes.values()
    if not system.has_link_capacities and any(quote.capacity for quote in quotes):
        return "The quoted capacities count only where links can fill: give --link-capacity."
    if run.length == HOPS and any(quote.length is not None for quote in quotes):
        return "The quoted lengths count only where routes go by length: give --length."
    return None


def _no_parallel(system: RoutedSystem, run: Run) -> str | None:
    constraints = run.question.constraints
    has_place = run.kept or constraints.anywhere or len(run.names) == 1
    if has_place or run.minimize is None or not constraints.allow_parallel:
        return None
    return "--allow-parallel has no link to run beside: --keep some, or give --anywhere."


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
    if system.protocol.follows_policy or not _has_contracts(system):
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


def _has_contracts(system: RoutedSystem) -> bool:
    return all(
        any(relationship for *_, relationship in graph.edges(data="relationship"))
        for graph in system.graphs
    )
