"""Whatever is wrong with the kernel cache, the kernel compiles again and the cache recovers."""

import shutil
import subprocess
import sys
import time

import pytest
from numba.core.compiler_lock import global_compiler_lock

from netcouple.compiled import jit


def double(value):
    return 2 * value


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_cache_for", lambda _: str(tmp_path))
    assert not loads_from_cache()
    return tmp_path


def loads_from_cache(value=21):
    """A new dispatcher knows only what is on disk, as in a new process."""
    kernel = jit.kernel(double)
    assert kernel(value) == 2 * value
    return bool(kernel.stats.cache_hits)


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda content: content[:-9], lambda content: bytes(len(content)), flip_a_bit],
    ids=["empty", "cut", "zeros", "bit"],
)
def test_a_damaged_file_is_replaced(cache, suffix, damage):
    (path,) = cache.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert not loads_from_cache()
    assert loads_from_cache()


def test_code_for_another_signature_is_not_run(cache):
    assert not loads_from_cache(0.25)
    for_integers, for_floats = sorted(cache.rglob("*.nbc"))
    shutil.copy(for_integers, for_floats)
    assert not loads_from_cache(0.25)
    assert loads_from_cache(0.25) and loads_from_cache()


def test_a_file_that_cannot_be_written_is_done_without(cache):
    (path,) = cache.rglob("*.nbi")
    path.unlink()
    path.mkdir()
    assert not loads_from_cache()


KERNELS = """
import sys
import numpy as np
from netcouple.compiled.jit import kernel

@kernel
def ranks(values):
    if not len(values):
        raise ValueError("no values")
    return np.argsort(np.cumsum(values))

@kernel
def hashed(text):  # its code needs symbols that only the compiler's modules supply
    return hash(text)

print(ranks(np.array([3.0, -1.0, -1.0])).tolist(), "numba.np.arraymath" in sys.modules)
try:
    ranks(np.zeros(0))
except ValueError as error:
    print(error, hashed("text") == hash("text"), len(hashed.stats.cache_hits))
"""


@pytest.mark.slow
def test_cached_kernels_run_without_the_compiler_unless_they_need_it(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    (tmp_path / "kernels.py").write_text(KERNELS)
    first, second = (
        subprocess.run([sys.executable, "kernels.py"], capture_output=True, text=True, check=True)
        for _ in range(2)
    )
    assert first.stdout.splitlines() == ["[2, 1, 0] True", "no values True 0"]
    assert second.stdout.splitlines() == ["[2, 1, 0] False", "no values True 1"]


def test_the_clock_stands_still_while_the_compiler_is_at_work():
    with global_compiler_lock:
        began = jit.clock()
        with global_compiler_lock:
            time.sleep(0.001)
        assert jit.clock() == began
    time.sleep(0.001)
    assert jit.clock() > began
