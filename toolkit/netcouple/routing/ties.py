"""The rule that picks one of several equally near next hops."""

import numpy as np
from numba import uint64

from netcouple.compiled.jit import kernel, subroutine

LANES = 64  # destinations routed at once: the bits of a machine word
PREFIX_BITS = 14  # of a rank, beside two bits of distance in a 16-bit key
GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def seed_bits(tie_seed: int) -> int:
    """The part of a tie seed that reaches the 64-bit hash."""
    return tie_seed % 2**22


def salts(tie_seed: int, destinations: np.ndarray) -> np.ndarray:
    """For each destination, what `mix` needs of it and of the seed."""
    return (destinations.astype(np.uint64) << np.uint64(21) | np.uint64(tie_seed << 42)) + GOLDEN


@subroutine
def mix(salt: int, neighbour: int) -> int:
    """A rank but for SplitMix64's last step, which leaves the leading 31 bits as they are."""
    mixed = salt + uint64(neighbour)
    mixed = (mixed ^ mixed >> uint64(30)) * uint64(0xBF58476D1CE4E5B9)
    return (mixed ^ mixed >> uint64(27)) * uint64(0x94D049BB133111EB)


@subroutine
def no_higher(left: int, right: int) -> bool:
    """Compare the ranks that two results of `mix` stand for."""
    return left ^ left >> uint64(31) <= right ^ right >> uint64(31)


@kernel
def tie_rank(tie_seed: int, destination: int, neighbour: int) -> int:
    """SplitMix64 of the three numbers, packed in 22, 21 and 21 bits. The lowest rank wins."""
    salt = (uint64(tie_seed) << uint64(42) | uint64(destination) << uint64(21)) + GOLDEN
    mixed = mix(salt, neighbour)
    return mixed ^ mixed >> uint64(31)


@kernel
def fill_prefixes(
    tie_seed: int, destinations: np.ndarray, nodes: np.ndarray, prefixes: np.ndarray
) -> None:
    """Set prefixes[node, lane] to the leading bits of the node's rank for destinations[lane]."""
    for node in nodes:
        row = prefixes[node]
        for lane in range(len(destinations)):
            row[lane] = tie_rank(tie_seed, destinations[lane], node) >> uint64(64 - PREFIX_BITS)
