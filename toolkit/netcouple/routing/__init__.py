"""Compiled kernels: arrays in, arrays out. docs/performance.md explains how they work."""
