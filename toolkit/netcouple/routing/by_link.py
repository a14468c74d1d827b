"""Values that some coupling links have for themselves, such as a quoted length."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

_SECOND = 1 << 62


class ByLink(NamedTuple):
    """If links may be `parallel`, a coupling can hold a place twice: kept, and then new."""

    keys: np.ndarray  # rising
    values: np.ndarray
    parallel: bool

    @classmethod
    def of(cls, values: Mapping[tuple[int, int, bool], float], parallel: bool) -> "ByLink | None":
        """From the two ends of each link, and whether it is the second at its place."""
        entries = sorted(
            (one << 32 | other | _SECOND * second, value)
            for (one, other, second), value in values.items()
        )
        if not entries:
            return None
        keys, found = zip(*entries, strict=True)
        return cls(np.array(keys, np.int64), np.array(found, float), parallel)

    def get(self, couplings: np.ndarray, others: Any) -> np.ndarray:
        """For `couplings` of shape (..., links, 2). Links with no value get that of `others`."""
        keys = couplings[..., 0].astype(np.int64) << 32 | couplings[..., 1]
        if self.parallel:
            earlier = np.tril(keys[..., :, np.newaxis] == keys[..., np.newaxis, :], -1)
            keys = keys | earlier.any(axis=-1) * _SECOND
        at = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[at] == keys, self.values[at], others)
