"""Ways to choose a coupling. This module stays light, as the command line imports it."""

PATTERNS = ("as", "dis", "rd")
HEURISTICS = ("hm-rd", "hm-dis", "hm-dual-as")
SEARCHES = ("sa", "sa-paper")
METHODS = (*SEARCHES, *PATTERNS, *HEURISTICS, "exact")

FORMS = ("power-law", "poisson")  # of the heuristics' distribution of degrees
DEFAULT_GAMMA = 2.53  # `sa-paper`'s gateways after 30,000 moves: see docs/reproduction.md
