"""The figures of a run, one to a line. What it minimised comes first."""

import math
from typing import Any

from netcouple.cli.output import gain, number
from netcouple.coupling.objectives.measure import Measure, route_alike, unreachable_beside
from netcouple.coupling.objectives.registry import DETOUR, LOAD, MEAN_HOPS, MEAN_LENGTH
from netcouple.model.options import HOPS
from netcouple.runs import Run
from netcouple.runs.findings import Named, is_no_better_than_random, own_link
from netcouple_importers.wording import counted

Lines = dict[str, str]  # by their labels


def figure_lines(run: Run, named: Named) -> Lines:
    lines = (
        _worst_case(run) | _capacity(run, named) | _traffic(run) | _routes(run) | _bound(run, named)
    )
    minimised = run.measure()
    first = lines.pop(minimised.label, None) or _against_baselines(run, minimised)
    return {minimised.label: first} | lines


def _baselines(run: Run) -> dict[str, dict[str, Any]]:
    """Those that say something new, by what their links are called."""
    others = {name: base for name, base in run.baselines.items() if name != run.method}
    if not run.links:  # random links, as many, are none
        others.pop("random", None)
    if others.get("kept") == others.get("observed"):
        others.pop("kept", None)
    nothing = "no new" if run.b is None else "no"
    return {name if base.get("links", 1) else nothing: base for name, base in others.items()}


def _against_baselines(run: Run, measure: Measure) -> str:
    """A rate is shown with its gains, and any other figure with the baselines' own."""
    value, baselines = getattr(run, measure.key), _baselines(run)
    if measure.is_share and len(baselines) > 1:  # random links seldom move it
        baselines.pop("random", None)
    each, lost = [], unreachable_beside(measure.key)
    for name, base in baselines.items():
        if not route_alike(getattr(run, lost), base.get(lost)):
            each.append(f"not comparable with {name} links")
        elif name == "random" and measure == run.measure() and is_no_better_than_random(run):
            each.append("as with random links")
        elif measure.rises:
            links = "" if base.get("links", 1) else " links"
            each.append(f"{gain(value, base.get(measure.key))} over {name}{links}")
        elif base.get(measure.key) is not None:
            each.append(f"{_value(base[measure.key], measure)} with {name} links")
    return _value(value, measure) + (f"  ({', '.join(each)})" if each else "")


def _value(value: float | None, measure: Measure) -> str:
    if measure.is_share and value is not None:
        return f"{value:.4f}"
    return number(value) + (f" {measure.unit}" if measure.unit not in ("", HOPS) else "")


def _worst_case(run: Run) -> Lines:
    if not run.survive:
        return {}
    minimised, rate = run.measure(), run.measure(LOAD).at_worst
    lines = {one.label: _against_baselines(run, one) for one in (minimised, rate)}
    if run.traffic_has_unit and run.worst_headroom is not None and run.worst_headroom < 1:
        below = lines.get("worst headroom", number(run.worst_headroom))
        lines["worst headroom"] = f"{below}  Below 1: the traffic does not fit."
    failures = counted(run.failure_count or 0, "failure")
    if run.worst_failure is None or not run.failures or _is_as_if_intact(run):
        rest = ", for the traffic that keeps a route" * bool(run.stranding_count)
        lines["worst failure"] = f"none makes it worse{rest}  ({failures})"
    else:
        lines["worst failure"] = f"losing {run.worst_failure}  ({failures})"
        if minimised == rate:
            lines["then limited by"] = run.failures[0]["bottleneck"]
    return lines | _stranding(run)


def _stranding(run: Run) -> Lines:
    theirs = {name: base.get("stranding_count") or 0 for name, base in _baselines(run).items()}
    others = [
        f"{count:.3g} with {name} links"
        for name, count in theirs.items()
        if count != run.stranding_count
    ]
    lines = {}
    if run.stranding_count or others:
        beside = f"  ({', '.join(others)})" if others else ""
        lines["stranding"] = f"{run.stranding_count:,} of the failures{beside}"
    if run.worst_unreachable:
        lines["worst unreachable"] = f"{run.worst_unreachable:.3g} of the traffic has no route"
    return lines


def _is_as_if_intact(run: Run) -> bool:
    worst, intact = (getattr(run, key) for key in (run.measure().key, run.measure().intact_key))
    return worst is None or intact is None or math.isclose(worst, intact)


