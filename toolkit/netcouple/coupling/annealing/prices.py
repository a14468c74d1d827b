"""What each route costs, if each node has a price: the energy of one more route through it."""

from typing import NamedTuple

import numpy as np
from numba import int64

from netcouple.compiled.jit import kernel
from netcouple.routing import vectors as vec
from netcouple.routing.shortest.crossing import RouteTables
from netcouple.routing.ties import LANES

HIGHEST_PRICE = 1023  # of a route, so that 16 bits hold sums of many


class Prices(NamedTuple):
    """In whole units. They may lag a few moves behind the routes."""

    node: np.ndarray  # (nodes,) uint16
    route: np.ndarray  # (nodes, columns, rounded up to whole vectors) uint16: of the nodes passed
    unit: np.ndarray  # (1,) in energy

    @classmethod
    def for_routes(cls, routes: RouteTables) -> "Prices":
        """All zero, until `set_prices`."""
        nodes, columns = routes.hops.shape
        route = np.zeros((nodes, -(-columns // LANES) * LANES), np.uint16)
        return cls(np.zeros(nodes, np.uint16), route, np.zeros(1))


def set_prices(prices: Prices, routes: RouteTables, per_node: np.ndarray) -> None:
    """Price the `routes` anew, from each node's price in energy."""
    passed = min(int(routes.hops[:: len(per_node) // 8 + 1].max()), len(per_node))
    dearest_route = np.partition(per_node, -passed)[-passed:].sum()
    prices.unit[0] = max(dearest_route, 1e-300) / HIGHEST_PRICE
    prices.node[:] = np.rint(per_node / prices.unit[0])
    price_routes(routes, prices)


@kernel
def price_routes(routes: RouteTables, prices: Prices) -> None:
    """A route costs what its next hop's does, and that node's price. So the shortest come first."""
    (start, neighbours), hops, next_hop = routes.graph, routes.hops, routes.next_hop
    node_price, route_price, _ = prices
    (nodes, columns), width = hops.shape, route_price.shape[1]
    nothing, highest = vec.repeat(0, route_price), vec.repeat(HIGHEST_PRICE, route_price)
    for column in range(0, columns, vec.WIDTH):
        for node in range(nodes):
            vec.store(route_price, 0, node * width + column, nothing)
        level, found = 2, True
        while found:
            found, wanted = False, vec.repeat(level, route_price)
            for node in range(nodes):
                distance = vec.load_bytes(hops, node * columns + column)
                if not vec.equal_bits(distance, wanted):
                    continue
                found, price = True, nothing
                ahead = vec.load(next_hop, 0, node * columns + column)
                for arc in range(start[node], start[node + 1]):
                    other = neighbours[arc]
                    onward = vec.load(route_price, 0, int64(other) * width + column)
                    onward = vec.add(onward, vec.repeat(node_price[other], route_price))
                    price = vec.where_equal(ahead, vec.repeat(other, next_hop), onward, price)
                before = vec.load(route_price, 0, node * width + column)
                price = vec.where_equal(distance, wanted, vec.minimum(price, highest), before)
                vec.store(route_price, 0, node * width + column, price)
            level += 1
