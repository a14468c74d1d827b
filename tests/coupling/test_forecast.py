import networkx as nx
import numpy as np
import pytest
from scipy.stats import spearmanr

from netcouple import Pair, optimize
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.forecast import Forecaster, forecast_changes
from netcouple.coupling.annealing.prices import HIGHEST_PRICE, Prices, set_prices
from netcouple.coupling.goal import Goal
from netcouple.routing.scorers import RepairScorer
from tests.instances import scale_free


def priced(pair, links, step=1):
    numbered = pair.number_links(optimize(pair, links, method="rd").links)
    router = pair.router.sampled(np.arange(0, pair.size, step))
    scorer, energy = RepairScorer(router, numbered, pair.route(numbered), step), Energy(Goal(pair))
    prices = Prices.for_routes(scorer.routes)
    set_prices(prices, scorer.routes, energy.prices(scorer.loads))
    return scorer, energy, prices


@pytest.mark.parametrize("step", [1, 3])
def test_a_route_costs_what_the_nodes_on_it_do(step):
    scorer, _, prices = priced(Pair(nx.cycle_graph(40), nx.grid_2d_graph(6, 7)), 3, step)
    for column, target in enumerate(scorer.routes.destinations):
        for source in range(82):
            node, paid = source, 0
            while (node := scorer.routes.next_hop[node, column]) != target:
                paid += int(prices.node[node])
            assert prices.route[source, column] == min(paid, HIGHEST_PRICE)
    assert prices.route.max() > HIGHEST_PRICE / 4


@pytest.mark.parametrize("step", [1, 2])
def test_the_forecast_ranks_links_much_as_exact_scores_do(step):
    scorer, energy, prices = priced(scale_free(150, 150), 40, step)
    anchor, partners = int(scorer.links[0, 0]), np.arange(150, 300, dtype=np.uint32)
    scorer.take_out(0)
    forecaster = Forecaster(scorer.routes, prices, energy.norm, np.zeros(300))
    estimates = forecast_changes(forecaster, scorer.loads_without, anchor, partners, 0.5)
    tried = scorer.try_links(np.array([(anchor, each) for each in partners], np.uint32))
    assert spearmanr(estimates, [energy.of(loads) for loads in tried]).statistic > 0.7
