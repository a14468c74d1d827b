"""The page's opening sentence, which leads with what the run minimised."""

from typing import Any

from netcouple.report.naming import AS_IT_STANDS, together
from netcouple.report.stranding import strand_differently
from netcouple.report.subject import Subject, limit_in
from netcouple.report.wording import change, figure, gain, in_words, percent
from netcouple_importers.wording import counted

Sentence = list[tuple[str, bool]]  # its pieces, each with whether to stress it
_OF_ONE = "does", "has", "congests", "carries", "its own"
_OF_SEVERAL = "do", "have", "congest", "carry", "theirs"


def answer(subject: Subject) -> Sentence:
    """What the `subject`'s links achieve, what they cost, and which node or link is the limit."""
    run = subject.run
    of_capacity = subject.minimised == subject.capacity or subject.minimised.of(vars(run)) is None
    pieces = [(f"{_opening(subject)}, ", False), *(_load if of_capacity else _claim)(subject)]
    compared = subject.rivals if of_capacity else {subject.before: subject.baseline}
    return [*pieces, *_limit(subject), (".", False), *_stranding(subject, compared)]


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
    pieces = [(f"; the limit is {since}", False), (limit, True)]
    if subject.by_links and subject.has_unit and run.headroom:
        pieces += [(", at ", False), (percent(1 / run.headroom), True), (" of its capacity", False)]
    return pieces


def _stranding(subject: Subject, compared: dict[str, dict[str, Any]]) -> Sentence:
    """A gain or a loss is not plain if the baselines that were `compared` route other traffic."""
    theirs = [
        f"{percent(baseline['unreachable'])} {_with(subject, name)}"
        for name, baseline in compared.items()
        if strand_differently(vars(subject.run), baseline)
    ]
    if not theirs:
        return []
    return [
        (" This is not like for like: ", False),
        (f"{percent(subject.run.unreachable)} of the traffic has no route", True),
        (f", against {' and '.join(theirs)}.", False),
    ]


def _load(subject: Subject) -> Sentence:
    run = subject.run
    pieces = [(f"{together(run.names)} ", False)]
    do, have, congest, carry, theirs = _OF_ONE if subject.alone else _OF_SEVERAL
    if subject.capacity.of(vars(run)) is None:
        idle = "anything that has a capacity" if subject.by_links else f"a node of {theirs}"
        return [*pieces, (f"{do} not congest: no route passes through {idle}", False)]

    gains = [(name, gain(subject, baseline)) for name, baseline in subject.rivals.items()]
    known = [(name, ratio) for name, ratio in gains if ratio]
    if not known and subject.by_links:
        pieces.append((f"{have} a headroom of {figure(run.headroom)}", False))
    elif not known:
        pieces.append((f"{congest} at a rate of {figure(run.lambda_c)}", False))
    for position, (name, ratio) in enumerate(known):
        joiner = f"{carry} " if position == 0 else " and " if position == len(known) - 1 else ", "
        amount, than = _amount(ratio, " traffic" if position == 0 else "")
        rival = _with(subject, name).replace(AS_IT_STANDS, f"the network {AS_IT_STANDS}")
        pieces += [(joiner, False), (amount, True), (f" {than} {rival}", False)]

    before = subject.baseline
    # Relieving the two networks by sending traffic abroad is a price that must show.
    if run.detour is not None:
        pieces += [(", with a detour of ", False), (percent(run.detour), True)]
        if before.get("detour") is not None:
            was = f" ({percent(before['detour'])} {_with(subject, subject.before)})"
            pieces.append((was, False))
        return pieces
    key = "mean_hops" if run.length == "hops" else "mean_length"
    if getattr(run, key) is None or before.get(key) is None:
        return pieces
    longer = getattr(run, key) - before[key]
    rival = "before" if subject.alone else f"with {subject.before} links"
    against = f" than {rival}" if len(known) != 1 else ""
    if abs(longer) < (0.005 if run.length == "hops" else 0.0005 * before[key]):
        return [*pieces, (f", on routes no longer{against}", False)]
    amount = (
        f"{abs(longer):.2f} hops" if run.length == "hops" else percent(abs(longer) / before[key])
    )
    price = f"{amount} {'longer' if longer > 0 else 'shorter'}"
    return [*pieces, (", on routes ", False), (price, True), (against, False)]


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
        pieces += [(carry, False), (amount, True), (f" {than} before", False)]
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
