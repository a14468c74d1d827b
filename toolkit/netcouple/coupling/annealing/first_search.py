"""The first search on a machine compiles its moves on other cores while it scores the patterns."""

import numpy as np

from netcouple.compiled.ahead import Call, Job
from netcouple.coupling.annealing.energy import Energy, log_norm
from netcouple.coupling.annealing.forecast import Forecaster
from netcouple.coupling.annealing.moves import Batch, MoveLog, move_links
from netcouple.coupling.annealing.prices import Prices, price_routes
from netcouple.coupling.annealing.proposals import FEW_LINKS, Proposals, draw_site
from netcouple.coupling.annealing.repaired_coupling import AllowedLinks, repaired_coupling
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.state import SearchState
from netcouple.routing.bridges import any_bridge
from netcouple.routing.scorers import RepairScorer
from netcouple.routing.shortest import repair


def has_moves_to_compile(state: SearchState, plan: ScoringPlan) -> bool:
    """Whether annealing would make its moves in a kernel that is yet to be compiled."""
    return bool(plan.forecasts and not state.needs_python and move_links.is_cold)


def jobs_of_moves(state: SearchState) -> list[Job]:
    """On two cores, the first takes as long as the second and the patterns' kernels together.
    Their tables are empty: only the types count."""
    system, rules, weights = state.system, state.rules, state.goal.peak.weights
    links, loads = np.zeros((1, 2), np.uint32), np.zeros(system.size)
    scorer = _Unfilled(system.router.sampled(np.arange(1)), links, loads)
    routes, tables = scorer.routes, (scorer.entries, scorer.scratch)
    proposals = Proposals.for_search(system, rules, FEW_LINKS)
    prices, norm = Prices.for_routes(routes), Energy(state.goal).norm
    forecaster = Forecaster(routes, prices, norm, proposals.promise)
    coupling = repaired_coupling(scorer, forecaster, AllowedLinks.of(rules), weights, 0.0)
    batch, change = Batch(1, 1.0, np.zeros(1, bool)), coupling.trial.change
    moves = coupling, proposals, rules.room, batch, MoveLog.for_batch(batch), state.rng
    return [
        Job(
            small=[
                Call(price_routes, (routes, prices)),
                Call(draw_site, (proposals, 0, 0.0)),
                Call(log_norm, (loads, norm.weights, norm.power)),
                Call(any_bridge, (rules.group, links, 0)),
            ],
            large=[
                Call(move_links, moves),
                Call(repair.add_tried, (routes, links[0], scorer.entries, (0, 0, 0, 0))),
                Call(repair.put_back, (routes, links[0], scorer.scratch.journal)),
            ],
        ),
        Job(
            small=[],
            large=[
                Call(repair.remove_link, (routes, links[0], *tables, change[0])),
                Call(repair.try_links, (routes, links, *tables, change)),
            ],
        ),
    ]


class _Unfilled(RepairScorer):
    def _fill_tables(self) -> None:
        pass
