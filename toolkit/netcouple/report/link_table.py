"""Every link of a joined system, with its traffic in both directions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netcouple.model.figures import Figures
from netcouple.routing.graph import packed, tails_of, with_links


class LinkTable(NamedTuple):
    """The links that any of several couplings of one system has."""

    ends: np.ndarray  # (links, 2) node numbers, the lower first
    loads: np.ndarray  # (couplings, links, 2) from each end; NaN where a coupling lacks the link
    capacities: np.ndarray  # (links,) in each direction; NaN where a link has none

    @property
    def utilisation(self) -> np.ndarray:
        """(couplings, links): the busier direction's load over the capacity, or NaN."""
        return self.loads.max(axis=2) / self.capacities


def link_table(couplings: Sequence[Figures]) -> LinkTable:
    """The links of `couplings`, which are figures of one system."""
    system = couplings[0].system
    graphs = [with_links(system.graph, figures.numbered_links) for figures in couplings]
    present = [_keys(tails_of(graph), graph.neighbours) for graph in graphs]
    keys = np.unique(np.concatenate(present))
    loads = np.full((len(couplings), len(keys), 2), np.nan)
    capacities = np.full(len(keys), np.nan)
    for figures, own, table in zip(couplings, present, loads, strict=True):
        tails, heads, carried = figures.arcs
        rows = np.searchsorted(keys, _keys(tails, heads))
        table[np.searchsorted(keys, own)] = 0
        np.add.at(table, (rows, (tails > heads).astype(int)), carried)
        if (known := figures.arc_capacities) is not None:
            capacities[rows] = np.where(np.isfinite(known), known, np.nan)
    return LinkTable(np.column_stack(np.divmod(keys, 2**32)), loads, capacities)


def _keys(tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """One number for each arc, which both directions of a link share."""
    return packed(np.sort(np.column_stack([tails, heads]), axis=1))
