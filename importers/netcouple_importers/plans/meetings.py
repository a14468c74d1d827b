"""The pairs of ASes that share an exchange or a facility in PeeringDB."""

from collections.abc import Iterator
from itertools import combinations, product

from netcouple_importers import limits
from netcouple_importers.internet.peeringdb import Place, read_places
from netcouple_importers.plans.node_lookup import NodeLookup
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, joined

_Members = dict[str, list[str]]  # the nodes at one place, by side


def meeting_places(
    source: Source, text: str, lookup: NodeLookup, *, anywhere: bool
) -> dict[tuple[str, str], str]:
    """The best place that each pair shares. With `anywhere`, a pair may lie inside one network."""
    places = _best_first(read_places(source, text), lookup)
    if not lookup.ids:
        raise source.error("PeeringDB gives pairs only for known networks: pass their nodes")
    present = [_members(place, lookup) for place in places]
    has_inside = anywhere and any(len(ids) > 1 for members in present for ids in members.values())
    # One exchange may give millions of pairs, so they share their labels and are made only once.
    if has_inside or not lookup.is_pair:
        present = list(map(_labelled, present))
    between = joined(lookup.networks.values(), "and")
    meetings: dict[tuple[str, str], str] = {}
    for place, members in zip(places, present, strict=True):
        for pair in _pairs(members, inside=_at_home(place, lookup) if anywhere else []):
            meetings.setdefault(pair, place.name)
            if len(meetings) > limits.PAIRS:
                raise source.too_large(limits.PAIRS, f"pairs of ASes of {between}")
    at_home = " (at home, for two of one country)" * (
        anywhere and any(map(lookup.country, lookup.networks))
    )
    where = f"an exchange or a facility{at_home}"
    if not meetings:
        raise source.error(f"no ASes of {between} share {where}")
    shared = counted(len(meetings), "pair")
    source.note(f"found {shared} of ASes of {between} that share {where}")
    return meetings


def _best_first(places: list[Place], lookup: NodeLookup) -> list[Place]:
    """A link in one of the countries is the shorter, and at an exchange it needs no new cable."""
    homes = set(map(lookup.country, lookup.networks))
    return sorted(
        places,
        key=lambda place: (
            place.country not in homes,
            not place.is_exchange,
            -len(place.members),
            place.name,
        ),
    )


def _at_home(place: Place, lookup: NodeLookup) -> list[str]:
    """The sides that `place` is not known to be foreign to. Two ASes of one country that meet
    abroad keep none of its traffic at home."""
    is_known = len(place.country) == 2
    return [
        side
        for side in lookup.networks
        if not is_known or lookup.country(side) in (None, place.country)
    ]


def _members(place: Place, lookup: NodeLookup) -> _Members:
    numbers = list(map(str, sorted(place.members)))
    return {
        side: list(dict.fromkeys(node for number in numbers if (node := lookup.find(number, side))))
        for side in lookup.networks
    }


def _labelled(members: _Members) -> _Members:
    return {side: [f"{side}:{node}" for node in ids] for side, ids in members.items()}


def _pairs(members: _Members, *, inside: list[str]) -> Iterator[tuple[str, str]]:
    for earlier, later in combinations(members.values(), 2):
        yield from product(earlier, later)
    for side in inside:
        yield from combinations(members[side], 2)
