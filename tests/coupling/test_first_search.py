"""Compiling the annealing's kernels ahead of their first call."""

import pytest

from netcouple import optimize
from netcouple.coupling import choice
from netcouple.coupling.annealing.first_search import jobs_of_moves
from netcouple.coupling.annealing.moves import move_links
from netcouple.coupling.goal import Goal
from netcouple.coupling.optimize import checked_rules, prepare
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "is_begun"),
    [({}, True), ({"method": "rd"}, False), ({"survive": "coupling"}, False)],
)
def test_only_annealing_that_comes_later_is_compiled_ahead(monkeypatch, options, is_begun):
    begun = []
    monkeypatch.setattr(choice, "compile_ahead", begun.append)
    monkeypatch.setattr(type(move_links), "is_cold", True)
    pair, question = scale_free(150, 150), Question.of(40, options)
    prepare(pair, question, checked_rules(pair, question))
    assert len(begun) == is_begun
