"""Where the diagram puts the disc of each network, of radius 1, and that of their upstream.

Points are x + iy, with y downwards. One or two networks lie in a row, and more on an ellipse.
"""

from typing import NamedTuple

import numpy as np

APART, APART_WITH_UPSTREAM = 1.24, 1.5  # half the way between neighbours' centres
UPSTREAM_RADIUS = 0.45
UPSTREAM_OF_ONE, UPSTREAM_OF_TWO = 1.9 - 0.3j, -0.85j
CLEARANCE = 1.3  # from a network's centre to the rim of an upstream that they surround
OVAL = 1.6  # the least width over height, which keeps the drawing on one screen
MARGIN = 0.035  # as a share of the width, for the networks' names


class Discs(NamedTuple):
    """The discs, around the middle of a box of `width` and `height` that holds them all."""

    centres: np.ndarray
    outwards: np.ndarray  # from each centre, the direction in which its name has room
    upstream: complex
    upstream_radius: float
    width: float
    height: float


def arrange(count: int, has_upstream: bool) -> Discs:
    """The discs of `count` networks, with room for an upstream if it `has_upstream`."""
    radius = UPSTREAM_RADIUS * max(1, count / 4)
    if count > 2:
        centres, upstream = _ring(count), 0j
        if has_upstream:
            centres *= max(1, (CLEARANCE + radius) / np.abs(centres).min())
        outwards = np.exp(1j * np.angle(centres.real / OVAL**2 + 1j * centres.imag))
    else:
        apart = APART_WITH_UPSTREAM if has_upstream else APART
        centres = np.array([0j] if count == 1 else [-apart, apart], complex)
        upstream, outwards = UPSTREAM_OF_ONE if count == 1 else UPSTREAM_OF_TWO, np.full(count, 1j)

    corners = [centres - 1 - 1j, centres + 1 + 1j]
    corners += [upstream + radius * np.array([-1 - 1j, 1 + 1j])] if has_upstream else []
    points = np.concatenate(corners)
    low, high = (complex(end(points.real), end(points.imag)) for end in (np.min, np.max))
    middle, size = (low + high) / 2, high - low
    margins = 2 * MARGIN * max(size.real, OVAL * size.imag)
    height = size.imag + margins
    width = max(size.real + margins, OVAL * height)
    return Discs(centres - middle, outwards, upstream - middle, radius, width, height)


def _ring(count: int) -> np.ndarray:
    """Evenly spaced, clockwise from the top, and the same to left and right."""
    angles = np.linspace(0, 2 * np.pi, 721)
    ellipse = OVAL * np.sin(angles) - 1j * np.cos(angles)
    walked = np.append(0, np.abs(np.diff(ellipse)).cumsum())
    shares = (np.arange(count) - (0 if count % 2 else 0.5)) / count % 1
    centres = np.interp(shares * walked[-1], walked, ellipse)
    return centres * 2 * APART / np.abs(centres - np.roll(centres, 1)).min()
