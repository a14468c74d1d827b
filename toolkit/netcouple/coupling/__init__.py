"""Ways to choose a coupling. This module stays light, as the command line imports it."""

PATTERNS = ("as", "dis", "rd")
HEURISTICS = ("hm-rd", "hm-dis", "hm-dual-as")
SEARCHES = ("sa", "sa-paper")
METHODS = (*SEARCHES, *PATTERNS, *HEURISTICS, "exact")

FORMS = ("power-law", "poisson")  # of the heuristics' distribution of degrees
DEFAULT_GAMMA = 2.53  # `sa-paper`'s gateways after 30,000 moves: see docs/reproduction.md

# What can be minimised -> the figure that measures it. `lambda_c` rises as the load falls.
OBJECTIVES = {"load": "lambda_c", "detour": "detour", "hops": "mean_hops", "length": "mean_length"}


def figure_of(minimize: str, has_link_capacities: bool) -> str:
    """The figure that measures an objective. Where links can congest, load is told by headroom."""
    return "headroom" if minimize == "load" and has_link_capacities else OBJECTIVES[minimize]
