"""`sa` is a choice among five searches, made from the size and cost of the problem."""

from dataclasses import replace
from functools import cached_property

from netcouple.compiled.ahead import compile_ahead
from netcouple.coupling.allowed.places import ranked_places
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.annealing.anneal import anneal
from netcouple.coupling.annealing.first_search import has_moves_to_compile, jobs_of_moves
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.starts import score_patterns
from netcouple.coupling.best_first import search_best_first
from netcouple.coupling.branches import Prelude
from netcouple.coupling.descent import descend
from netcouple.coupling.enumeration import (
    count_couplings,
    score_every_coupling,
    without_idle_places,
)
from netcouple.coupling.goal import Goal
from netcouple.coupling.screening import search_by_screening
from netcouple.coupling.state import SearchState

ENUMERATION, BEST_FIRST, DESCENT, ANNEALING = "enumeration", "best-first", "descent", "annealing"
SCREENING = "screening"

# Costs are in nanoseconds, as in `Router.nanoseconds`.
SLOWEST_SMALL = 1.5e6  # to score a coupling of a small system: about 300 nodes with lengths
DEFAULT_NANOSECONDS, MOST_DEFAULT_MOVES = 16e9, 100_000
QUICKEST_COUPLING = 1e5  # with Python's share
INTACT_SHARE = 0.25  # of a search under failures, on a large system, that first ignores them
FEWEST_PASSES = 8  # over every place for every link; with fewer moves, annealing does better


class ProblemSize:
    """What the choice goes by."""

    def __init__(self, state: SearchState) -> None:
        self._rules, self.has_failures = state.rules, state.screen is not None
        # On a small system, scoring a coupling afresh costs no more than a step of annealing.
        self.is_small = state.system.router.nanoseconds <= SLOWEST_SMALL
        self.moves = _affordable_moves(state)
        self.ranked_places = ranked_places(state.system, state.rules)

    @cached_property
    def distinct(self) -> Rules:
        """The rules, less places that make no difference."""
        return without_idle_places(self._rules, self.ranked_places, self.moves)

    @cached_property
    def couplings(self) -> int:
        """That enumeration would score, at most."""
        return count_couplings(self.distinct, self.moves)

    @property
    def passes(self) -> float:
        """How often the moves would try every place for every link."""
        return self.moves / (self._rules.count * self._rules.count_places())


def choose_search(size: ProblemSize) -> str:
    """The name of the search that suits a problem of this `size`."""
    if (size.is_small or size.has_failures) and size.couplings <= size.moves:
        return ENUMERATION
    if size.has_failures:
        return SCREENING
    if size.ranked_places is not None:
        return DESCENT
    if size.is_small and size.passes >= FEWEST_PASSES:
        return BEST_FIRST
    return ANNEALING


def prepare_chosen_search(state: SearchState) -> None:
    """Begin to compile for a search like this one, which will run after other work."""
    plan = ScoringPlan(state.system, state.rules, state.options.threads)
    if has_moves_to_compile(state, plan) and choose_search(ProblemSize(state)) == ANNEALING:
        compile_ahead(jobs_of_moves(state))


def run_chosen_search(state: SearchState) -> None:
    """The result never falls behind the paper's patterns, which are scored first."""
    plan = ScoringPlan(state.system, state.rules, state.options.threads)
    size = ProblemSize(state)
    state.search_name = name = choose_search(size)
    if name == ANNEALING and has_moves_to_compile(state, plan):
        compile_ahead(jobs_of_moves(state))
    patterns = score_patterns(state)
    if name == ENUMERATION:
        state.max_moves = max(size.couplings, 1)
        score_every_coupling(state, size.distinct)
    elif name == SCREENING:
        assert state.screen is not None
        if not size.is_small:
            _start_from_the_whole_network(state, size.moves)
        state.threads = state.screen.threads = plan.threads
        search_by_screening(state, size.moves, size.ranked_places)
    elif name == BEST_FIRST:
        search_best_first(state, size.moves)
    elif name == DESCENT:
        assert size.ranked_places is not None
        descend(state, plan, size.ranked_places)
    else:
        anneal(state, plan, patterns)


def _start_from_the_whole_network(state: SearchState, moves: int) -> None:
    """The other searches are far quicker to find where links are of any use."""
    system, question = state.system, state.goal.question
    intact = system.given(replace(system.conditions, survive=()))
    goal = Goal(intact, replace(question, objective=replace(question.objective, survive=())))
    seconds = state.max_seconds and state.max_seconds * INTACT_SHARE
    first_moves = None if seconds else max(int(moves * INTACT_SHARE), 1)
    first = Prelude(state, goal, replace(state.options, seconds=seconds, moves=first_moves))
    run_chosen_search(first)
    assert first.best is not None
    state.moves += first.moves
    state.score(first.best.links)


def _affordable_moves(state: SearchState) -> int:
    """How many couplings the search may score afresh."""
    cost = state.system.router.nanoseconds
    if state.max_seconds:
        return int(1e9 * state.max_seconds / max(cost, QUICKEST_COUPLING) / 2)  # on a slow machine
    return state.max_moves or int(min(DEFAULT_NANOSECONDS / max(cost, 1), MOST_DEFAULT_MOVES))
