"""The page's opening sentence, which leads with what the run minimised."""

from typing import Any

from netcouple.report.naming import AS_IT_STANDS, together
from netcouple.report.stranding import no_route, strand_differently
from netcouple.report.subject import Subject, limit_in
from netcouple.report.wording import change, figure, gain, in_words, percent
from netcouple.report.worst_case import worst_failure
from netcouple_importers.wording import counted

Sentence = list[tuple[str, bool]]  # its pieces, each with whether to stress it
_OF_ONE = "does", "has", "congests", "carries", "its own"
_OF_SEVERAL = "do", "have", "congest", "carry", "theirs"


def answer(subject: Subject) -> Sentence:
    """What the `subject`'s links achieve, what they cost, and which node or link is the limit."""
    run, minimised = subject.run, subject.minimised
    of_capacity = minimised == subject.assured_capacity or minimised.of(vars(run)) is None
    opening = _opening(subject)
    if run.survive and of_capacity:
        opening += f", and at worst over {counted(run.failure_count or 0, 'failure')}"
    pieces = [(f"{opening}, ", False), *(_load if of_capacity else _claim)(subject)]
    if subject.limit_at_home:
        pieces += [(". ", False), (subject.limit_at_home, True)]
    else:
        limit = _worst_failure(subject, of_capacity) if run.survive else _limit(subject)
        pieces += [*limit, (".", False)]
    compared = subject.rivals if of_capacity else {subject.before: subject.baseline}
    return [*pieces, *_stranding(subject, compared)]


def _opening(subject: Subject) -> str:
    run = subject.run
    added = counted(len(run.links) - len(run.kept), "new link")
    if run.kept:
        return f"With {added} beside the {len(run.kept):,} kept"
    if subject.alone:
        return f"With {added}" if run.links else AS_IT_STANDS.capitalize()
    return (
        f"With {counted(len(run.links), 'observed link' if run.method == 'observed' else 'link')}"
    )


def _limit(subject: Subject) -> Sentence:
    run = subject.run
    if subject.capacity.of(vars(run)) is None:
        return []
    limit = subject.title(subject.limit_labels(vars(run)))
    has_moved = subject.limit_labels(vars(run)) != limit_in(subject.before_figures)
    since = ("now " if has_moved else "still ") if subject.compared else ""
    return [(f"; the limit is {since}", False), (limit, True), *_share(subject, run.headroom)]


def _worst_failure(subject: Subject, of_capacity: bool) -> Sentence:
    if (worst := worst_failure(subject.run)) is None:
        rest = " for the traffic that keeps a route" * bool(subject.run.stranding_count)
        return [(f". No failure makes that worse{rest}", False), *_limit(subject)]
    pieces = [(". The worst is to lose ", False), (worst["name"], True)]
    if not of_capacity or subject.capacity.of(worst) is None:
        return pieces
    limit = [("; the limit is then ", False), (worst["bottleneck"], True)]
    return [*pieces, *limit, *_share(subject, worst["headroom"])]


def _share(subject: Subject, headroom: float | None) -> Sentence:
    """How full the limit is, at this `headroom`."""
    if not (subject.by_links and subject.has_unit and headroom):
        return []
    return [(", at ", False), (percent(1 / headroom), True), (" of its capacity", False)]


def _stranding(subject: Subject, compared: dict[str, dict[str, Any]]) -> Sentence:
    """A gain or a loss is not plain if the baselines that were `compared` route other traffic."""
    run = vars(subject.run)
    key, when = no_route(run).key, " at worst" * bool(subject.run.survive)
    theirs = [
        f"{percent(baseline[key])} {_with(subject, name)}"
        for name, baseline in compared.items()
        if strand_differently(run, baseline)
    ]
    if not theirs:
        return []
    return [
        (
            " Other links do not compare: "
            if subject.run.survive
            else " This is not like for like: ",
            False,
        ),
        (f"{percent(run[key])} of the traffic has no route{when}", True),
        (f", against {' and '.join(theirs)}.", False),
    ]


