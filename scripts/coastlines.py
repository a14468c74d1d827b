"""Make the report's coastlines from Natural Earth's land, as world-atlas ships it in TopoJSON.

    npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
    python scripts/coastlines.py package/land-10m.json toolkit/netcouple/report/data/land.npz

The README beside land.npz describes its arrays.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from netcouple.report.coastlines import FINEST, GRID


def rings(topology: dict[str, Any]) -> Iterator[np.ndarray]:
    """Each shore as closed rows of longitude and latitude, with no jump at the date line."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    (land,) = topology["objects"]["land"]["geometries"]
    for polygon in land["arcs"]:
        for ring in polygon:
            points = np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring])
            points[:, 0] = np.unwrap(points[:, 0], period=360)
            first, last = points[[0, -1], 0]
            if abs(last - first) > 180:  # Antarctica circles the pole, so close it there
                points = np.vstack([points, [(last, -90), (first, -90), points[0]]])
            yield points


def tolerances(ring: np.ndarray) -> np.ndarray:
    """For each point, the largest tolerance at which Douglas and Peucker's method keeps it."""
    points, kept_until = ring @ [1, 1j], np.zeros(len(ring))
    spans = [(0, len(ring) - 1, np.inf)]
    while spans:
        first, last, ceiling = spans.pop()
        if last - first < 2:
            continue
        chord, between = points[last] - points[first], points[first + 1 : last] - points[first]
        along = np.clip((between / chord).real, 0, 1) if chord else 0
        errors = np.abs(between - along * chord)
        split, error = first + 1 + errors.argmax(), min(errors.max(), ceiling)
        if error >= FINEST:
            kept_until[split] = error
            spans += [(first, split, error), (split, last, error)]
    kept_until[0] = kept_until.max()
    return kept_until


def main(source: str, target: str) -> None:
    shores, levels = [], []
    for ring in rings(json.loads(Path(source).read_text())):
        kept_until = tolerances(ring)
        if np.count_nonzero(kept := kept_until > 0) >= 3:
            shores.append(np.rint(ring[kept] / GRID))
            levels.append(np.log2(kept_until[kept] / FINEST))
    np.savez_compressed(
        target,
        steps=np.diff(np.vstack(shores), axis=0, prepend=0).T.astype(np.int32, order="C"),
        levels=np.concatenate(levels).astype(np.uint8),
        sizes=np.array([len(shore) for shore in shores], np.int32),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
