"""What scores a coupling: the networks, their routing, traffic and capacities."""

# The figures of a run and of a trial. Each is also a field of `Run`, and a column in cypher/schema.
FIGURES = (
    "c_max",
    "lambda_c",
    "lambda_c_queue",
    "mean_hops",
    "closeness",
    "c_max_other_ties",
    "detour",
    "unreachable",
    "mean_length",
    "link_max",
    "headroom",
)

# Under failures, these figures are also given at their worst, with this before their names.
WORST = "worst_"
WORST_FIGURES = {  # with whether more is better
    "headroom": True,
    "lambda_c": True,
    "c_max": False,
    "mean_hops": False,
    "mean_length": False,
    "detour": False,
    "unreachable": False,
}
