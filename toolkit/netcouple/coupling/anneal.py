"""`sa`: annealing of a smooth peak."""

import numpy as np

from netcouple.coupling.paper import anneal_as_paper
from netcouple.coupling.search import Search


def anneal(
    search: Search, rng: np.random.Generator, threads: int, start: np.ndarray | None
) -> None:
    if not (search.max_moves or search.max_seconds):
        search.max_moves = 5000
    anneal_as_paper(search, rng)
