"""How load over capacity is shown. Only traffic with a unit fills a share of a link."""

from typing import NamedTuple, Self

import numpy as np


class Fullness(NamedTuple):
    """A share of the capacity if the traffic has a unit, and otherwise relative to the fullest."""

    is_share: bool
    reference: float = 1.0  # the load over capacity that is shown as 1, or as 100%

    @classmethod
    def among(cls, ratios: np.ndarray, has_unit: bool) -> Self:
        """For a coupling's `ratios` of load to capacity, which are NaN where there is none."""
        return cls(True) if has_unit else cls(False, float(np.nanmax(ratios, initial=0)) or 1.0)

    @property
    def title(self) -> str:
        """Of a column of links."""
        return "Utilisation" if self.is_share else "Relative fullness"

    @property
    def link_axis(self) -> str:
        """The title of an axis of links' values, once they are multiplied by `scale`."""
        return "Utilisation, %" if self.is_share else "Load over capacity, fullest link = 1"

    @property
    def node_axis(self) -> str:
        """The title of an axis of nodes' values."""
        return "Load over capacity" + ("" if self.is_share else ", fullest node = 1")

    @property
    def scale(self) -> int:
        """A share is written in per cent. A relative value never is, lest it be taken for one."""
        return 100 if self.is_share else 1

    def of(self, ratios: np.ndarray) -> np.ndarray:
        """The values to show for these `ratios` of load to capacity."""
        return ratios / self.reference
