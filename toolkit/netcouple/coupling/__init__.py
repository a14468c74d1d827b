"""Ways to choose a coupling. This module stays light, as the command line imports it."""

PATTERNS = ("as", "dis", "rd")
HEURISTICS = ("hm-rd", "hm-dis", "hm-dual-as")
SEARCHES = ("sa", "sa-paper")
METHODS = (*SEARCHES, *PATTERNS, *HEURISTICS, "exact")
