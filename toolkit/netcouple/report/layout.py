"""Places for the nodes of one network: distances first, then springs and repulsion on a grid.

A round costs time in proportion to the links, so tens of thousands of nodes take seconds.
"""

import numpy as np
from scipy import fft, sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

PIVOTS = 24
ROUNDS = 120
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def place(links: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Points x + iy in the unit disc, with circles of `radii` kept apart where there is room.

    `links` are rows of two node numbers. The network need not be connected.
    """
    count = len(radii)
    if count < 3:
        return np.array([0j] if count == 1 else [-0.5j, 0.5j])
    graph = _connected(links, count)
    rng = np.random.default_rng(0)
    jitter = rng.normal(size=count) + 1j * rng.normal(size=count)
    points = _fitted(_by_distances(graph)) + 0.02 * jitter
    points = _separated(_relaxed(graph, points), radii)
    return points / np.abs(points).max()


def spiral(count: int) -> np.ndarray:
    """`count` points that fill the unit disc evenly from the centre out, as a sunflower's seeds."""
    order = np.arange(count)
    return np.sqrt(order / max(count, 1)) * np.exp(1j * GOLDEN_ANGLE * order)


def _adjacency(links: np.ndarray, count: int) -> sparse.csr_array:
    arcs = np.vstack([links, links[:, ::-1]]).astype(np.int32)
    return sparse.csr_array((np.ones(len(arcs)), (arcs[:, 0], arcs[:, 1])), shape=(count, count))


def _connected(links: np.ndarray, count: int) -> sparse.csr_array:
    """Each smaller component is tied to the fringe of the largest, or it would drift away."""
    graph = _adjacency(links, count)
    _, component = csgraph.connected_components(graph, directed=False)
    largest = np.bincount(component).argmax()
    members = np.flatnonzero(component == largest)
    fringe = members[np.argsort(np.diff(graph.indptr)[members], kind="stable")]
    others = np.delete(np.unique(component, return_index=True)[1], largest)
    ties = np.column_stack([others, np.resize(fringe, len(others))])
    return _adjacency(np.vstack([links, ties]), count)


def _fitted(points: np.ndarray) -> np.ndarray:
    points = points - points.mean()
    return points / max(np.abs(points).max(), 1e-12)


def _by_distances(graph: sparse.csr_array) -> np.ndarray:
    """Classical scaling of the hops to a few far-apart pivots."""
    rows = [csgraph.dijkstra(graph, indices=np.diff(graph.indptr).argmax())]
    while len(rows) < min(PIVOTS, graph.shape[0]):
        rows.append(csgraph.dijkstra(graph, indices=np.min(rows, axis=0).argmax()))
    squares = np.array(rows, float) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, axes = np.linalg.eigh(squares @ squares.T)
    return axes[:, -1] @ squares + 1j * (axes[:, -2] @ squares)


def _relaxed(graph: sparse.csr_array, points: np.ndarray) -> np.ndarray:
    """Links pull in proportion to their length; nodes push apart as charges in a plane do."""
    count, degrees = len(points), np.diff(graph.indptr)
    cells = 24 if count < 30 else 64 if count < 2000 else 192
    offsets = fft.fftfreq(2 * cells, 1 / (2 * cells))
    apart = offsets[:, None] + 1j * offsets[None, :]
    push_of_one = fft.fft2((apart / (np.abs(apart) ** 2 + 0.3)).astype(np.complex64))
    charge = (degrees + 1) / (degrees + 1).sum()
    for heat in np.geomspace(0.1, 0.004, ROUNDS):
        points = _fitted(points)
        corners, weights = _corners(points, cells)
        density = np.bincount(corners.ravel(), (weights * charge).ravel(), 4 * cells**2)
        spectrum = fft.fft2(density.reshape(2 * cells, -1).astype(np.float32))
        push = (fft.ifft2(spectrum * push_of_one).ravel()[corners] * weights).sum(axis=0) * charge
        pull = graph @ points - degrees * points
        # Scaled so that the two forces neither swell nor shrink the drawing as a whole.
        push *= -np.vdot(points, pull).real / np.vdot(points, push).real
        move = 0.5 * (pull + push) / degrees
        points = points + move * np.minimum(1, heat / (np.abs(move) + 1e-12))

    # Even out the density, so that a few long chains do not squeeze the rest into the middle.
    points = _fitted(points)
    distance = np.abs(points) + 1e-12
    even = np.sqrt((distance.argsort().argsort() + 0.5) / count)
    squeezed = np.tanh(distance / np.quantile(distance, 0.9))
    return points / distance * (0.5 * squeezed + 0.5 * even)


def _corners(points: np.ndarray, cells: int) -> tuple[np.ndarray, np.ndarray]:
    """The four cells round each point on a grid padded to twice its side, and their shares."""
    on_grid = (points + 1 + 1j) * (cells - 2) / 2
    (across, row), (down, column) = np.modf(on_grid.real), np.modf(on_grid.imag)
    first = (row * 2 * cells + column).astype(np.intp)
    corners = first + np.array([[0], [1], [2 * cells], [2 * cells + 1]])
    shares = [side * end for side in (1 - across, across) for end in (1 - down, down)]
    return corners, np.array(shares)


def _separated(points: np.ndarray, radii: np.ndarray) -> np.ndarray:
    room = radii + 0.3 / np.sqrt(len(points))
    for _ in range(40 if len(points) < 5000 else 12):
        places = np.column_stack([points.real, points.imag])
        near = KDTree(places).query(places, min(len(points), 7))[1]
        large = np.argsort(-radii)[:12]  # these overlap more nodes than their nearest few
        others = np.hstack([near[:, 1:], np.broadcast_to(large, (len(points), len(large)))])
        away = points[:, None] - points[others]
        distance = np.abs(away) + 1e-12
        overlap = np.maximum(room[:, None] + room[others] - distance, 0)
        yielding = room[others] ** 2 / (room[:, None] ** 2 + room[others] ** 2)
        points = points + 0.7 * (away / distance * overlap * yielding).sum(axis=1)
    return points
