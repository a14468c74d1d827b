"""Links' loads under `single` routing and even traffic, counted on the folded graph."""

import numpy as np

from netcouple.compiled.jit import kernel
from netcouple.routing.graph import Folded, Graph, arcs_of, packed, tails_of
from netcouple.routing.shortest.single import Trees


@kernel
def add_tree_arcs(
    core: Graph, weights: np.ndarray, trees: Trees, lanes: int, sent: np.ndarray, loads: np.ndarray
) -> None:
    """Add to the `loads` of the core's arcs what the first `lanes` of `trees` put on them.

    `weights` counts the sources at each node. `sent` is scratch space: zeros, one for each node.
    """
    start, neighbours = core
    next_hop, passing = trees.next_hop, trees.passing
    for node in range(len(start) - 1):
        for lane in range(lanes):
            sent[next_hop[node, lane]] += passing[node, lane] + weights[node]
        sent[node] = 0  # a root is its own next hop
        for arc in range(start[node], start[node + 1]):
            loads[arc] += sent[neighbours[arc]]
            sent[neighbours[arc]] = 0


def unfolded_arc_loads(
    graph: Graph, folded: Folded, in_core: np.ndarray, sources: np.ndarray, destinations: np.ndarray
) -> np.ndarray:
    """The load of each arc of `graph`, given those of the arcs `in_core` of `folded`.

    A link of a hanging tree carries all traffic between the branch below it and the rest.
    `sources` holds 0 or 1 for each node, and `destinations` lists nodes.
    """
    sending = sources.tolist()
    receiving = np.bincount(destinations, minlength=len(sources)).tolist()
    fringe, anchors = folded.fringe, folded.anchor[folded.fringe]
    for node, above in zip(fringe.tolist(), anchors.tolist(), strict=True):
        sending[above] += sending[node]
        receiving[above] += receiving[node]
    sent, received = np.array(sending, float)[fringe], np.array(receiving, float)[fringe]
    upward, downward = sent * (len(destinations) - received), (sources.sum() - sent) * received

    tails = np.concatenate([folded.original[tails_of(folded.core)], fringe, anchors])
    heads = np.concatenate([folded.original[folded.core.neighbours], anchors, fringe])
    counted = np.argsort(packed(np.column_stack([tails, heads])))
    wanted = np.argsort(packed(arcs_of(graph)))
    loads = np.empty(len(wanted))
    loads[wanted] = np.concatenate([in_core, upward, downward])[counted]
    return loads
