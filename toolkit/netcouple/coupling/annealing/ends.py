"""The two ends of a link. `link[0]` is the one of lower number, whatever their networks."""

from netcouple.compiled.jit import subroutine
from netcouple.coupling.allowed.sites import Numbered, ordered


@subroutine
def draw_end(draw: float) -> int:
    """Either end. `draw` is uniform in [0, 1)."""
    return int(draw < 0.5)


@subroutine
def other_end(end: int) -> int:
    """The one that is not this `end`."""
    return 1 - end


def with_ends_exchanged(first: Numbered, second: Numbered, end: int) -> list[Numbered]:
    """Two other links on the same four nodes: `first[0]` is linked to that `end` of `second`."""
    return [ordered(first[0], second[end]), ordered(second[other_end(end)], first[1])]
