"""Settings of the process that shorten a command's start and its exit."""

import atexit
import gc
import os
from functools import cache

_USUAL_THRESHOLD = gc.get_threshold()
# New objects between two collections. At Python's 700, the imports alone set off hundreds.
_STARTING_THRESHOLD = 500_000


@cache
def begin() -> None:
    """Call this before the libraries are imported."""
    # Searches have threads of their own, and those of NumPy's BLAS would only spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_STARTING_THRESHOLD)
    atexit.register(gc.freeze)  # or Python would search all its objects for garbage as it exits


@cache
def end() -> None:
    """Call this before long work, whose garbage may be few objects but hold large arrays."""
    gc.freeze()
    gc.set_threshold(*_USUAL_THRESHOLD)
