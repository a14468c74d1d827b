"""The first search on a machine compiles its largest kernel while it scores the patterns."""

import numpy as np

from netcouple.compiled.ahead import Call, compile_ahead
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.forecast import Forecaster
from netcouple.coupling.annealing.moves import Batch, MoveLog, move_links
from netcouple.coupling.annealing.prices import Prices
from netcouple.coupling.annealing.proposals import FEW_LINKS, Proposals
from netcouple.coupling.annealing.repaired_coupling import AllowedLinks, repaired_coupling
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.state import SearchState
from netcouple.routing.scorers import RepairScorer
from netcouple.routing.shortest import repair


def prepare_moves(state: SearchState, plan: ScoringPlan) -> None:
    """If the annealing will make its moves in a kernel that is yet to be compiled."""
    needs_python = state.is_observed or state.rules.allowances or not state.goal.is_peak_alone
    if plan.forecasts and not needs_python and move_links.is_cold:
        compile_ahead(calls_of_moves(state))


def calls_of_moves(state: SearchState) -> list[Call]:
    """The slowest to compile comes first. Their tables are empty: only the types count."""
    system, rules, weights = state.system, state.rules, state.goal.peak.weights
    links = np.zeros((1, 2), np.uint32)
    scorer = _Unfilled(system.router.sampled(np.arange(1)), links, np.zeros(system.size))
    routes, tables = scorer.routes, (scorer.entries, scorer.scratch)
    proposals, batch = (
        Proposals.for_search(system, rules, FEW_LINKS),
        Batch(1, 1.0, np.zeros(1, bool)),
    )
    forecaster = Forecaster(
        routes, Prices.for_routes(routes), Energy(state.goal).norm, proposals.promise
    )
    coupling = repaired_coupling(scorer, forecaster, AllowedLinks.of(rules), weights, 0.0)
    change = coupling.trial.change
    return [
        Call(
            move_links,
            (coupling, proposals, rules.room, batch, MoveLog.for_batch(batch), state.rng),
        ),
        Call(repair.remove_link, (routes, links[0], *tables, change[0])),
        Call(repair.try_links, (routes, links, *tables, change)),
        Call(repair.add_tried, (routes, links[0], scorer.entries, (0, 0, 0, 0))),
        Call(repair.put_back, (routes, links[0], scorer.scratch.journal)),
    ]


class _Unfilled(RepairScorer):
    def _fill_tables(self) -> None:
        pass
