"""Loads under `single` routing, for 64 destinations at a time."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing import vectors as vec
from netcouple.routing.graph import Folded, Graph
from netcouple.routing.shortest.levels import Levels, spread
from netcouple.routing.ties import LANES, PREFIX_BITS, fill_prefixes, tie_rank

ONE_HOP = 1 << PREFIX_BITS


def node_type(nodes: int) -> type[np.unsignedinteger]:
    """The narrowest type that holds a node's number, and a count of nodes."""
    return np.uint16 if nodes < 2**16 else np.uint32


def aligned_table(nodes: int, dtype: type[np.number]) -> np.ndarray:
    """A (nodes, 64) table whose rows begin on cache lines."""
    raw = np.zeros((nodes + 1) * LANES, dtype)
    skip = -raw.ctypes.data % 64 // raw.itemsize
    return raw[skip : skip + nodes * LANES].reshape(nodes, LANES)


class Trees(NamedTuple):
    """The routing trees of 64 destinations. The first three tables are (nodes, 64)."""

    key: np.ndarray  # uint16: distance modulo 4, then the leading bits of the tie rank
    next_hop: np.ndarray
    passing: np.ndarray  # sources whose route comes to the node from another
    inner: np.ndarray  # (nodes,) uint64: the lanes in which the node may have children

    @classmethod
    def for_nodes(cls, nodes: int) -> "Trees":
        dtype = node_type(nodes)
        tables = (aligned_table(nodes, kind) for kind in (np.uint16, dtype, dtype))
        key, next_hop, passing = tables
        return cls(key, next_hop, passing, np.empty(nodes, np.uint64))


@kernel
def choose_next_hops(
    graph: Graph,
    original: np.ndarray,
    destinations: np.ndarray,
    tie_seed: int,
    prefixes: np.ndarray,
    levels: Levels,
    trees: Trees,
) -> None:
    """Fill `trees.next_hop`: a vector minimum of the neighbours' keys.

    `prefixes` is indexed by `original` numbers, as the ranks are. Where the two lowest keys are
    equal, the whole ranks decide. A root, and any node in an unused lane, is its own next hop.
    """
    start, neighbours = graph
    key, next_hop, residue = trees.key, trees.next_hop, levels.residue
    nodes = len(start) - 1
    one_hop, two_hops = vec.repeat(ONE_HOP, key), vec.repeat(2 * ONE_HOP, key)
    for node in range(nodes):
        vec.prefetch(prefixes, original[min(node + 6, nodes - 1)])
        odd, upper = residue[1, node] | residue[3, node], residue[2, node] | residue[3, node]
        for lane in range(0, LANES, vec.WIDTH):
            distance = vec.add(
                vec.where_set(odd >> uint64(lane), one_hop),
                vec.where_set(upper >> uint64(lane), two_hops),
            )
            vec.store(key, node, lane, vec.add(distance, vec.load(prefixes, original[node], lane)))

    used = ~uint64(0) >> uint64(LANES - len(destinations))
    for node in range(nodes):
        undecided = uint64(0)
        for lane in range(0, LANES, vec.WIDTH):
            # 1 - distance, modulo 4: added to the neighbours' keys, the nearer ones come lowest.
            shift = vec.subtract(vec.repeat(2 * ONE_HOP - 1, key), vec.load(key, node, lane))
            shift = vec.both(shift, vec.repeat(3 * ONE_HOP, key))
            best = second = vec.repeat(0xFFFF, key)
            choice = vec.repeat(0, next_hop)
            for arc in range(start[node], start[node + 1]):
                other = neighbours[arc]
                offer = vec.add(vec.load(key, other, lane), shift)
                second = vec.minimum(second, vec.maximum(best, offer))
                best = vec.minimum(best, offer)
                choice = vec.where_equal(best, offer, vec.repeat(other, next_hop), choice)
            vec.store(next_hop, node, lane, choice)
            undecided |= vec.equal_bits(best, second) << uint64(lane)
        undecided &= used
        while undecided:
            tied = vec.lowest_bit(undecided)
            undecided &= undecided - uint64(1)
            lowest, shared = ~uint64(0), key[next_hop[node, tied], tied]
            for arc in range(start[node], start[node + 1]):
                other = neighbours[arc]
                if key[other, tied] == shared:
                    rank = tie_rank(tie_seed, destinations[tied], original[other])
                    if rank <= lowest:
                        lowest, next_hop[node, tied] = rank, other
        for lane in range(len(destinations), LANES):
            next_hop[node, lane] = node
    for entry in range(levels.first[1]):
        root, lanes = levels.node[entry], levels.lanes[entry]
        while lanes:
            next_hop[root, vec.lowest_bit(lanes)] = root
            lanes &= lanes - uint64(1)


