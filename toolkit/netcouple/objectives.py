"""What a search can minimise, and the figure that measures it."""

# `lambda_c` rises as the load falls.
OBJECTIVES = {"load": "lambda_c", "detour": "detour", "hops": "mean_hops", "length": "mean_length"}


def figure_of(minimize: str | None, has_link_capacities: bool) -> str:
    """None stands for 'load', which is told by headroom where links can congest."""
    figure = OBJECTIVES.get(minimize or "load", "lambda_c")
    return "headroom" if figure == "lambda_c" and has_link_capacities else figure
