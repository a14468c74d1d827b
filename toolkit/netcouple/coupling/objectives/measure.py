"""The figure that shows how well an objective is met, and the words for it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from netcouple.model import WORST, WORST_FIGURES

CLOSE_ENOUGH = 0.01  # as a share of the best value; or, of a share, in itself
MATERIAL = 0.005  # of all the traffic; gaps in AS data alone set couplings apart by less


def route_alike(unreachable: float | None, other: float | None) -> bool:
    """Whether two couplings with these shares of no route can be compared by another figure."""
    return unreachable is None or other is None or abs(unreachable - other) < MATERIAL


def unreachable_beside(key: str) -> str:
    """The name of the share with no route that the figure `key` leaves out."""
    return WORST * key.startswith(WORST) + "unreachable"


class Measure(NamedTuple):
    """A figure in a sentence, on an axis or in a column."""

    key: str  # in `Figures`, a run, a baseline, or a point of a trade-off or a budget
    title: str  # of an axis or a column
    topic: str  # the word for it in a heading
    pattern: str = "#.4g"  # for a cell of a table
    unit: str = ""  # follows a value in a sentence
    claim: str = ""  # a sentence with its {value}, and the {networks} or the traffic {among} them
    is_share: bool = False  # from 0 to 1, and shown as a percentage
    rises: bool = False  # the higher, the better

    @property
    def label(self) -> str:
        """What the command line calls it."""
        key, worst = self.intact_key, "worst " * (self.key != self.intact_key)
        return worst + (key if key.startswith("lambda_") else key.replace("_", " "))

    @property
    def at_worst(self) -> "Measure":
        """The same over the whole network and each failure, if a worst case has this figure."""
        if self.key not in WORST_FIGURES:
            return self
        title, claim = f"Worst {self.title[0].lower()}{self.title[1:]}", self.claim
        return self._replace(
            key=WORST + self.key, title=title, claim=claim and f"at worst, {claim}"
        )

    @property
    def intact_key(self) -> str:
        """Its figure in any one case."""
        return self.key.removeprefix(WORST)

    @property
    def scale(self) -> int:
        return 100 if self.is_share else 1

    def of(self, point: Mapping[str, Any]) -> float | None:
        """Its value in `point`, scaled; None if it has none there."""
        value = point.get(self.key)
        return None if value is None else value * self.scale

    def text(self, point: Mapping[str, Any]) -> str:
        """Its value in `point`, for a table."""
        value = self.of(point)
        if value is None:
            return "\N{EN DASH}"
        return format(value, ",.0f" if value >= 999.95 else self.pattern)

    def badness(self, value: float | None) -> float:
        """Lower is better. No rate means that nothing congests; no mean, that nothing arrives."""
        if value is None:
            return float("-inf" if self.rises else "inf")
        return -value if self.rises else value

    def is_close(self, value: float | None, best: float | None) -> bool:
        """Whether `value` is so near the `best` that the rest is not worth a link."""
        margin = CLOSE_ENOUGH * (1 if self.is_share else best or 0)
        return self.badness(value) <= self.badness(best) + margin


RATE = Measure("lambda_c", "Critical rate", "capacity", rises=True)
HEADROOM = Measure("headroom", "Headroom", "capacity", rises=True)