@subroutine
def _count_children(graph: Graph, weights: np.ndarray, trees: Trees) -> None:
    """Set `passing` to the sources at the neighbours whose next hop a node is."""
    start, neighbours = graph
    next_hop, passing = trees.next_hop, trees.passing
    nothing = vec.repeat(0, passing)
    all_send = ~uint64(0)  # only then does a count of zero show a leaf
    for weight in weights:
        all_send *= uint64(weight > 0)
    for node in range(len(start) - 1):
        itself, leaves = vec.repeat(node, passing), uint64(0)
        for lane in range(0, LANES, vec.WIDTH):
            total = nothing
            for arc in range(start[node], start[node + 1]):
                other = neighbours[arc]
                sources = vec.repeat(weights[other], passing)
                sent = vec.where_equal(vec.load(next_hop, other, lane), itself, sources, nothing)
                total = vec.add(total, sent)
            vec.store(passing, node, lane, total)
            leaves |= vec.equal_bits(total, nothing) << uint64(lane)
        trees.inner[node] = ~(leaves & all_send)


@subroutine
def _pass_on(levels: Levels, depth: int, trees: Trees) -> None:
    """Add what passes a node to its next hop, farthest level first, short of the root.

    Most nodes are leaves of a routing tree, and `_count_children` has dealt with those. They are
    dropped from `levels`.
    """
    next_cells, cells = trees.next_hop.reshape(-1), trees.passing.reshape(-1)
    entry_node, entry_lanes, inner, width = levels.node, levels.lanes, trees.inner, uint64(LANES)
    for level in range(depth - 2, 1, -1):
        begin = stop = uint64(levels.first[level])
        for entry in range(begin, uint64(levels.first[level + 1])):
            node = entry_node[entry]
            lanes = entry_lanes[entry] & inner[node]
            entry_node[stop], entry_lanes[stop] = node, lanes
            stop += uint64(lanes != 0)
        for entry in range(begin, stop):
            node, lanes = entry_node[entry], entry_lanes[entry]
            while lanes:
                one = vec.lowest_bit(lanes)
                lanes &= lanes - uint64(1)
                cell = uint64(node) * width + one
                cells[uint64(next_cells[cell]) * width + one] += cells[cell]


@kernel
def add_single_loads(
    folded: Folded,
    weights: np.ndarray,
    destinations: np.ndarray,
    tie_seed: int,
    prefixes: np.ndarray,
    hashed_ahead: bool,
    levels: Levels,
    trees: Trees,
    loads: np.ndarray,
) -> None:
    """Add to `loads` the routes to `destinations` that cross a core node from link to link.

    `weights` counts the sources at each core node. `prefixes` is (blocks, nodes, 64) if
    `hashed_ahead`, and otherwise one block of scratch space.
    """
    core, original, passing = folded.core, folded.original, trees.passing
    roots = np.empty(LANES, np.uint32)
    for block in range((len(destinations) + LANES - 1) // LANES):
        targets = destinations[block * LANES : (block + 1) * LANES]
        for lane in range(len(targets)):
            roots[lane] = folded.root[targets[lane]]
        depth = spread(core, roots[: len(targets)], levels)
        if hashed_ahead:
            block_prefixes = prefixes[block]
        else:
            block_prefixes = prefixes[0]
            fill_prefixes(tie_seed, targets, original, block_prefixes)
        choose_next_hops(core, original, targets, tie_seed, block_prefixes, levels, trees)
        _count_children(core, weights, trees)
        _pass_on(levels, depth, trees)
        for lane in range(len(targets)):
            passing[roots[lane], lane] = 0
        for node in range(len(original)):
            loads[original[node]] += vec.row_sum(passing, node)
