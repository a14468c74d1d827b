"""Ranking couplings by their worst case over some failures."""
