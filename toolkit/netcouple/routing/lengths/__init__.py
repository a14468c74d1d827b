"""Shortest paths where links have lengths or capacities, or the graph may be in pieces."""
