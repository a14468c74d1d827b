"""A forecast of what each of many links at one node would do, for less than one exact score.

A link (anchor, x) takes the pair (s, d) if hops(s, anchor) + 1 + hops(x, d) is below hops(s, d),
and the pair then pays the new route's price instead of the old. Summed over s once, that is a
table by d and hops(x, d), which serves every x. The way back counts as much as the way there.
"""

from typing import NamedTuple

import numpy as np
from numba import float32, int64, uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.coupling.annealing.energy import Norm, with_ends
from netcouple.coupling.annealing.prices import HIGHEST_PRICE, Prices
from netcouple.coupling.annealing.proposals import learn
from netcouple.routing import vectors as vec
from netcouple.routing.graph import hops_from
from netcouple.routing.shortest.crossing import RouteTables

CANDIDATES = 200  # partners that are forecast for each anchor
SOURCES_PER_LEVEL = 32  # a sample stands for the many sources that are far from the anchor
TIE_SHARE = 0.4  # of the pairs to which a link offers a route just as short, those that take it
ALL_SOURCES = 32_000  # as a count in 16 bits
SHIFT = 5  # bits dropped from each product of a count and a price, so that 32 hold their sum


class Forecaster(NamedTuple):
    """What a forecast reads, and the `promise` of `Proposals`, which learns from it."""

    routes: RouteTables
    prices: Prices
    norm: Norm
    promise: np.ndarray


@subroutine
def forecast_changes(
    forecaster: Forecaster, loads: np.ndarray, anchor: int, partners: np.ndarray, draw: float
) -> np.ndarray:
    """The estimated change in energy for a link from `anchor` to each of `partners`."""
    rows = forecast(forecaster.routes, forecaster.prices, anchor, partners, draw)
    changes = with_ends(forecaster.norm, loads, anchor, partners, rows)
    learn(forecaster.promise, partners, changes)
    return changes


@kernel
def forecast(
    routes: RouteTables, prices: Prices, anchor: int, partners: np.ndarray, draw: float
) -> np.ndarray:
    """Rows: the change in energy at the nodes other than the link's ends, and the routes that
    the link adds at the anchor and at the partner. `draw`, in [0, 1), picks the sample."""
    hops, route_price = routes.hops, prices.route
    (nodes, columns), width = hops.shape, route_price.shape[1]
    taken, saved = _by_distance(routes, prices, anchor, draw)
    own = np.zeros(width, np.uint16)
    for column in range(columns):
        own[column] = hops[anchor, column]
    nothing, one = vec.repeat(0, own), vec.repeat(1, own)
    raised = vec.repeat(HIGHEST_PRICE, own)  # as `saved` is
    rows, scale, per_count = np.empty((3, len(partners))), 2 * nodes / columns, nodes / ALL_SOURCES
    for index in range(len(partners)):
        partner = int64(partners[index])
        all_taken = paid = vec.product(nothing, nothing, 0)
        nearer = nothing
        for column in range(0, columns, vec.WIDTH):
            distance = vec.load_bytes(hops, partner * columns + column)
            count = old_price = nothing
            for row in range(len(taken)):
                here, cell = vec.repeat(row, own), row * width + column
                count = vec.where_equal(distance, here, vec.load(taken, 0, cell), count)
                old_price = vec.where_equal(distance, here, vec.load(saved, 0, cell), old_price)
            price = vec.add(vec.load(route_price, 0, partner * width + column), raised)
            paid = vec.add(paid, vec.product(count, vec.subtract(price, old_price), SHIFT))
            all_taken = vec.add(all_taken, vec.product(count, one, 0))
            gain = vec.subtract(vec.maximum(vec.load(own, 0, column), distance), distance)
            nearer = vec.add(nearer, vec.minimum(gain, one))
        pairs = per_count * vec.signed_sum(all_taken)
        ended = per_count * taken[0, partner] if nodes == columns else 0.0
        rows[0, index] = scale * per_count * 2**SHIFT * prices.unit[0] * vec.signed_sum(paid)
        rows[1, index] = scale * max(pairs - 0.7 * vec.signed_sum(nearer), 0.0)
        rows[2, index] = scale * max(pairs - ended, 0.0)
    return rows


