"""What Wu, Zhong and Chen define: their patterns, heuristics, annealing and fits."""
