"""The data from which the page's script draws the map."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from netcouple.report.coastlines import GRID, land
from netcouple.report.cuts import Cut
from netcouple.report.framing import Frame, close_up, frame
from netcouple.report.fullness import Fullness
from netcouple.report.link_table import LinkTable
from netcouple.report.subject import Subject
from netcouple.report.wording import rounded
from netcouple.routing.graph import packed
from netcouple_importers.wording import counted, joined_by_and

MOST_LINKS = 40_000
LEVELS = 5  # of colour
ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
DETAIL = 3000  # shores are true to one part in so many of the map's longer side
CLOSEST = 0.25  # degrees: on a smaller map, shores that are a kilometre out would mislead


def world_map(subject: Subject, cuts: Sequence[Cut] = ()) -> dict[str, Any] | None:
    """The places of the `subject`'s nodes, its links' loads before and after, and the land.

    Its colours reach to the fullest link in any of the `cuts`. None if fewer than two nodes have
    coordinates.
    """
    system = subject.system
    placed = np.zeros(len(system.labels), bool)
    placed[: system.size] = ~np.isnan(system.coordinates[:, 0])
    if placed.sum() < 2:
        return None
    table = subject.link_table
    fullness = subject.fullness
    by_capacity = subject.run.link_capacity is not None  # it is None if only new links have one

    def usage_in(links: LinkTable) -> np.ndarray:
        return fullness.of(links.utilisation) if by_capacity else links.loads.max(axis=2)

    usage = usage_in(table)
    drawable = placed[table.ends].all(axis=1)
    shown = np.flatnonzero(drawable)
    is_new, is_coupling, is_own = _roles(subject)
    busiest = np.lexsort((-np.fmax.reduce(usage[:, shown]), ~is_coupling[shown]))
    shown = np.sort(shown[busiest[:MOST_LINKS]])
    ends = table.ends[shown]
    view = frame(system.coordinates, ends)
    after_cuts = (usage_in(cut.links)[1, placed[cut.links.ends].all(axis=1)] for cut in cuts)
    step = _step(float(np.nanmax(np.concatenate([usage[0, shown], *after_cuts]), initial=0)))
    gateways = ends[is_new[shown] & (subject.run.method != "observed")].ravel()
    shores = _land(view)

    notes = _missing(subject, placed, int((~drawable & ~np.isnan(usage[0])).sum()))
    if drawable.sum() > MOST_LINKS:
        notes.append(f"Only the {MOST_LINKS:,} busiest links are drawn.")
    if guessed := int(system.is_placed.sum()):
        notes.append(f"Placed by neighbours, for lack of coordinates: {counted(guessed, 'node')}.")
    notes.append("Point at a node or a link for its figures.")
    notes.append("Too close for coastlines." if shores is None else "Coastlines: Natural Earth.")
    return {
        "leads": all(placed[part].any() for part in system.slices),
        "notes": " ".join(notes),
        "window": view.window,
        "closeUp": close_up(view, system.coordinates[:, 0], gateways),
        "squeeze": view.squeeze,
        "shapes": view.shapes,
        "grid": GRID,
        "land": shores,
        "latitudes": _degrees(system.coordinates[:, 0]),
        "longitudes": _degrees(view.longitudes),
        "byCapacity": by_capacity,
        "shares": fullness.is_share,
        "guessed": np.flatnonzero(system.is_placed).tolist(),
        "legend": _legend(fullness, bool(table.is_uneven.any()))
        if by_capacity
        else "Load, busier direction",
        "step": step,
        "levels": _levels(step, as_shares=by_capacity and fullness.is_share),
        "coupling": np.flatnonzero(is_coupling[shown]).tolist(),
        "added": np.flatnonzero(is_new[shown]).tolist(),
        "beside": np.flatnonzero(is_coupling[shown] & is_own[shown]).tolist(),
        "links": {
            "one": ends[:, 0].tolist(),
            "other": ends[:, 1].tolist(),
            "km": rounded(system.kilometres(ends).round(1)),
            "capacities": rounded(_one_capacity(table)[shown]) if subject.by_links else None,
        },
        "after": _traffic(subject, 0, shown),
        "before": _traffic(subject, 1, shown),
    }


def _one_capacity(table: LinkTable) -> np.ndarray:
    """Of each link that is one circuit, with the same in both directions."""
    return np.where(table.is_uneven, np.nan, np.fmax.reduce(table.capacities[..., 0]))


def _traffic(subject: Subject, case: int, rows: np.ndarray) -> dict[str, Any]:
    """On those `rows` of the `subject`'s table of links, in one `case`."""
    table = subject.link_table
    fullness, circuits = (
        subject.fullness.of(table.utilisation[case, rows]),
        table.circuits[case, rows],
    )
    return {
        "forward": rounded(table.loads[case, rows, 0]),
        "backward": rounded(table.loads[case, rows, 1]),
        "fullness": rounded(fullness) if subject.by_links else [],
        "circuits": {link: count for link, count in enumerate(circuits.tolist()) if count > 1},
    }


def _roles(subject: Subject) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Masks of its table of links: those that the run added, those of any coupling, and the
    networks' own. A link is both where a coupling adds a circuit to it."""
    keys, ours = packed(subject.link_table.ends), subject.numbered_links
    theirs, own = subject.before_figures.numbered_links, subject.system.own_links()
    is_new, in_run, in_former, is_own = (
        np.isin(keys, packed(links)) for links in (ours[~subject.is_kept], ours, theirs, own)
    )
    return is_new, in_run | in_former, is_own


def _land(view: Frame) -> list[list[int]] | None:
    """Each polygon as the steps from point to point, which are short to write."""
    if max(view.size) < CLOSEST:
        return None
    polygons = land(view.visible, max(view.size) / DETAIL)
    return [np.diff(polygon, axis=0, prepend=0).ravel().tolist() for polygon in polygons]


def _missing(subject: Subject, placed: np.ndarray, links: int) -> list[str]:
    """What the map leaves out: the nodes that are not `placed`, and so many `links` of theirs."""
    system, run = subject.system, subject.run
    *lacking, upstream = (int(part.sum()) for part in np.split(~placed, system.starts[1:]))
    counts = zip(lacking, run.names, strict=True)
    parts = [f"{counted(count, 'node')} of {name}" for count, name in counts if count]
    parts += ["the upstream ASes"] if upstream else []
    if not parts:
        return []
    limit = ", among them the bottleneck" if not placed[subject.limit].all() else ""
    lost = f"{joined_by_and(parts)}, with {counted(links, 'link')}"
    return [f"Not drawn for lack of coordinates: {lost}{limit}."]


def _step(most: float) -> float:
    """The widest round step between colours that still puts the `most` in the last."""
    rough = (most or 1) / (LEVELS - 1)
    unit = 10.0 ** math.floor(math.log10(rough))
    return unit * max(times for times in ROUND_STEPS if times == 1 or times * unit < rough)


def _legend(fullness: Fullness, is_uneven: bool) -> str:
    if not fullness.is_share:
        return fullness.link_axis
    return "Utilisation, " + ("fullest circuit" if is_uneven else "busier direction")


def _levels(step: float, as_shares: bool) -> list[str]:
    scale, unit = (100, "%") if as_shares else (1, "")
    limits = [f"{level * step * scale:,.12g}" for level in range(1, LEVELS)]
    between = [f"{low} to {high}{unit}" for low, high in pairwise(limits)]
    return [f"under {limits[0]}{unit}", *between, f"{limits[-1]}{unit} or more"]


def _degrees(values: np.ndarray) -> list[float | None]:
    return [None if math.isnan(value) else round(value, 6) for value in values.tolist()]
