"""Compiling the annealing's kernels ahead of their first call."""

import os
import subprocess
import sys

import pytest

from netcouple import optimize
from netcouple.coupling.annealing.first_search import calls_of_moves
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
    for call in calls_of_moves(state):
        assert call.signature in call.kernel.signatures


KERNELS = """
from netcouple.compiled.jit import kernel

@kernel
def double(value):
    return 2 * value

@kernel
def halve(value):
    return value / 2
"""
PROGRAM = """
from kernels import double, halve
from netcouple.compiled import ahead

ahead.cores = lambda: 2
ahead.compile_ahead([ahead.Call(double, (1,)), ahead.Call(halve, (1,))])
print(double(21), len(double.stats.cache_hits), len(halve.signatures), double.is_cold)
"""


@pytest.mark.slow
def test_another_process_compiles_one_kernel_while_this_one_compiles_the_rest(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    (tmp_path / "program.py").write_text(PROGRAM)
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    done = subprocess.run([sys.executable, "program.py"], env=env, capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["42", "1", "1", "False"], "")
