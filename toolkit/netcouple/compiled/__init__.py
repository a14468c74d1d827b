"""Numba's decorators, the cache of compiled kernels, and word of the first run's compiling."""