def _load(subject: Subject) -> Sentence:
    run = subject.run
    pieces = [(f"{together(run.names)} ", False)]
    do, have, congest, carry, theirs = _OF_ONE if subject.alone else _OF_SEVERAL
    if (capacity := subject.assured_capacity.of(vars(run))) is None:
        idle = "anything that has a capacity" if subject.by_links else f"a node of {theirs}"
        return [*pieces, (f"{do} not congest: no route passes through {idle}", False)]

    gains = [(name, gain(subject, baseline)) for name, baseline in subject.rivals.items()]
    # Under failures the shares with no route can be halves, and a gain beside them means nothing.
    apart = [name for name, one in subject.rivals.items() if strand_differently(vars(run), one)]
    known = [
        (name, ratio) for name, ratio in gains if ratio and not (run.survive and name in apart)
    ]
    if not known and subject.by_links:
        pieces.append((f"{have} a headroom of {figure(capacity)}", False))
    elif not known:
        pieces.append((f"{congest} at a rate of {figure(capacity)}", False))
    for position, (name, ratio) in enumerate(known):
        joiner = f"{carry} " if position == 0 else " and " if position == len(known) - 1 else ", "
        amount, than = _amount(ratio, " traffic" if position == 0 else "")
        rival = _with(subject, name).replace(AS_IT_STANDS, f"the network {AS_IT_STANDS}")
        pieces += [(joiner, False), (amount, True), (f" {than} {rival}", False)]
    # Relieving the two networks by sending traffic abroad is a price that must show.
    if run.detour is not None:
        return pieces + _detour(subject)
    return pieces if run.survive or subject.limit_at_home else pieces + _routes(subject, len(known))


def _detour(subject: Subject) -> Sentence:
    key = "worst_detour" if subject.run.survive else "detour"
    pieces = [(", with a detour of ", False), (percent(getattr(subject.run, key)), True)]
    if (before := subject.baseline.get(key)) is not None:
        pieces.append((f" ({percent(before)} {_with(subject, subject.before)})", False))
    return pieces


def _routes(subject: Subject, rivals: int) -> Sentence:
    """Their length against that before, in a sentence that has named so many `rivals`."""
    run, before = subject.run, subject.baseline
    key = "mean_hops" if run.length == "hops" else "mean_length"
    if getattr(run, key) is None or before.get(key) is None:
        return []
    longer = getattr(run, key) - before[key]
    rival = "before" if subject.alone else f"with {subject.before} links"
    against = f" than {rival}" if rivals != 1 else ""
    if abs(longer) < (0.005 if run.length == "hops" else 0.0005 * before[key]):
        return [(f", on routes no longer{against}", False)]
    amount = (
        f"{abs(longer):.2f} hops" if run.length == "hops" else percent(abs(longer) / before[key])
    )
    price = f"{amount} {'longer' if longer > 0 else 'shorter'}"
    return [(", on routes ", False), (price, True), (against, False)]


def _claim(subject: Subject) -> Sentence:
    """In the objective's own words."""
    run, measure = subject.run, subject.minimised
    networks = together(run.names)
    words = {
        "networks": networks,
        "among": f"{'within' if subject.alone else 'between'} {networks}",
    }
    opening, _, rest = measure.claim.partition("{value}")
    before = subject.baseline.get(measure.key)
    return [
        (opening.format_map(words), False),
        (in_words(getattr(run, measure.key), measure), True),
        (rest.format_map(words), False),
        *_against(subject, None if before is None else in_words(before, measure)),
    ]


def _against(subject: Subject, before: str | None) -> Sentence:
    """The figure before, and what has become of the capacity, which was not the aim."""
    pieces: Sentence = []
    if before:
        rival = _with(subject, subject.before)
        pieces += [(", against ", False), (before, True), (f" {rival}", False)]
    if ratio := gain(subject, subject.baseline):
        amount, than = _amount(ratio, " traffic")
        carry = f". The {'network' if subject.alone else 'networks'} can carry "
        than += " before" + ", at worst" * bool(subject.run.survive)
        pieces += [(carry, False), (amount, True), (f" {than}", False)]
    return pieces


def _amount(ratio: float, noun: str) -> tuple[str, str]:
    if ratio >= 2:
        return f"{ratio:,.1f} times as much{noun}", "as"
    if abs(ratio - 1) < 0.0005:
        return f"as much{noun}", "as"
    return f"{change(ratio)[1:]} {'more' if ratio > 1 else 'less'}{noun}", "than"


def _with(subject: Subject, baseline: str) -> str:
    """What follows a figure of that `baseline`."""
    if baseline == "kept":
        return "with those alone"
    if baseline == "random":
        return (
            "with random new links" if subject.run.kept or subject.alone else "with random coupling"
        )
    if subject.alone:
        return AS_IT_STANDS
    count = len(subject.system.observed) if baseline == "observed" else 0
    return f"with the {counted(count, 'observed link')}" if count else "with no direct link"
