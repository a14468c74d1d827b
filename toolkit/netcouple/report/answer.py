"""The page's opening sentence, which leads with what the run minimised."""

from typing import Any

from netcouple.report.stranding import strand_differently
from netcouple.report.subject import Subject
from netcouple.report.wording import change, figure, gain, in_words, percent
from netcouple_importers.wording import counted

Sentence = list[tuple[str, bool]]  # its pieces, each with whether to stress it


def answer(subject: Subject) -> Sentence:
    """What the `subject`'s links achieve, what they cost, and which node or link is the limit."""
    run = subject.run
    if run.kept:
        added = counted(len(run.links) - len(run.kept), "new link")
        links = f"{added} beside the {len(run.kept):,} kept"
    else:
        links = counted(len(run.links), "observed link" if run.method == "observed" else "link")
    of_capacity = subject.minimised == subject.capacity or subject.minimised.of(vars(run)) is None
    pieces = [(f"With {links}, ", False), *(_load if of_capacity else _claim)(subject)]
    compared = subject.rivals if of_capacity else {subject.before: subject.baseline}
    return [*pieces, *_limit(subject), (".", False), *_stranding(subject, compared)]


def _limit(subject: Subject) -> Sentence:
    run = subject.run
    if subject.capacity.of(vars(run)) is None:
        return []
    limit = subject.title(subject.limit_labels(vars(run)))
    pieces = [("; the limit is now ", False), (limit, True)]
    if subject.by_links and subject.has_unit and run.headroom:
        pieces += [(", at ", False), (percent(1 / run.headroom), True), (" of its capacity", False)]
    return pieces


def _stranding(subject: Subject, compared: dict[str, dict[str, Any]]) -> Sentence:
    """A gain or a loss is not plain if the baselines that were `compared` route other traffic."""
    theirs = [
        f"{percent(baseline['unreachable'])} with {_name(subject, name)}"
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
    pieces = [(f"{run.a} and {run.b} ", False)]
    if subject.capacity.of(vars(run)) is None:
        idle = "anything that has a capacity" if subject.by_links else "a node of theirs"
        return [*pieces, (f"do not congest: no route passes through {idle}", False)]

    gains = [(name, gain(subject, baseline)) for name, baseline in subject.rivals.items()]
    known = [(name, ratio) for name, ratio in gains if ratio]
    if not known and subject.by_links:
        pieces.append((f"have a headroom of {figure(run.headroom)}", False))
    elif not known:
        pieces.append((f"congest at a rate of {figure(run.lambda_c)}", False))
    for position, (name, ratio) in enumerate(known):
        joiner = "carry " if position == 0 else " and " if position == len(known) - 1 else ", "
        amount, than = _amount(ratio, " traffic" if position == 0 else "")
        pieces += [(joiner, False), (amount, True), (f" {than} with {_name(subject, name)}", False)]

    before = subject.baseline
    # Relieving the two networks by sending traffic abroad is a price that must show.
    if run.detour is not None:
        pieces += [(", with a detour of ", False), (percent(run.detour), True)]
        if before.get("detour") is not None:
            was = f" ({percent(before['detour'])} with {_name(subject, subject.before)})"
            pieces.append((was, False))
        return pieces
    key = "mean_hops" if run.length == "hops" else "mean_length"
    if getattr(run, key) is None or before.get(key) is None:
        return pieces
    longer = getattr(run, key) - before[key]
    against = f" than with {subject.before} links" if len(known) != 1 else ""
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
    networks = f"{run.a} and {run.b}"
    opening, _, rest = measure.claim.partition("{value}")
    before = subject.baseline.get(measure.key)
    return [
        (opening.format(networks=networks), False),
        (in_words(getattr(run, measure.key), measure), True),
        (rest.format(networks=networks), False),
        *_against(subject, None if before is None else in_words(before, measure)),
    ]


def _against(subject: Subject, before: str | None) -> Sentence:
    """The figure before, and what has become of the capacity, which was not the aim."""
    pieces: Sentence = []
    if before:
        name = _name(subject, subject.before)
        pieces += [(", against ", False), (before, True), (f" with {name}", False)]
    if ratio := gain(subject, subject.baseline):
        amount, than = _amount(ratio, " traffic")
        pieces += [(". The networks can carry ", False), (amount, True), (f" {than} before", False)]
    return pieces


def _amount(ratio: float, noun: str) -> tuple[str, str]:
    if ratio >= 2:
        return f"{ratio:,.1f} times as much{noun}", "as"
    if abs(ratio - 1) < 0.0005:
        return f"as much{noun}", "as"
    return f"{change(ratio)[1:]} {'more' if ratio > 1 else 'less'}{noun}", "than"


def _name(subject: Subject, baseline: str) -> str:
    count = len(subject.pair.observed)
    observed = f"the {counted(count, 'observed link')}" if count else "no direct link"
    random = "random new links" if subject.run.kept else "random coupling"
    return {"kept": "those alone", "observed": observed, "random": random}[baseline]
