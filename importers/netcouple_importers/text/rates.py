"""Bit rates as people write them: 100 Gbps, 100G, 10 GbE, 400 Mb/s, 2x100G."""

import re
from typing import NamedTuple

UNITS = {0: "bit/s", 3: "kbit/s", 6: "Mbit/s", 9: "Gbit/s", 12: "Tbit/s"}  # by their power of ten
GIGA = 9

_POWERS = {"": 0, "k": 3, "m": 6, "g": 9, "t": 12}
_PER_SECOND = "(?:bits?|b)(?:/s|/sec|ps)"
_UNIT = re.compile(
    rf"(?P<prefix>[kmgt]?) ?{_PER_SECOND}|(?P<short>[kmgt])(?:bits?|b)?|(?P<ethernet>g)(?:b|ig)?e",
    re.I | re.A,
)
_BYTES = re.compile(r"B(?:/s|/sec|ps)?$")
_RATE = re.compile(r"(?:([1-9]\d{0,3}) ?[xX*\u00d7] ?)?(\d(?:[\d.,' ]{0,20}\d)?) ?(\D*)")
_IN_NAME = re.compile(rf"([kmgt]?){_PER_SECOND}\W*$|([kmgt])bits?\W*$|\(([kmgt])b?\)$", re.I | re.A)


class Rate(NamedTuple):
    """A rate as it is written."""

    times: int  # the 2 of 2x100G
    number: str  # with its marks, whose meaning the rest of the column shows
    unit: str  # empty for a bare number


def split_rate(cell: str) -> Rate | None:
    """The parts of `cell`, if it is a number with a unit of bit rate or with none."""
    match = _RATE.fullmatch(cell)
    if not match or (match[3] and power_of(match[3]) is None):
        return None
    return Rate(int(match[1] or 1), match[2], match[3])


def power_of(unit: str) -> int | None:
    """9 for Gbps, G or GbE. None for what is no unit of bit rate, such as MB/s."""
    match = None if _BYTES.search(unit) else _UNIT.fullmatch(unit)
    return _POWERS["".join(match.groups("")).lower()] if match else None


def power_in_name(name: str) -> int | None:
    """6 for a column named 'Capacity (Mbps)'. None if the `name` gives no unit."""
    match = _IN_NAME.search(name[-100:])
    return _POWERS["".join(match.groups("")).lower()] if match else None
