"""The four figures at the top of the page."""

from typing import NamedTuple

from markupsafe import Markup

from netcouple.coupling.objectives.measure import HEADROOM, RATE
from netcouple.coupling.objectives.registry import criterion_named
from netcouple.model.options import HOPS
from netcouple.report.naming import with_baseline
from netcouple.report.stranding import strand_differently
from netcouple.report.subject import Subject
from netcouple.report.wording import amount, change, distance, figure, gain, hops, in_words, percent
from netcouple_importers.wording import counted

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
    if run.survive:
        return [*_at_worst(subject), *_new_links(subject), *_length(subject)][:SHOWN]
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
        meaning = _meaning_of_headroom(subject, run.headroom)
        return [Headline("Headroom", figure(run.headroom), meaning)]
    share = f"{percent(run.c_max / subject.total_traffic)} of all traffic"
    rate = figure(run.lambda_c)
    return [
        Headline(Markup("Critical rate λ<sub>c</sub>"), rate, "packets per node and step"),
        Headline(Markup("Largest load C<sub>max</sub>"), figure(run.c_max), share),
    ]


def _at_worst(subject: Subject) -> list[Headline]:
    """What was minimised, and the capacity: both at their worst, and one with nothing cut."""
    run, found = subject.run, []
    for measure in dict.fromkeys([subject.minimised, subject.assured_capacity]):
        value, remark = (
            getattr(run, measure.key),
            f"of {counted(run.failure_count or 0, 'failure')}",
        )
        if measure.intact_key == HEADROOM.key:
            remark = _meaning_of_headroom(subject, value)
        found.append(Headline(_title(measure.title), in_words(value, measure), remark))
    whole = run.measure(criterion_named(run.minimize))
    value = in_words(getattr(run, whole.key), whole)
    return [found[0], Headline(_title(whole.title), value, "with nothing cut"), *found[1:]]


def _title(of_a_column: str) -> str:
    """A headline's value has its own unit."""
    return of_a_column.partition(", ")[0]


def _meaning_of_headroom(subject: Subject, headroom: float | None) -> str:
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
    """How large the links must be, what they cost, how long they are, and what they gain."""
    run, found = subject.run, []
    kind = "coupling" if run.method == "observed" else "new"
    loads = run.worst_link_loads or run.link_loads or ()
    if busiest := max(loads[len(run.kept) :], default=0):
        remark = f"{percent(busiest / subject.total_traffic)} of all traffic, in one direction"
        title = f"Busiest {kind} link" + ", at worst" * bool(run.survive)
        found.append(Headline(title, figure(busiest), remark))
    if run.cost is not None:
        found.append(Headline("Cost", amount(run.cost), f"of the {kind} links"))
    if run.km is not None and run.links:
        found.append(Headline(f"{kind.title()} links", distance(run.km, "km"), "in all"))
    if ratio := gain(subject, subject.baseline):
        stands = subject.alone and subject.before == "observed"
        remark = f"against {'the network ' if stands else ''}{subject.before_title.lower()}"
        if strand_differently(vars(run), subject.baseline):
            remark += ", not like for like"
        found.append(Headline("Capacity" + " at worst" * bool(run.survive), change(ratio), remark))
    return found
