"""The temperature of the annealing.

A move that raises the energy by dE is taken with odds of exp(-dE / T). T is a multiple of the lower
quartile of the recent |dE|, so it fits an instance of any scale. Over a search the multiple falls
geometrically. The constants were tuned on the pairs of `benchmarks/quality.py`.
"""

SAMPLE = 60  # changes in energy behind each quartile
SMOOTHING = 0.2  # the weight of the newest quartile in a moving average

# Few links make a rugged landscape, which needs heat if there are the moves to cool from it. So the
# first multiple is moves / (MOVES_PER_HEAT x links^2), within these limits.
MOVES_PER_HEAT = 24
COOLEST_START, HOTTEST_START = 0.2, 3.0
# The last multiple is low enough to settle, and a little higher after a hot start.
LAST_MULTIPLE, LAST_SHARE_OF_FIRST = 0.045, 1 / 40

# A link has tried most of its places after this many moves for each node. A search with more
# than that cools several times, reheating for the first part of each cycle.
MOVES_PER_CYCLE = 10
REHEATING = 0.05
MELTING = 1.0  # a temperature that takes any move: the energy is a logarithm or a share


class Schedule:
    """For a search of so many new `links`, on a system of so many `nodes`."""

    def __init__(self, links: int, nodes: int) -> None:
        self._links, self._nodes = links, nodes
        self._quartile, self._recent = 0.0, list[float]()

    def record(self, changes: list[float]) -> None:
        self._recent += [abs(change) for change in changes if abs(change) > 1e-12]
        if len(self._recent) >= SAMPLE:
            newest = sorted(self._recent)[len(self._recent) // 4]
            self._quartile += (newest - self._quartile) * (SMOOTHING if self._quartile else 1)
            self._recent = []

    def temperature(self, done: float, moves: int) -> float:
        """After so many `moves`, which are the share `done` of the search."""
        moves_per_link = moves / max(done, 1e-9) / self._links  # by the end, at this pace
        first = moves_per_link / (MOVES_PER_HEAT * self._links)
        first = min(max(first, COOLEST_START), HOTTEST_START)
        last = LAST_MULTIPLE + first * LAST_SHARE_OF_FIRST
        cycles = max(1, round(moves_per_link / (MOVES_PER_CYCLE * self._nodes)))
        cycle, phase = divmod(min(done, 0.9999) * cycles, 1)
        if cycle and phase < REHEATING:
            return MELTING
        return self._quartile * first * (last / first) ** phase
