"""Compiling the annealing's kernels ahead of their first call."""

import pytest

from netcouple import optimize
from netcouple.coupling.annealing.first_search import jobs_of_moves
from netcouple.coupling.goal import Goal
from netcouple.coupling.optimize import checked_rules
from netcouple.coupling.question import Question
from netcouple.coupling.state import SearchState
from tests.instances import scale_free


@pytest.mark.slow
def test_the_kernels_are_compiled_ahead_for_the_types_that_a_search_passes():
    pair, question = scale_free(150, 150), Question.of(40, {"moves": 400, "threads": 2})
    assert optimize(pair, 40, moves=400, threads=2).search == "annealing"
    state = SearchState(checked_rules(pair, question), Goal(pair, question), question.search)
    for job in jobs_of_moves(state):
        for call in (*job.small, *job.large):
            assert call.signature in call.kernel.signatures
