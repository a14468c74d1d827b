"""NumPy's npy and npz, and SciPy's sparse npz. Arrays of objects are pickles, and never loaded."""

import io
import math
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat
from typing import Any

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.matrices import Entry, matrix_graph, numbers_from
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.text.source import Source
from netcouple_importers.wording import listed, shown


def _read(document: Document) -> nx.Graph:
    source, options = document.source, document.options
    if not document.holds_arrays:
        raise source.error("is not an npy or npz file")
    try:
        with warnings.catch_warnings(action="ignore"):
            matrix = (
                _sparse(source) if source.data.startswith(b"PK") else _dense(source, source.data)
            )
    except (ImporterError, MemoryError):
        raise
    except Exception as error:  # NumPy and SciPy raise many kinds for a damaged file
        raise source.error(f"the array is truncated or damaged ({shown(str(error))})") from None
    if len(matrix.shape) != 2:
        raise source.error(f"holds an array of shape {matrix.shape}, not a matrix")
    pairs = _pairs(matrix)
    square = matrix.shape[0] == matrix.shape[1]
    if options.format == "edges" and pairs is None:
        raise source.error("holds no list of links: 2 or 3 columns, or 2 rows, of ids")
    if pairs is not None and options.format in (None, "numpy", "edges"):
        is_matrix = _is_numeric(matrix) and (
            (matrix.size > 4 and matrix.max() <= 1) or (square and not matrix.diagonal().any())
        )
        if options.format == "edges" or not is_matrix:
            if options.format != "edges":
                other = "matrix" if square else "biadjacency"
                document.offer("it is a matrix", replace(options, format=other))
            return _edge_list(document, pairs, _rows(matrix)[:, 2:])
        if matrix.max() > 1:
            document.offer("it lists links", replace(options, format="edges"))
    if not _is_numeric(matrix):
        raise source.error(f"holds values of type {shown(str(matrix.dtype))}, not numbers")
    if options.format == "matrix" and not square:
        raise source.error(f"the matrix has the shape {matrix.shape}, so it is not square")
    rows, columns = (numbers_from(document, 0, size) for size in matrix.shape)
    two_sides = not square or options.format == "biadjacency"
    return matrix_graph(
        document, rows, columns, nonzero_entries(document, matrix), two_sides=two_sides
    )


def nonzero_entries(document: Document, matrix: Any) -> Iterator[Entry]:
    """The entries of `matrix`, a dense or sparse array from `document`, that are not zero."""
    import numpy as np
    from scipy import sparse

    if (matrix.nnz if sparse.issparse(matrix) else np.count_nonzero(matrix)) > 2 * limits.LINKS:
        raise document.source.too_large(limits.LINKS, "links")
    real = abs(matrix) if matrix.dtype.kind == "c" else matrix
    rows, columns, values = sparse.find(real.astype(float))
    return zip(rows.tolist(), columns.tolist(), values.tolist(), repeat(None))


def _dense(source: Source, data: bytes) -> Any:
    import numpy as np

    # NumPy sets aside what the header asks for, before it reads.
    file, formats = io.BytesIO(data), np.lib.format
    is_first = formats.read_magic(file) == (1, 0)
    shape, _, dtype = (
        formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0
    )(file)
    if dtype.hasobject:
        raise source.error(
            "holds Python objects as a pickle, which is never loaded, as it can run code; "
            "save a sparse matrix with scipy.sparse.save_npz, and a dense one as numbers"
        )
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
        raise source.error("the array is truncated")
    return np.load(io.BytesIO(data), allow_pickle=False)


def _sparse(source: Source) -> Any:
    from scipy import sparse

    assert source.archive
    arrays = {path: _dense(source, source.archive.read(path)) for path in source.archive.sizes}
    if not {"format.npy", "shape.npy", "data.npy"} <= arrays.keys():
        names = listed(path.removesuffix(".npy") for path in arrays)
        raise source.error(f"holds several arrays ({names}); save the network's with numpy.save")
    if arrays["shape.npy"].max() > limits.NODES:
        raise source.too_large(limits.NODES, "nodes")
    matrix = sparse.load_npz(io.BytesIO(source.data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy's compiled code trusts the indices
    return matrix


def _is_numeric(matrix: Any) -> bool:
    return matrix.dtype.kind in "biufc"


def _rows(links: Any) -> Any:
    """PyTorch Geometric keeps a link in each column."""
    return links.T if links.shape[0] == 2 and links.shape[1] > 2 else links


def _pairs(matrix: Any) -> Any:
    """The two columns of ends, if `matrix` has the shape and the values of an edge list."""
    if hasattr(matrix, "nnz") or matrix.dtype.kind not in "iufU" or not matrix.size:
        return None
    matrix = _rows(matrix)
    if matrix.shape[1] not in (2, 3):
        return None
    ends = matrix[:, :2]
    if ends.dtype.kind != "f":
        return ends
    return ends.astype(int) if ((abs(ends) < 2**53) & (ends == ends.round())).all() else None


def _edge_list(document: Document, pairs: Any, weights: Any) -> nx.Graph:
    if len(pairs) > limits.LINKS:
        raise document.source.too_large(limits.LINKS, "links")
    document.details.append("a list of links")
    builder = Builder(document.source)
    for first, second in pairs.tolist():
        builder.link(str(first), str(second))
    if weights.size:
        builder.link_values.columns["weight"] = dict(enumerate(weights[:, 0].tolist()))
    return builder.build()


NUMPY = Format(
    "numpy",
    "a NumPy or SciPy array",
    lambda document: Verdict.CERTAIN if document.holds_arrays else Verdict.NO,
    _read,
    aliases=("npy", "npz"),
    accepts=("edges", "matrix", "biadjacency"),
)
