"""A first-in, first-out queue for each node, and the step that moves packets between them.

A packet is one word: the step of its birth << 32 | its destination. A queue is a chain of blocks
from a pool of fixed size. A packet with more ahead of it than its node can forward before the
run ends will never move, so it is counted and takes no room.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint32, uint64

from netcouple.compiled.jit import kernel
from netcouple.routing.forwarding import ForwardingTable

BLOCK = 32  # packets
BATCH = 1024  # packets
SPARE_BLOCKS = 3  # for each node: what part-filled blocks can take in one step
PACKET_BYTES = 8 + 4 / BLOCK


class Queues(NamedTuple):
    """Node v holds joined[v] - forwarded[v] packets."""

    capacity: np.ndarray  # (N,) packets a step
    joined: np.ndarray  # (N,) packets that have entered the queue, its own among them
    forwarded: np.ndarray  # (N,)
    reach: np.ndarray  # (N,) `forwarded` cannot pass this before the run ends
    head: np.ndarray  # (N,) the place in `pool` of the first packet
    tail: np.ndarray  # (N,) the place after the last
    due: np.ndarray  # (N,) packets to forward in this step
    pool: np.ndarray  # (blocks * BLOCK,)
    following: np.ndarray  # (blocks,) the next block of the same queue
    free: np.ndarray  # (blocks,) a stack of unused blocks, `counts[FREE]` high
    counts: np.ndarray  # see below
    random: np.ndarray  # (1,) the state of the generator that chooses at forks
    leaving: np.ndarray  # (BATCH + BLOCK,) packets on their way to the next queue
    hops: np.ndarray  # (BATCH + BLOCK,) where each of them goes
    end: int  # steps in the run

    @classmethod
    def empty(cls, capacity: np.ndarray, packets: int, end: int, seed: int) -> "Queues":
        """With room for `packets` at once."""
        nodes = len(capacity)
        blocks = blocks_for(nodes, packets)
        head = np.arange(nodes, dtype=np.uint64) * np.uint64(BLOCK)
        return cls(
            capacity=capacity,
            joined=np.zeros(nodes, np.int64),
            forwarded=np.zeros(nodes, np.int64),
            reach=(capacity * end).astype(np.int64),
            head=head,
            tail=head.copy(),
            due=np.zeros(nodes, np.int64),
            pool=np.empty(blocks * BLOCK, np.uint64),
            following=np.empty(blocks, np.uint32),
            free=np.arange(blocks - 1, -1, -1, dtype=np.uint32),
            counts=np.array([blocks - nodes, 0, 0, 0], np.int64),
            random=np.array([seed], np.uint64),
            leaving=np.empty(BATCH + BLOCK, np.uint64),
            hops=np.empty(BATCH + BLOCK, np.uint32),
            end=end,
        )


FREE, STEP, DELIVERED, DELAY = range(4)  # DELAY is the sum over the packets delivered


def blocks_for(nodes: int, packets: int) -> int:
    return packets // BLOCK + 1 + (2 + SPARE_BLOCKS) * nodes


@kernel
def has_room(queues: Queues, packets: int) -> bool:
    """Whether the pool is sure to last through a step with so many new packets."""
    return queues.counts[FREE] >= packets // BLOCK + SPARE_BLOCKS * len(queues.capacity)


@kernel
def _join(queues: Queues, nodes: np.ndarray, packets: np.ndarray) -> None:
    """Each packet joins the back of its node's queue. A tail always has a block to write in."""
    joined, reach, tail, pool = queues.joined, queues.reach, queues.tail, queues.pool
    for index in range(len(nodes)):
        node = nodes[index]
        place, position, last = tail[node], joined[node] + 1, reach[node]
        joined[node] = position
        if position <= last:
            pool[place], tail[node] = packets[index], place + uint64(1)
            if place % uint64(BLOCK) == BLOCK - 1:
                queues.counts[FREE] -= 1
                block = queues.free[uint64(queues.counts[FREE])]
                queues.following[place // uint64(BLOCK)] = block
                tail[node] = uint64(block) * uint64(BLOCK)


@kernel
def inject(queues: Queues, sources: np.ndarray, destinations: np.ndarray) -> None:
    """New packets join their sources' queues."""
    birth, packets = uint64(queues.counts[STEP]) << uint64(32), queues.leaving
    for first in range(0, len(sources), BATCH):
        part = destinations[first : first + BATCH]
        for index in range(len(part)):
            packets[index] = birth | uint64(part[index])
        _join(queues, sources[first : first + BATCH], packets)


@kernel
def _allot(queues: Queues) -> None:
    """Fix what each node forwards before anything moves, so no packet makes two hops in a step.

    By step t a node has been allowed floor(R t) packets. What it does not use is lost.
    """
    capacity, joined, forwarded, due = queues.capacity, queues.joined, queues.forwarded, queues.due
    step, end, reach = queues.counts[STEP], queues.end, queues.reach
    for node in range(len(capacity)):
        due[node] = waiting = joined[node] - forwarded[node]
        if waiting:
            allowed = int64(capacity[node] * (step + 1))
            due[node] = min(waiting, allowed - int64(capacity[node] * step))
            forwarded[node] += due[node]
            reach[node] = forwarded[node] + int64(capacity[node] * end) - allowed


@kernel
def _choose(forks: np.ndarray, random: np.ndarray, hops: np.ndarray, count: int) -> None:
    """Replace each fork in `hops` by a node drawn from it."""
    state = random[0]
    for index in range(count):
        state = state * uint64(6364136223846793005) + uint64(1442695040888963407)
        draw, choice = state >> uint64(32) << uint64(32), uint64(hops[index])
        # Most forks are short, and sums cost less than branches that cannot be predicted.
        choice += uint64(forks[choice] < draw)
        choice += uint64(forks[choice] < draw)
        while forks[choice] < draw:
            choice += uint64(1)
        hops[index] = uint32(forks[choice])
    random[0] = state


@kernel
def _hand_over(queues: Queues, routes: ForwardingTable, count: int) -> None:
    """Move the first `count` packets of `leaving` to the nodes in `hops`."""
    counts, leaving, hops = queues.counts, queues.leaving, queues.hops
    if len(routes.forks):
        _choose(routes.forks, queues.random, hops, count)
    onward, births = uint64(0), 0
    for index in range(count):
        packet, hop = leaving[index], hops[index]
        leaving[onward], hops[onward] = packet, hop
        arrived = int64(hop == uint32(packet))
        births += arrived * int64(packet >> uint64(32))
        onward += uint64(1 - arrived)
    delivered = int64(count) - int64(onward)
    counts[DELIVERED] += delivered
    counts[DELAY] += delivered * (counts[STEP] + 1) - births
    _join(queues, hops[:onward], leaving)


@kernel
def forward(queues: Queues, routes: ForwardingTable) -> None:
    """One step. Nodes take turns in the order of their numbers.

    Packets move in batches, a stage at a time, so that their look-ups overlap in memory.
    """
    _allot(queues)
    head, due, pool, counts = queues.head, queues.due, queues.pool, queues.counts
    table, leaving, hops, count = routes.table, queues.leaving, queues.hops, uint64(0)
    for node in range(len(due)):
        left = uint64(due[node])
        while left:
            front, row = head[node], routes.row[node]
            taken = min(left, uint64(BLOCK) - front % uint64(BLOCK))
            for index in range(taken):
                packet = leaving[count + index] = pool[front + index]
                hops[count + index] = table[row, uint32(packet)]
            count, left, head[node] = count + taken, left - taken, front + taken
            if head[node] % uint64(BLOCK) == 0:
                queues.free[uint64(counts[FREE])] = spent = front // uint64(BLOCK)
                counts[FREE] += 1
                head[node] = uint64(queues.following[spent]) * uint64(BLOCK)
            if count >= BATCH:
                _hand_over(queues, routes, count)
                count = uint64(0)
    _hand_over(queues, routes, count)
    counts[STEP] += 1


@kernel
def advance(
    queues: Queues,
    routes: ForwardingTable,
    born: np.ndarray,
    sources: np.ndarray,
    destinations: np.ndarray,
) -> int:
    """Step k injects the packets from born[k] up to born[k + 1], then forwards.

    Returns the steps made, which are fewer if the pool is nearly full.
    """
    for step in range(len(born) - 1):
        first, last = born[step], born[step + 1]
        if not has_room(queues, last - first):
            return step
        inject(queues, sources[first:last], destinations[first:last])
        forward(queues, routes)
    return len(born) - 1
