"""Values that some coupling links have for themselves, such as a quoted length."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

Key = tuple[int, int, int]  # a link's two ends, and how many of the coupling's lie there before it
ANY = -1  # in place of a key's count: for the circuits there that have no value of their own
_BITS = 20  # of a node's number


class ByLink(NamedTuple):
    """If links may be `parallel`, those at one place are told apart by their order."""

    keys: np.ndarray  # packed, and rising
    values: np.ndarray
    parallel: bool

    @classmethod
    def of(cls, values: Mapping[Key, float], parallel: bool) -> "ByLink | None":
        """None if there are no `values`."""
        if not values:
            return None
        keys = _packed(*np.array(list(values), np.int64).T)
        order = np.argsort(keys)
        return cls(keys[order], np.array(list(values.values()), float)[order], parallel)

    def get(self, couplings: np.ndarray, others: Any) -> np.ndarray:
        """For `couplings` of shape (..., links, 2). Links with no value get that of `others`."""
        one, other = (couplings[..., end].astype(np.int64) for end in (0, 1))
        if not self.parallel:
            return self._under(_packed(one, other, 0), others)
        places = _packed(one, other, ANY)
        earlier = np.tril(places[..., :, np.newaxis] == places[..., np.newaxis, :], -1)
        return self._under(_packed(one, other, earlier.sum(axis=-1)), self._under(places, others))

    def _under(self, keys: np.ndarray, others: Any) -> np.ndarray:
        at = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[at] == keys, self.values[at], others)


def _packed(one: np.ndarray, other: np.ndarray, before: Any) -> np.ndarray:
    return (before - ANY) << 2 * _BITS | one << _BITS | other
