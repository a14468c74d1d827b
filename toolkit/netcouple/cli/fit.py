"""`fit`."""

from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import print_json, print_table, say

ROWS = {
    "Link ends": "count",
    "Mean degree of gateways": "mean_degree",
    "Mean degree of all nodes": "network_mean_degree",
    "Least degree, k_min": "k_min",
    "Power law: gamma, paper's estimator": "gamma",
    "Power law: gamma, exact": "gamma_exact",
    "Power law: p-value": "p_value",
    "Poisson: mean": "poisson_mean",
    "Poisson: residual error": "poisson_error",
}
LEVEL = 0.05
FEW = 50  # link ends, below which the test seldom rejects anything


def fit(
    run: options.RunId = "last",
    resamples: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="How many bootstrap samples each p-value rests on."),
    ] = 999,
    seed: options.Seed = 0,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Fit a power law and a Poisson distribution to the degrees of a run's gateways.

    A gateway is a node at which one of the run's links ends. The run must join two networks.

    $ netcouple fit last
    """
    from netcouple.workflows.fit import fit_run

    document = fit_run(db, run, resamples, seed)
    if as_json:
        return print_json(document)
    fits = [document[side] for side in ("a", "b", "pooled")]
    print_table(
        [f"Gateways of run {document['run']}", fits[0]["network"], fits[1]["network"], "Both"],
        ([heading, *(one.get(key) for one in fits)] for heading, key in ROWS.items()),
    )
    say()
    p_value = document["p_value"]
    if p_value is None:
        say("All the gateways have one degree, so there is no distribution to test.")
    elif p_value <= LEVEL:
        say(f"The test rejects a power law for both at the {LEVEL:.0%} level.")
    else:
        weak = ", but so few links make it weak" if fits[2]["count"] < FEW else ""
        say(f"The test does not reject a power law for both at the {LEVEL:.0%} level{weak}.")
    say(f"For the hm- methods, --fit-from {document['run']} sets gamma to {document['gamma']:.3f}.")
