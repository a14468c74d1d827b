"""Every link of a joined system, with its traffic in both directions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netcouple.model.figures import CircuitLoads
from netcouple.routing.graph import packed


class LinkTable(NamedTuple):
    """The links that any of several cases of one system has. A case is a coupling, or what a
    failure leaves of one. A value is NaN where a case lacks the link, or the link a capacity."""

    ends: np.ndarray  # (links, 2) node numbers, the lower first
    loads: np.ndarray  # (cases, links, 2) from each end, on all its circuits together
    capacities: np.ndarray  # (cases, links, 2) likewise
    utilisation: np.ndarray  # (cases, links) of its fullest circuit, in either direction
    circuits: np.ndarray  # (cases, links) how many it has

    @property
    def is_uneven(self) -> np.ndarray:
        """A mask of the links that have several circuits, or a capacity for each direction."""
        there, back = np.moveaxis(self.capacities, 2, 0)
        return ((self.circuits > 1) | (there < back) | (there > back)).any(axis=0)


def link_table(cases: Sequence[CircuitLoads]) -> LinkTable:
    """The links of `cases`, each of which is the traffic on one system's circuits."""
    present = [_keys(case) for case in cases]
    keys = np.unique(np.concatenate(present))
    pooled = (
        _pooled(case, np.searchsorted(keys, own), len(keys))
        for case, own in zip(cases, present, strict=True)
    )
    return LinkTable(
        np.column_stack(np.divmod(keys, 2**32)), *map(np.array, zip(*pooled, strict=True))
    )


def only(circuits: CircuitLoads, arcs: np.ndarray | slice) -> CircuitLoads:
    """Those of the `circuits` that `arcs` picks."""
    tails, heads, loads, capacities = circuits
    return CircuitLoads(
        tails[arcs], heads[arcs], loads[arcs], None if capacities is None else capacities[arcs]
    )


def _pooled(case: CircuitLoads, rows: np.ndarray, links: int) -> tuple[np.ndarray, ...]:
    """One case's part of each array of the table. `rows` has the link of each of its arcs."""
    circuits = np.bincount(rows, minlength=links) // 2

    def summed(values: np.ndarray) -> np.ndarray:
        sums = np.bincount(2 * rows + (case.tails > case.heads), values, 2 * links).reshape(-1, 2)
        return np.where(circuits[:, np.newaxis] > 0, sums, np.nan)

    capacities, utilisation = np.full(len(rows), np.nan), np.full(links, np.nan)
    if case.capacities is not None:
        capacities = np.where(np.isfinite(case.capacities), case.capacities, np.nan)
        np.fmax.at(utilisation, rows, case.loads / capacities)
    return summed(case.loads), summed(capacities), utilisation, circuits


def _keys(case: CircuitLoads) -> np.ndarray:
    """One number for each arc, which all the arcs of a link share."""
    return packed(np.sort(np.column_stack([case.tails, case.heads]), axis=1))
