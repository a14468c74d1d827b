"""Bridges: the coupling links without which some networks would be apart.

`group` gives each node's network, or set of networks that are joined anyway. There are at most 20,
so a set of groups is the bits of a word.
"""

import numpy as np

from netcouple.compiled.jit import kernel, subroutine


@kernel
def cut_off(group: np.ndarray, links: np.ndarray, slot: int) -> int:
    """The groups that the link in that `slot` alone joins to the rest: 0 unless it is a bridge."""
    reached, wanted, before = 1 << group[links[slot, 0]], 1 << group[links[slot, 1]], 0
    while reached != before:
        before = reached
        for other in range(len(links)):
            if reached & wanted:
                return 0
            ends = 1 << group[links[other, 0]] | 1 << group[links[other, 1]]
            if other != slot and ends & reached:
                reached |= ends
    return reached


@kernel
def any_bridge(group: np.ndarray, links: np.ndarray, first: int) -> bool:
    """Whether any link from the slot `first` on is a bridge."""
    for slot in range(first, len(links)):  # noqa: SIM110  Numba compiles no generator
        if cut_off(group, links, slot):
            return True
    return False


@subroutine
def rejoins(group: np.ndarray, apart: int, one: int, other: int) -> bool:
    """Whether a link from `one` to `other` joins the groups that are `cut_off`, if any are."""
    return apart == 0 or (apart >> group[one] & 1) != (apart >> group[other] & 1)
