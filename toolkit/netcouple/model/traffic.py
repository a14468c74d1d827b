"""Who sends how much to whom. Formulas ask this for their totals."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netcouple.errors import InputError
from netcouple.routing.demand import Demand, sum_of_others

LARGEST_TOTAL = 1e150  # so that no sum of loads can overflow


class Entries(NamedTuple):
    """Of a matrix, with numbered nodes. Those of one source and target add up."""

    sources: np.ndarray
    targets: np.ndarray
    amounts: np.ndarray

    def plus(self, other: "Entries") -> "Entries":
        return Entries(*map(np.concatenate, zip(self, other, strict=True)))


@dataclass(frozen=True, eq=False)
class TrafficMatrix:
    """The traffic among the `size` nodes of the networks. Nodes after them only forward.

    Loads are in proportion to the traffic. So routers carry the unscaled `demand`, which under
    uniform traffic they can count exactly, and figures multiply what they give by `scale`.
    """

    demand: Demand
    size: int
    weights: Mapping[int, float] | None = None  # of gravity traffic: by node, as they were given
    given_total: float | None = None  # what it is scaled to, in the capacities' unit

    @classmethod
    def uniform(cls, size: int, nodes: int) -> "TrafficMatrix":
        """One unit from each node to each other."""
        sending = (np.arange(nodes) < size).astype(np.float64)
        return cls(Demand.uniform(size)._replace(sending=sending), size)

    @classmethod
    def gravity(cls, weights: Mapping[int, float], size: int, nodes: int) -> "TrafficMatrix":
        """In proportion to the weights of both ends, and as much in all as uniform traffic."""
        sending = np.zeros(nodes)
        sending[list(weights)] = list(weights.values())
        sending /= sending.max() or 1
        products = float(sending @ sum_of_others(sending))
        if products < 1 / LARGEST_TOTAL:
            raise InputError("there is no traffic at all: it takes two nodes with a weight above 0")
        targets = np.flatnonzero(sending).astype(np.uint32)
        receiving = sending[targets] * (size * (size - 1) / products)
        return cls(Demand(targets, sending, receiving), size, weights)

    @classmethod
    def of_entries(cls, entries: Entries, size: int, nodes: int) -> "TrafficMatrix":
        """The amounts as they stand. What a node sends to itself is none."""
        counts = (entries.amounts > 0) & (entries.sources != entries.targets)
        if not counts.any():
            raise InputError("there is no traffic at all: no amount between two nodes is above 0")
        keys = (entries.targets * nodes + entries.sources)[counts]
        keys, cell = np.unique(keys, return_inverse=True)
        (targets, sources), values = (
            np.divmod(keys, nodes),
            np.bincount(cell, entries.amounts[counts]),
        )
        if values.max() > LARGEST_TOTAL / len(values):
            raise InputError(f"an amount of {values.max():g} is too large: use a larger unit")
        destinations = np.unique(targets).astype(np.uint32)
        demand = Demand(
            destinations,
            sending=np.isin(np.arange(nodes), sources).astype(np.float64),
            receiving=np.ones(len(destinations)),
            first=np.searchsorted(targets, np.arange(nodes + 1)).astype(np.uint32),
            sources=sources.astype(np.uint32),
            amounts=values.astype(np.float64),
        )
        return cls(demand, size)

    @cached_property
    def is_uniform(self) -> bool:
        return self.demand.is_even and len(self.demand.destinations) == self.size

    @property
    def is_matrix(self) -> bool:
        return bool(len(self.demand.first))

    @property
    def has_unit(self) -> bool:
        """Whether its amounts can be set against a capacity. Weights alone give only shares."""
        return self.is_matrix or self.given_total is not None

    @cached_property
    def unscaled_total(self) -> float:
        """All that the routers carry."""
        return float(self.demand.sent().sum() if self.is_matrix else self.size * (self.size - 1))

    @property
    def total(self) -> float:
        """T, all the traffic."""
        return self.given_total or self.unscaled_total

    @property
    def scale(self) -> float:
        """What a load that a router gives must be multiplied by."""
        return self.total / self.unscaled_total

    @cached_property
    def sent(self) -> np.ndarray:
        """All that each of the networks' nodes sends."""
        return self.demand.sent()[: self.size] * self.scale

    @property
    def per_node(self) -> float:
        """T / N: the traffic that a rate of one packet per node and step stands for."""
        return self.total / self.size
