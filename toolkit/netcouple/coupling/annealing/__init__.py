"""Our annealing: its starts, moves, energy, schedule and threads."""
