"""Limits on a sum over the new links: their kilometres, or their cost."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from netcouple.coupling.allowed.sites import Numbered

SLACK = 1e-12  # as a share: sums of the same links differ in their last digits


class Allowance:
    """The amounts that `of` gives for rows of links may add up to the `total`.

    `smallest` are the least amounts that any places have, rising, and as many as the new links.
    """

    def __init__(
        self, total: float, of: Callable[[np.ndarray], np.ndarray], smallest: np.ndarray
    ) -> None:
        self.total, self.of = total * (1 + SLACK) + SLACK, of
        self.least: list[float] = [0.0, *np.cumsum(smallest).tolist()]
        """For each number of new links, a bound on their sum."""
        self.of_link: Callable[[Numbered], float] = lru_cache(2**16)(
            lambda link: float(of(np.array([link]))[0])
        )

    @property
    def most_for_one(self) -> float:
        """What is left for one link when the others take the least."""
        return self.total - self.least[-2]

    def count_within(self, places: np.ndarray, most: int) -> int:
        """The sets of new links among these `places` that keep to it, up to `most`."""
        amounts, found = np.sort(self.of(places)).tolist(), 0

        def counts(first: int, left: int, spare: float) -> Iterator[int]:
            if left == 1:
                yield max(0, bisect_right(amounts, spare) - first)
                return
            for at in range(first, len(amounts) - left + 1):
                if sum(amounts[at : at + left]) > spare:
                    return
                yield from counts(at + 1, left - 1, spare - amounts[at])

        for more in counts(0, len(self.least) - 1, self.total):
            if (found := found + more) >= most:
                break
        return found
