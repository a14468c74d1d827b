"""A first-in, first-out queue for each node, and the step that moves packets between them.

A packet is one word: the step of its birth << 32 | its destination. A queue is a chain of blocks
from a pool of fixed size. A packet with more ahead of it than its node can forward before the
run ends will never move, so it is counted and takes no room.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint32, uint64

from netcouple.jit import kernel
from netcouple.traffic.routes import CERTAIN, Routes

BLOCK = 32  # packets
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
def _extend(following: np.ndarray, free: np.ndarray, counts: np.ndarray, place: int) -> int:
    """Chain a block to the one that `place` fills. Returns the new block's first place."""
    counts[FREE] -= 1
    block = following[place // uint64(BLOCK)] = free[uint64(counts[FREE])]
    return uint64(block) * uint64(BLOCK)


@kernel
def inject(queues: Queues, sources: np.ndarray, destinations: np.ndarray) -> None:
    """New packets join the back of their sources' queues."""
    _, joined, _, reach, _, tail, _, pool, following, free, counts, _, _ = queues
    birth = uint64(counts[STEP]) << uint64(32)
    for index in range(len(sources)):
        node = sources[index]
        joined[node] += 1
        if joined[node] <= reach[node]:
            place = tail[node]
            pool[place], tail[node] = birth | uint64(destinations[index]), place + uint64(1)
            if tail[node] % uint64(BLOCK) == 0:
                tail[node] = _extend(following, free, counts, place)


@kernel
def _allot(queues: Queues) -> None:
    """Fix what each node forwards before anything moves, so no packet makes two hops in a step.

    By step t a node has been allowed floor(R t) packets. What it does not use is lost.
    """
    capacity, joined, forwarded, reach, _, _, due, _, _, _, counts, _, end = queues
    step = counts[STEP]
    for node in range(len(capacity)):
        due[node] = waiting = joined[node] - forwarded[node]
        if waiting:
            allowed = int64(capacity[node] * (step + 1))
            due[node] = min(waiting, allowed - int64(capacity[node] * step))
            forwarded[node] += due[node]
            reach[node] = forwarded[node] + int64(capacity[node] * end) - allowed


@kernel
def forward(queues: Queues, routes: Routes) -> None:
    """One step. Nodes take turns in the order of their numbers."""
    _allot(queues)
    _, joined, _, reach, head, tail, due, pool, following, free, counts, random, _ = queues
    table, rows, forks, _, _ = routes
    state, delivered, births = random[0], 0, 0
    for node in range(len(due)):
        if not due[node]:
            continue
        front, row = head[node], rows[node]
        for _ in range(due[node]):
            packet = pool[front]
            front += uint64(1)
            if front % uint64(BLOCK) == 0:
                spent = front // uint64(BLOCK) - uint64(1)
                front = uint64(following[spent]) * uint64(BLOCK)
                free[uint64(counts[FREE])] = spent
                counts[FREE] += 1

            destination = uint32(packet)
            hop = uint64(table[row, destination])
            # From here on, sums stand in for branches that the processor could not predict.
            if len(forks):
                state = state * uint64(6364136223846793005) + uint64(1442695040888963407)
                draw = state >> uint64(32) << uint64(32)
                hop += uint64(forks[hop] < draw)
                hop += uint64(forks[hop] < draw)
                while forks[hop] < draw:
                    hop += uint64(1)
                hop = forks[hop] & uint64(CERTAIN)
            arrived = int64(hop == destination)
            delivered += arrived
            births += arrived * int64(packet >> uint64(32))
            joined[hop] += 1 - arrived
            stored = uint64(1 - arrived) & uint64(joined[hop] <= reach[hop])
            place = tail[hop]
            pool[place], tail[hop] = packet, place + stored
            if place % uint64(BLOCK) + stored == uint64(BLOCK):
                tail[hop] = _extend(following, free, counts, place)
        head[node] = front
    random[0] = state
    counts[STEP] += 1
    counts[DELIVERED] += delivered
    counts[DELAY] += delivered * counts[STEP] - births


@kernel
def advance(
    queues: Queues, routes: Routes, born: np.ndarray, sources: np.ndarray, destinations: np.ndarray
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
