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
        for pair in _pairs(members, inside=anywhere):
            meetings.setdefault(pair, place.name)
            if len(meetings) > limits.PAIRS:
                raise source.too_large(limits.PAIRS, f"pairs of ASes of {between}")
    if not meetings:
        raise source.error(f"no ASes of {between} share an exchange or a facility")
    shared = counted(len(meetings), "pair")
    source.note(f"found {shared} of ASes of {between} that share an exchange or a facility")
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


def _members(place: Place, lookup: NodeLookup) -> _Members:
    numbers = list(map(str, sorted(place.members)))
    return {
        side: list(dict.fromkeys(node for number in numbers if (node := lookup.find(number, side))))
        for side in lookup.networks
    }


def _labelled(members: _Members) -> _Members:
    return {side: [f"{side}:{node}" for node in ids] for side, ids in members.items()}


def _pairs(members: _Members, *, inside: bool) -> Iterator[tuple[str, str]]:
    for earlier, later in combinations(members.values(), 2):
        yield from product(earlier, later)
    if inside:
        for nodes in members.values():
            yield from combinations(nodes, 2)
