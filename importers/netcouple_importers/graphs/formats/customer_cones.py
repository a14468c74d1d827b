"""CAIDA's customer cones, which lie beside its AS relationships and would pass for links."""

import re

from netcouple_importers.text.source import Source

_AS_CONE = re.compile(r"\d+([ \t]+\d+)*")
_PREFIX_CONE = re.compile(r"\d+([ \t]+[\da-f.:]+/\d+)+")


def refuse_cones(source: Source, text: str) -> None:
    """Raise an error if `text`, from `source`, is a ppdc-ases or a ppdc-prefix file."""
    start = text[:2_000_000].split("\n", 1000)
    lines = [line.strip() for line in start[: -1 if len(start) > 1 else None]]
    rows = [line for line in lines if line and not line.startswith("#")]
    is_labelled = "ppdc" in source.data_name.lower() or "# inferred clique" in text[:100_000]
    if _are_as_cones(rows, is_labelled) or (
        is_labelled and rows and all(map(_PREFIX_CONE.fullmatch, rows))
    ):
        raise source.error(
            "lists customer cones, which are not links: most ASes in a cone are no neighbours of "
            "its owner; import the as-rel file of the same date"
        )


def _are_as_cones(rows: list[str], is_labelled: bool) -> bool:
    """Each row is an AS and then its cone, which holds that AS itself."""
    if not rows or not all(map(_AS_CONE.fullmatch, rows)):
        return False
    cones = {owner: members for owner, *members in map(str.split, rows)}
    hold_owners = all(members.count(owner) == 1 for owner, members in cones.items() if members)
    # In a list of neighbours with loops, a link would be listed from both of its ends.
    one_way = not any(
        owner in cones.get(member, ())
        for owner, members in cones.items()
        for member in members[:10]
        if member != owner
    )
    is_ragged = len({len(members) for members in cones.values() if members}) > 1
    looks_so = len(cones) > 2 and is_ragged and one_way
    return len(cones) == len(rows) and hold_owners and (is_labelled or looks_so)
