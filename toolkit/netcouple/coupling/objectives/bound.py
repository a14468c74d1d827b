"""What is proven of every allowed coupling. `coupling/bounds.py` proves it."""

from dataclasses import dataclass

from netcouple.model.figures import Figures


@dataclass(frozen=True)
class Bound:
    """No allowed coupling has a smaller `c_max` or `mean_hops`, or a larger `lambda_c`.

    `reason` names the argument that limits `lambda_c`.
    """

    c_max: float
    lambda_c: float | None  # None if nothing limits it
    mean_hops: float
    reason: str  # 'gateways', 'cut vertex' or 'distances'

    def gap(self, figures: Figures) -> float | None:
        """The bound on lambda_c over that of `figures`, less 1."""
        if figures.lambda_c is None:
            return 0.0
        return None if self.lambda_c is None else max(0.0, self.lambda_c / figures.lambda_c - 1)
