"""The four figures at the top of the page."""

from typing import NamedTuple

from markupsafe import Markup

from netcouple.coupling.objectives.measure import RATE
from netcouple.model.options import HOPS
from netcouple.report.naming import with_baseline
from netcouple.report.stranding import strand_differently
from netcouple.report.subject import Subject
from netcouple.report.wording import change, distance, figure, gain, hops, in_words, percent

SHOWN = 4
WIDEST_GAP = 1  # a bound that is over twice the result says nothing about what is left to gain


class Headline(NamedTuple):
    """A figure, with a title above it and a remark below."""

    title: str
    value: str
    remark: str


def headlines(subject: Subject) -> list[Headline]:
    """What the `subject`'s run minimised, then those that say most under its model."""
    run, minimised = subject.run, subject.minimised
    mean_hops = [Headline("Mean hops", hops(run.mean_hops), "over all routed traffic")]
    figures = {
        subject.capacity.key: _capacity(subject),
        "detour": _detour(subject),
        "mean_length": _length(subject) or mean_hops,
    }
    if minimised.unit == HOPS and not _length(subject):  # its mean length is its mean hops
        first = figures.pop("mean_length")
    elif minimised.unit == HOPS:
        first = mean_hops
    else:
        value = in_words(getattr(run, minimised.key), minimised)
        first = figures.pop(minimised.key, [Headline(minimised.title, value, "the objective")])
    others = [headline for group in figures.values() for headline in group]
    return [*first, *others, *_gap(subject), *_new_links(subject)][:SHOWN]


def is_close(gap: float | None) -> bool:
    """Whether the `gap` to a bound is worth a place among the main figures."""
    return gap is not None and gap <= WIDEST_GAP


def _capacity(subject: Subject) -> list[Headline]:
    run = subject.run
    if subject.by_links:
        return [Headline("Headroom", figure(run.headroom), _meaning_of_headroom(subject))]
    share = f"{percent(run.c_max / subject.total_traffic)} of all traffic"
    rate = figure(run.lambda_c)
    return [
        Headline(Markup("Critical rate λ<sub>c</sub>"), rate, "packets per node and step"),
        Headline(Markup("Largest load C<sub>max</sub>"), figure(run.c_max), share),
    ]


def _meaning_of_headroom(subject: Subject) -> str:
    headroom = subject.run.headroom
    if headroom is None:
        return "nothing with a capacity carries traffic"
    if not subject.has_unit:
        return "only to compare couplings"
    return "times the traffic can grow" if headroom >= 1 else "overloaded already"


def _detour(subject: Subject) -> list[Headline]:
    if subject.run.detour is None:
        return []
    remark = "through other countries"
    if (before := subject.baseline.get("detour")) is not None:
        remark = f"{percent(before)} {with_baseline(subject.before_title)}"
    return [Headline("Detour", percent(subject.run.detour), remark)]


def _length(subject: Subject) -> list[Headline]:
    run = subject.run
    if run.length == "hops":
        return []
    remark = f"in {hops(run.mean_hops)} hops"
    return [Headline("Mean route", distance(run.mean_length, run.length), remark)]


def _gap(subject: Subject) -> list[Headline]:
    gap = subject.run.gap
    if gap is None or not is_close(gap) or subject.minimised != RATE:
        return []
    remark = "the most that is left to gain" if gap > 1e-9 else "no coupling does better"
    return [Headline("Gap to the proven limit", f"{gap:z.1%}", remark)]


def _new_links(subject: Subject) -> list[Headline]:
    """How large the links must be, how long they are, and what they gain."""
    run, kept, found = subject.run, set(subject.run.kept), []
    kind = "coupling" if run.method == "observed" else "new"
    loads = zip(run.links, run.link_loads or (), strict=False)
    if busiest := max((load for link, load in loads if link not in kept), default=0):
        remark = f"{percent(busiest / subject.total_traffic)} of all traffic, in one direction"
        found.append(Headline(f"Busiest {kind} link", figure(busiest), remark))
    if run.km is not None and run.links:
        found.append(Headline(f"{kind.title()} links", distance(run.km, "km"), "in all"))
    if ratio := gain(subject, subject.baseline):
        stands = subject.alone and subject.before == "observed"
        remark = f"against {'the network ' if stands else ''}{subject.before_title.lower()}"
        if strand_differently(vars(run), subject.baseline):
            remark += ", not like for like"
        found.append(Headline("Capacity", change(ratio), remark))
    return found
