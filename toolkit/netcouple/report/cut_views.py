"""Failures for the page's script: each as the few changes that it makes to the run's drawing."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from netcouple.coupling.objectives.registry import criterion_named
from netcouple.report.cuts import Cut
from netcouple.report.subject import Subject
from netcouple.report.wording import figure, in_words, percent, rounded

MOST_CHANGES = 300  # of links, and again of nodes, in one failure
MOST_NAMED = 3  # links that gain traffic
UNCHANGED = 1e-9  # of all the traffic


def cut_views(subject: Subject, cuts: Sequence[Cut], shown: list[int]) -> list[dict[str, Any]]:
    """The `subject`'s `cuts`. The script knows a node by its place among those that are `shown`."""
    place = np.full(len(subject.loads), -1)
    place[shown] = np.arange(len(shown))
    return [_view(subject, cut, place) for cut in cuts]


def upstream_in(cuts: Sequence[Cut], subject: Subject) -> list[int]:
    """The upstream ASes that a drawing of these `cuts` needs: each one's limit, and the AS that
    gains most."""
    size, found = subject.system.size, []
    for cut in cuts:
        gains = (cut.loads - subject.loads)[size:]
        found += cut.limit
        if gains.max(initial=0) > UNCHANGED * subject.total_traffic:
            found.append(size + int(gains.argmax()))
    return [number for number in found if number >= size]


def _view(subject: Subject, cut: Cut, place: np.ndarray) -> dict[str, Any]:
    table, least = cut.links, UNCHANGED * subject.total_traffic
    ends = place[table.ends]
    is_drawn, is_cut = (ends >= 0).all(axis=1), table.circuits[1] < table.circuits[0]
    shift = np.where(is_drawn & ~is_cut, np.abs(table.loads[1] - table.loads[0]).max(axis=1), 0)
    moved = np.abs(cut.loads - subject.loads) * (place >= 0)
    lost = np.flatnonzero(is_cut & is_drawn)
    rows, nodes = np.append(lost, _largest(shift, least)), _largest(moved, least)
    is_partial = max((shift > least).sum(), (moved > least).sum()) > MOST_CHANGES
    rise = np.where(cut.rise[rows] > least, cut.rise[rows], 0)
    return {
        "name": cut.failure["name"],
        "title": _title(subject, cut),
        "caption": _caption(subject, cut)
        + f" Only the {MOST_CHANGES} largest changes are drawn." * bool(is_partial),
        "limit": place[cut.limit].tolist(),
        "lostNodes": place[cut.lost_nodes].tolist(),
        "nodes": place[nodes].tolist(),
        "loads": rounded(cut.loads[nodes]),
        "cut": len(lost),  # so many of the links, which come first, lose a circuit
        "links": {
            "one": ends[rows, 0].tolist(),
            "other": ends[rows, 1].tolist(),
            "forward": rounded(table.loads[1, rows, 0]),
            "backward": rounded(table.loads[1, rows, 1]),
            "fullness": rounded(subject.fullness.of(table.utilisation[1, rows])),
            "rise": rounded(rise),
            "circuits": table.circuits[1, lost].tolist(),
        },
    }


def _largest(changes: np.ndarray, least: float) -> np.ndarray:
    """The places of those `changes` that are above the `least`."""
    rows = np.argsort(-changes, kind="stable")[:MOST_CHANGES]
    return rows[changes[rows] > least]


def _title(subject: Subject, cut: Cut) -> str:
    failure = cut.failure
    if failure["strands"]:
        return f"{failure['name']}: {percent(failure['unreachable'])} with no route"
    if failure.get("parts_networks"):
        return f"{failure['name']}: parts the networks"
    minimised = subject.run.measure(criterion_named(subject.run.minimize))
    value = failure.get(minimised.key)
    return failure["name"] + ("" if value is None else f": {in_words(value, minimised)}")


def _caption(subject: Subject, cut: Cut) -> str:
    failure, run, system = cut.failure, subject.run, subject.system
    said = [f"Without {failure['name']}:"]
    measures = dict.fromkeys([run.measure(criterion_named(run.minimize)), subject.capacity])
    if failure.get("parts_networks"):
        said.append("the networks are apart.")
    else:
        changes = (
            f"{one.title.partition(', ')[0].lower()} {in_words(failure.get(one.key), one)}, "
            f"from {in_words(getattr(run, one.key), one)}"
            for one in measures
        )
        said.append("; ".join(changes) + ".")
    if failure["strands"]:
        said.append(f"{percent(failure['unreachable'])} of the traffic has no route.")
    rise = np.nan_to_num(cut.rise)
    gainers = [
        f"{_link(subject, cut, row)} (+{figure(rise[row])})"
        for row in _largest(rise, UNCHANGED * subject.total_traffic)[:MOST_NAMED]
    ]
    said.append(
        f"Traffic rises most from {'; '.join(gainers)}." if gainers else "No link gains traffic."
    )
    if cut.limit:
        said.append(f"The limit is {subject.title([system.labels[end] for end in cut.limit])}.")
    return " ".join(said)


def _link(subject: Subject, cut: Cut, row: int) -> str:
    """In the direction that gains more."""
    there, back = cut.links.loads[1, row] - cut.links.loads[0, row]
    ends = cut.links.ends[row, :: -1 if back > there else 1]
    return subject.title([subject.system.labels[end] for end in ends]).removeprefix(
        "the link from "
    )