def _capacity(run: Run, named: Named) -> Lines:
    def node(label: str) -> str:
        return f"{run.network_and_id(label)[0]} {named(label)}"

    rate, bottleneck, c_max = run.measure(LOAD), node(run.bottleneck), number(run.c_max)
    if link := run.bottleneck_link:
        ends = f"the link from {node(link['from'])} to {node(link['to'])}"
        share = f" of {link['capacity']:,.12g}" if run.traffic_has_unit else ""
        bottleneck = f"{ends}: {number(link['load'])}{share}"
    if run.c_max_other_ties is not None:
        c_max += f"  ({number(run.c_max_other_ties)} under other tie-breaks)"
    lines = {rate.label: _against_baselines(run, rate)}
    if run.has_link_capacities:  # nodes may have no capacity, and lambda_c no meaning
        lines |= {"bottleneck": bottleneck, "C_max": c_max}
        if _some_lack(run, run.link_capacities):
            added = _added_link(run, run.link_capacities)
            lines["link capacity"] = f"{run.new_link_capacity:,.12g} for each {added}"
    else:
        lines |= {"lambda_c_queue": number(run.lambda_c_queue), "C_max": c_max}
        lines["bottleneck"] = bottleneck
    if run.headroom is not None:
        lines.setdefault("headroom", number(run.headroom))
        if run.traffic_has_unit and run.headroom < 1:
            lines["headroom"] += "  Below 1: the traffic does not fit."
    return lines


def _some_lack(run: Run, quoted: list[float | None] | None) -> bool:
    """Whether it has a link with none of the `quoted` values, which so takes the usual one."""
    return bool(run.links) and None in (quoted or [None])


def _added_link(run: Run, quoted: list[float | None] | None) -> str:
    """The words for such a link."""
    link = "added link" if run.b is None else "coupling link"
    return link + " with none of its own" * bool(quoted)


def _traffic(run: Run) -> Lines:
    has_capacities = run.has_link_capacities or run.headroom is not None
    if run.traffic_has_unit:
        unit = ", in the capacities' unit" * has_capacities
    else:
        unit = ", in no unit" + " (--total-traffic gives it one)" * has_capacities
    lines = {"traffic": f"{number(run.total_traffic)} in all{unit}"}
    share = run.unreachable or 0
    others = [
        f"{base['unreachable']:.3g} with {name} links"
        for name, base in _baselines(run).items()
        if abs(base.get("unreachable", share) - share) >= 0.0005
    ]
    if share or others:  # a gain over a baseline that routes less, or more, is not like for like
        beside = f"  ({', '.join(others)})" if others else ""
        lines["unreachable"] = f"{share:.3g} of the traffic has no route{beside}"
    return lines


def _routes(run: Run) -> Lines:
    def line(measure: Measure) -> Lines:
        if measure == run.measure() or measure.is_share:
            return {measure.label: _against_baselines(run, measure)}
        return {measure.label: _value(getattr(run, measure.key), measure)}

    lines = line(run.measure(MEAN_HOPS))
    if run.length != HOPS:
        length = run.measure(MEAN_LENGTH)
        lines |= line(length)
        if run.new_link_length is not None and _some_lack(run, run.link_lengths):
            link = _added_link(run, run.link_lengths)
            lines[length.label] += f"  (each {link} has length {run.new_link_length:,.12g})"
    if run.km is not None:
        lines["new links"] = f"{run.km:,.1f} km in all"
    if run.cost is not None:
        lines["cost"] = f"{run.cost:,.12g}"
    if run.detour is not None:
        lines |= line(run.measure(DETOUR))
    return lines if run.b is None else lines | {"closeness": number(round(run.closeness))}


def _bound(run: Run, named: Named) -> Lines:
    if run.detour_bound is not None:
        return {"proven bound": f"detour >= {run.detour_bound:.4f}"}
    if run.headroom_bound is not None:
        home, why = run.domestic_limit, "what the coupling's links can carry"
        if home and math.isclose(home["capacity"] / home["load"], run.headroom_bound):
            why = f"domestic traffic on {own_link(run, home, named)}"
        elif run.capacity_given and not home:
            why = "the capacities that were given"
        return {"proven bound": f"headroom <= {number(run.headroom_bound)}, by {why}"}
    if run.gap is None:
        return {}
    proven = f"C_max >= {number(run.lower_bound)}"
    if run.capacity is None:
        proven = f"lambda_c <= {number(run.lambda_c_bound)}"
    gap = f"gap {run.gap:.1%}" if run.gap < 1 else f"a factor of {1 + run.gap:,.1f} away"
    return {"proven bound": f"{proven}  ({gap})"}
