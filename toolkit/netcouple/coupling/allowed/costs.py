"""What the places for a new link cost, and the cheapest coupling."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed import matching
from netcouple.coupling.allowed.allowances import Allowance
from netcouple.coupling.allowed.sites import Numbered, circuits_at
from netcouple.errors import InputError
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import packed


class Costs(NamedTuple):
    """Of some `places`, cheapest first."""

    places: np.ndarray
    amounts: np.ndarray

    @classmethod
    def in_order(cls, places: np.ndarray, amounts: np.ndarray) -> "Costs":
        order = np.argsort(amounts, kind="stable")
        return cls(places[order], amounts[order])

    def of(self, links: np.ndarray) -> np.ndarray:
        """Of `links` that are among the places."""
        keys = packed(self.places)
        order = np.argsort(keys)
        return self.amounts[order[np.searchsorted(keys, packed(links), sorter=order)]]


def costs_of(system: RoutedSystem, kept: np.ndarray, places: Iterable[Numbered]) -> Costs:
    """By their quotes. Each of the `places` must have one."""
    quotes, beside = system.conditions.quotes, circuits_at(kept)
    if all(quote.cost is None for quote in quotes.values()):
        raise InputError("--total-cost needs --candidates with a column `cost`, on rows of pairs")
    found = {}
    for link in places:
        quote = quotes.get((*link, beside[link]))
        if quote is None or quote.cost is None:
            raise InputError(
                f"--total-cost needs every candidate's cost: {system.describe(*link)} has none"
            )
        found[link] = quote.cost
    return Costs.in_order(
        np.array(list(found), np.uint32).reshape(-1, 2), np.array([*found.values()])
    )


def cheapest_within(
    costs: Costs, room: np.ndarray, count: int, group: np.ndarray, others: Sequence[Allowance]
) -> np.ndarray:
    """The links that `matching.cheapest` chooses within the `others` too, if it finds any."""
    sums = [(allowance.of(costs.places), allowance.total) for allowance in others]
    chosen = matching.cheapest(costs.places, costs.amounts, room, count, group, sums)
    return costs.places[:0] if chosen is None else costs.places[chosen]
