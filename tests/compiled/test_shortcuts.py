"""The compiler's shortcuts change no result, and neither leak an array nor free one too soon."""

import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest
from numba.core.runtime import _nrt_python as runtime

from netcouple.compiled.jit import kernel, shared_kernel, subroutine


class Tables(NamedTuple):
    first: np.ndarray
    second: np.ndarray


class Nested(NamedTuple):
    tables: Tables
    scale: float


@subroutine
def _sums(tables):
    sums = np.empty(len(tables.first))
    for index in range(len(sums)):
        sums[index] = tables.first[index] + tables.second[index]
    return sums


@kernel
def only_borrows(nested):
    first, second = nested.tables
    return first[1:][0] + second[0]


@kernel
def makes_an_array(nested):
    tables = nested.tables
    return _sums(tables)


@kernel
def returns_a_field(nested):
    return nested.tables.second


@kernel
def makes_a_named_tuple(nested):
    return _sums(Tables(_sums(nested.tables), nested.tables.first))


@kernel
def returns_a_named_tuple(nested):
    return nested.tables


@kernel
def wraps_a_named_tuple(nested):
    both = nested.tables, _sums(nested.tables)
    return _sums(both[0])[0] + both[1][1]


@pytest.mark.parametrize(
    "function",
    [
        only_borrows,
        makes_an_array,
        returns_a_field,
        makes_a_named_tuple,
        returns_a_named_tuple,
        wraps_a_named_tuple,
    ],
)
def test_every_reference_is_given_back(function):
    nested = Nested(Tables(np.arange(3.0), np.ones(3)), 2.0)
    function(nested)
    runtime.memsys_enable_stats()
    references = list(map(sys.getrefcount, nested.tables))
    held = runtime.memsys_get_stats_mi_alloc() - runtime.memsys_get_stats_mi_free()
    assert np.array_equal(function(nested), function.py_func(nested))
    assert runtime.memsys_get_stats_mi_alloc() - runtime.memsys_get_stats_mi_free() == held
    assert list(map(sys.getrefcount, nested.tables)) == references
    runtime.memsys_disable_stats()


@kernel
def new_arrays(size):
    return np.zeros(size), np.zeros((2, size), np.uint16), np.empty((size, 1, 3), np.bool_)


def test_new_arrays_are_numpys():
    for made, expected in zip(new_arrays(5), new_arrays.py_func(5), strict=True):
        assert (made.shape, made.dtype) == (expected.shape, expected.dtype)
        assert made.dtype == bool or not made.any()
    with pytest.raises(ValueError, match="negative dimensions"):
        new_arrays(-1)


@shared_kernel
def mislabelled(value: int) -> int:
    return value / 2


@kernel
def calls_mislabelled(value):
    return mislabelled(value)


def test_a_shared_kernel_must_return_what_its_annotation_says():
    with pytest.raises(TypeError, match="returns float64"):
        calls_mislabelled(1)


KERNELS = """
from netcouple.compiled.jit import kernel, shared_kernel

@shared_kernel
def divided(value: int) -> tuple[int, int]:
    if value < 0:
        raise ValueError("negative")
    return value // 10, value % 10

@kernel
def digit_sum(value):
    tens, units = divided(value)
    return tens + units
"""
PROGRAM = """
from kernels import digit_sum, divided
from netcouple.compiled import ahead

ahead.cores = lambda: 2
if digit_sum.is_cold:
    ahead.compile_ahead([ahead.Job([], [ahead.Call(one, (1,))]) for one in (digit_sum, divided)])
print(digit_sum(42), len(digit_sum.stats.cache_hits), len(divided.stats.cache_hits))
try:
    digit_sum(-1)
except ValueError as error:
    print(error)
"""


@pytest.mark.slow
def test_another_process_compiles_a_caller_while_this_one_compiles_its_callee(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    (tmp_path / "program.py").write_text(PROGRAM)
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def printed():
        done = subprocess.run([sys.executable, "program.py"], env=env, capture_output=True)
        return (done.stdout + done.stderr).decode().split()

    assert printed() == ["6", "1", "0", "negative"]
    assert printed() == ["6", "1", "1", "negative"]
    for path in (tmp_path / "cache").rglob("*divided*"):
        path.unlink()
    assert printed() == ["6", "1", "0", "negative"]
