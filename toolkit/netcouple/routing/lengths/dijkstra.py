"""Shortest routes to one destination, for the kernels that go through destinations one by one."""

from typing import NamedTuple

import numpy as np
from numba import int64, uint32

from netcouple.compiled.jit import subroutine
from netcouple.routing.circuits import Multigraph


class Heap(NamedTuple):
    """Nodes by their keys, least first. Its size is passed to and fro, to stay in a register."""

    keys: np.ndarray
    nodes: np.ndarray


@subroutine
def heap_for(graph: Multigraph) -> Heap:
    room = len(graph.neighbours) + len(graph.start)
    return Heap(np.empty(room), np.empty(room, np.uint32))


@subroutine
def push(heap: Heap, size: int, key: float, node: int) -> int:
    keys, nodes = heap
    at = uint32(size)
    while at > 0:
        above = uint32((at - 1) >> 1)
        if keys[above] <= key:
            break
        keys[at], nodes[at] = keys[above], nodes[above]
        at = above
    keys[at], nodes[at] = key, node
    return size + 1


@subroutine
def pop(heap: Heap, size: int) -> int:
    """Drop the first entry."""
    keys, nodes = heap
    last, at = uint32(size - 1), uint32(0)
    key, node = keys[last], nodes[last]
    while 2 * at + 1 < last:
        below = uint32(2 * at + 1)
        below = uint32(below + (keys[uint32(below + 1)] < keys[below]))
        if key <= keys[below]:
            break
        keys[at], nodes[at] = keys[below], nodes[below]
        at = below
    keys[at], nodes[at] = key, node
    return size - 1


@subroutine
def settle(
    graph: Multigraph, heap: Heap, size: int, distance: np.ndarray, order: np.ndarray
) -> int:
    """Dijkstra's method, backwards from the nodes in the `heap`. It shortens `distance`, and puts
    the nodes that it settles in `order`, nearest first. Returns how many they are."""
    start, neighbours, lengths, twins, _ = graph
    settled = int64(0)
    while size:
        far, node = heap.keys[0], heap.nodes[0]
        size = pop(heap, size)
        if far > distance[node]:
            continue
        order[settled] = node
        settled += 1
        for arc in range(start[node], start[node + 1]):
            other, through = neighbours[arc], far + lengths[twins[arc]]
            if through < distance[other]:
                distance[other] = through
                size = push(heap, size, through, other)
    return settled


@subroutine
def distances_to(
    graph: Multigraph, destination: int, heap: Heap, distance: np.ndarray, order: np.ndarray
) -> int:
    """As `settle`, for all the nodes that can reach the `destination`."""
    for node in range(len(distance)):
        distance[node] = np.inf
    distance[destination] = 0.0
    return settle(graph, heap, push(heap, int64(0), 0.0, uint32(destination)), distance, order)
