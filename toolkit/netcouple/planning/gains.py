"""What some links gain over today's, by one figure."""

from dataclasses import dataclass
from typing import Any

from netcouple.coupling.objectives.measure import Measure, unreachable_beside
from netcouple.model.figures import Figures

ROUNDING = 1e-12


@dataclass(frozen=True)
class Outcome:
    """A figure `today` and `with_links`, and the shares of the traffic that have no route then:
    `unreachable_today` and `unreachable`.

    `gain` is above 0 if the links help. For the detour it is the fall; for any other figure, the
    improvement as a share of today's.
    """

    today: float | None
    with_links: float | None
    gain: float | None
    unreachable_today: float
    unreachable: float

    @classmethod
    def of(cls, measure: Measure, today: Figures, with_links: Figures) -> "Outcome":
        """By the `measure`, from the figures of `today` and those `with_links`."""
        before, after = (getattr(figures, measure.key) for figures in (today, with_links))
        lost = (getattr(one, unreachable_beside(measure.key)) for one in (today, with_links))
        return cls(before, after, _gain(measure, before, after), *lost)

    def as_dict(self) -> dict[str, Any]:
        """As a run stores it."""
        return dict(vars(self))


def _gain(measure: Measure, before: float | None, after: float | None) -> float | None:
    if before is None or after is None or not (before or measure.is_share):
        return None
    gain = (after - before if measure.rises else before - after) / (
        1 if measure.is_share else before
    )
    return gain if abs(gain) > ROUNDING else 0.0
