"""A row for each circuit and direction of a run, for `export --what circuits`."""

from math import isfinite
from typing import Any

import numpy as np

from netcouple.model.figures import Figures
from netcouple.routing.link_lengths import PER_UNIT
from netcouple.runs import Run

ALWAYS = ["from_network", "from_id", "to_network", "to_id", "circuit", "kind", "kept", "load"]


def circuit_rows(run: Run, figures: Figures, nodes: Any) -> list[dict[str, Any]]:
    """Those of a `run` that has these `figures`, fullest at their worst first.

    `nodes` gives the 'network', 'id' and 'name' of each label.
    """
    system, (tails, heads, *_) = figures.system, figures.circuits
    columns = _identity(run, figures) | _traffic(figures)
    rows = [
        {
            f"{end}_{key}": nodes[system.labels[number]][key]
            for end, number in (("from", tail), ("to", head))
            for key in ("network", "id", "name")
        }
        | dict(zip(columns, cells, strict=True))
        for tail, head, *cells in zip(tails, heads, *columns.values(), strict=True)
    ]
    order = ("worst_utilisation", "worst_load") if run.survive else ("utilisation", "load")
    return sorted(rows, key=lambda row: [-(row.get(key) or 0) for key in order])


def _identity(run: Run, figures: Figures) -> dict[str, list[Any]]:
    system, links = figures.system, figures.numbered_links
    own, lengths = system.circuits.arcs, system.topology.lengths
    is_upstream = own >= system.size
    is_observed = is_upstream[:, 0] != is_upstream[:, 1]

    def of_the_coupling(values: list[Any], otherwise: Any) -> list[Any]:
        return [otherwise] * len(own) + [value for value in values for _ in range(2)]

    columns: dict[str, list[Any]] = {
        "circuit": [*map(system.circuits.name_of, range(len(own))), *[""] * (2 * len(links))],
        "kind": np.where(is_observed, "observed", "link").tolist() + ["coupling"] * 2 * len(links),
        "kept": of_the_coupling([at < len(run.kept) for at in range(len(links))], False),
        "cost": of_the_coupling(figures.quoted("cost"), None),
    }
    if lengths is not None:
        columns["length"] = _known(np.append(lengths.arcs, lengths.of(links).repeat(2)) / PER_UNIT)
    return columns


def _traffic(figures: Figures) -> dict[str, list[Any]]:
    (*_, loads, capacities), worst = figures.circuits, figures.worst_case
    columns: dict[str, list[Any]] = {"load": loads.tolist()}
    if capacities is not None:
        capacities = np.where(np.isfinite(capacities), capacities, np.nan)
        columns |= {"capacity": _known(capacities), "utilisation": _known(loads / capacities)}
    if worst is not None:
        columns["worst_load"] = worst.loads.tolist()
        if capacities is not None:
            columns["worst_utilisation"] = _known(worst.loads / capacities)
        names = {case: worst.name_of(case) for case in set(worst.case_of_load.tolist())}
        columns["worst_failure"] = [names[case] for case in worst.case_of_load.tolist()]
    if capacities is not None:
        columns["traffic_has_unit"] = [figures.system.traffic.has_unit] * len(loads)
    return columns


def _known(values: np.ndarray) -> list[float | None]:
    return [value if isfinite(value) else None for value in values.tolist()]
