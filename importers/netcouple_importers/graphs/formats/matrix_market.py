"""Matrix Market files.

SciPy reads the dense kind. It refuses many a published file of the sparse kind, for a banner with
one percent sign or for values that the banner does not announce, so those are read here.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.builder import check_count
from netcouple_importers.graphs.building.matrices import Entry, matrix_graph, numbers_from
from netcouple_importers.graphs.document import AS_EDGE_LIST, Document, Format, signature
from netcouple_importers.graphs.formats.arrays import nonzero_entries
from netcouple_importers.text.ids import natural
from netcouple_importers.wording import shown

_BANNER = r"\s*+%++[^\S\n]*MatrixMarket[^\S\n]+matrix[^\S\n]+(coordinate|array)[^\S\n]+(\w+)"
_SYMMETRY = r"[^\S\n]+([\w-]+)"


def _read(document: Document) -> nx.Graph:
    banner = re.match(f"{_BANNER}(?:{_SYMMETRY})?", document.text, re.I)
    lines = document.lines(("%", "#"))
    line, text = next(lines, (1, ""))
    if banner is None:
        raise document.source.error("does not start with Matrix Market's banner", 1)
    layout, field, symmetry = (word.lower() for word in banner.groups("general"))
    sizes = [size for size in map(natural, text.split()) if size is not None]
    if len(sizes) != len(text.split()) or len(sizes) != (2 if layout == "array" else 3):
        raise document.source.error(f"expected the matrix's size, but found {shown(text)}", line)
    rows, columns = (numbers_from(document, 1, size) for size in sizes[:2])
    if symmetry != "general" and len(rows) != len(columns):
        raise document.source.error("a symmetric matrix must be square", line)
    if layout == "array":
        entries = _dense(document, f"{field} {symmetry}", sizes, [text for _, text in lines])
    else:
        entries = _sparse(document, lines, sizes, 2 if field == "complex" else 1)
    two_sides = len(rows) != len(columns) or document.options.format == "biadjacency"
    return matrix_graph(
        document, rows, columns, entries, two_sides=two_sides, symmetric=symmetry != "general"
    )


def _sparse(
    document: Document, lines: Iterator[tuple[int, str]], sizes: list[int], parts: int
) -> Iterator[Entry]:
    count = zeros = 0
    for line, text in lines:
        words = text.replace(",", " ").split()
        try:
            row, column = int(words[0]) - 1, int(words[1]) - 1
            value = max(map(float, words[2 : 2 + parts]), key=abs, default=1.0)
        except (ValueError, IndexError):
            raise document.source.error(f"{shown(text)} is not an entry", line) from None
        if not (0 <= row < sizes[0] and 0 <= column < sizes[1]):
            cause = f"{shown(text)} is outside the matrix, whose rows and columns count from 1"
            raise document.source.error(cause, line)
        count += 1
        if value or document.options.format == "edges":
            yield row, column, value, line
        else:
            zeros += row != column
    check_count(document.source, "value", sizes[2], count)
    if zeros:
        condition = "entries that are listed as 0 are links too"
        document.offer(condition, replace(document.options, format="edges"))


def _dense(document: Document, kind: str, sizes: list[int], values: list[str]) -> Iterator[Entry]:
    from scipy.io import mmread

    if sizes[0] * sizes[1] > limits.VALUES:
        raise document.source.too_large(limits.VALUES, "cells")
    # SciPy fills a symmetric matrix that was cut off with zeros.
    half = sizes[0] * (sizes[0] + (-1 if "skew" in kind else 1)) // 2
    wanted = sizes[0] * sizes[1] if kind.endswith("general") else half
    if len(values) != wanted or not wanted:
        raise document.source.error(f"the matrix has {len(values):,} entries, not {wanted:,}")
    lines = [f"%%MatrixMarket matrix array {kind}", f"{sizes[0]} {sizes[1]}", *values, ""]
    try:
        matrix = mmread(io.BytesIO("\n".join(lines).encode()))
    except (ValueError, OverflowError, RuntimeError) as error:
        raise document.source.error(f"the matrix cannot be read ({shown(str(error))})") from None
    return nonzero_entries(document, matrix)


MATRIX_MARKET = Format(
    "mtx",
    "a Matrix Market matrix",
    signature(_BANNER + _SYMMETRY),
    _read,
    aliases=("matrixmarket", "mm"),
    ignores=("columns",),
    accepts=(*AS_EDGE_LIST, "matrix", "biadjacency"),
)