@subroutine
def _by_distance(
    routes: RouteTables, prices: Prices, anchor: int, draw: float
) -> tuple[np.ndarray, np.ndarray]:
    """Tables by hops(x, d) and d: the sources that the link takes, out of ALL_SOURCES, and the mean
    of what their routes cost beyond the way to the anchor, raised by HIGHEST_PRICE."""
    hops, route_price = routes.hops, prices.route
    (nodes, columns), width = hops.shape, route_price.shape[1]
    sources, to_anchor, first, weights = _sample_sources(routes, prices, anchor, draw)
    depth = len(weights) - 1
    # First by the one hops(x, d) at which the link's route ties with the present one
    sums = np.zeros((depth, 2, width), np.float32)
    lanes = np.zeros((2, 64), np.uint16)
    nothing, one = vec.repeat(0, lanes), vec.repeat(1, lanes)
    for level in range(depth + 1):
        begin, stop, weight = first[level], first[level + 1], float32(weights[level])
        for column in range(0, columns, vec.WIDTH):
            farthest = nothing
            for index in range(begin, stop):
                distance = vec.load_bytes(hops, sources[index] * columns + column)
                farthest = vec.maximum(farthest, distance)
            for row in range(depth):
                tie = vec.repeat(level + 1 + row, lanes)
                if not vec.equal_bits(vec.minimum(farthest, tie), tie):
                    break
                count = price = nothing
                for index in range(begin, stop):
                    distance = vec.load_bytes(hops, sources[index] * columns + column)
                    beyond = vec.add(
                        vec.load(route_price, 0, sources[index] * width + column),
                        vec.repeat(HIGHEST_PRICE - to_anchor[index], lanes),
                    )
                    count = vec.where_equal(distance, tie, vec.add(count, one), count)
                    price = vec.where_equal(distance, tie, vec.add(price, beyond), price)
                vec.store(lanes, 0, 0, count)
                vec.store(lanes, 1, 0, price)
                for kind in range(2):
                    for lane in range(vec.WIDTH):
                        sums[row, kind, uint64(column + lane)] += weight * lanes[kind, lane]

    taken, saved = np.zeros((depth, width), np.uint16), np.zeros((depth, width), np.uint16)
    shorter = np.zeros((2, width), np.float32)
    share, per_source = float32(TIE_SHARE), float32(ALL_SOURCES / nodes)
    for row in range(depth - 1, -1, -1):
        for target in range(uint64(columns)):
            pairs = shorter[0, target] + share * sums[row, 0, target]
            paid = shorter[1, target] + share * sums[row, 1, target]
            taken[row, target] = np.int32(pairs * per_source + float32(0.5))
            saved[row, target] = np.int32(paid / (pairs + float32(1e-9)) + float32(0.5))
        for kind in range(2):
            for target in range(uint64(columns)):
                shorter[kind, target] += sums[row, kind, target]
    return taken, saved


@subroutine
def _sample_sources(
    routes: RouteTables, prices: Prices, anchor: int, draw: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The sources, nearest first; the price of their way to the anchor; where each distance's
    begin; and how many nodes one of them stands for."""
    (start, neighbours), (nodes, columns) = routes.graph, routes.hops.shape
    near, order = np.empty(nodes, np.uint8), np.empty(nodes, np.uint32)
    if nodes == columns:
        near = routes.hops[anchor]
    else:
        hops_from(routes.graph, anchor, near, order)
    offset, depth = np.zeros(257, np.int64), 0
    for node in range(nodes):
        offset[near[node] + 1] += 1
        depth = max(depth, near[node])
    for level in range(depth):
        offset[level + 1] += offset[level]
    for node in range(nodes):
        order[offset[near[node]]] = node
        offset[near[node]] += 1

    room = SOURCES_PER_LEVEL * (depth + 1)
    sources, to_anchor = np.zeros(room, np.int64), np.zeros(room, np.int64)
    first, weights = np.zeros(depth + 2, np.int64), np.empty(depth + 1)
    begin = 0
    for level in range(depth + 1):
        drawn = min(offset[level] - begin, SOURCES_PER_LEVEL)
        weights[level], first[level + 1] = (offset[level] - begin) / drawn, first[level] + drawn
        for index in range(drawn):
            place = min(begin + int((index + draw) * weights[level]), offset[level] - 1)
            step = source = order[place]
            price = int64(prices.route[anchor, source]) if nodes == columns else 0
            while nodes > columns and near[step] > 1:  # along any one shortest path
                arc = start[step]
                while near[neighbours[arc]] >= near[step]:
                    arc += np.uint32(1)
                step = neighbours[arc]
                price = min(price + prices.node[step], HIGHEST_PRICE)
            sources[first[level] + index], to_anchor[first[level] + index] = source, price
        begin = offset[level]
    return sources, to_anchor, first, weights
