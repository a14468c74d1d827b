"""`simulate`."""

from typing import Annotated, Any

import typer

from netcouple.cli import options
from netcouple.cli.output import note, number, print_json, print_table, say

NODES_SHOWN = 10


def simulate(
    run: options.RunId = "last",
    rate: Annotated[
        float | None,
        typer.Option(
            metavar="LAMBDA",
            help="Simulate this one rate, in new packets per node and step. Default: search for "
            "the rate at which queues start to grow.",
        ),
    ] = None,
    steps: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="How many steps to simulate at --rate. Default: enough for about 50 million hops.",
        ),
    ] = None,
    seed: options.Seed = 0,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Send packets through a run's networks, and see at what rate the queues start to grow.

    Packets follow the run's routes and traffic. Only nodes queue: links have no capacity here.

    $ netcouple simulate last
    $ netcouple simulate last --rate 2.5
    """
    from netcouple.cli.progress import task
    from netcouple.workflows.simulate import simulate_run

    with task("Reading the run", total=1) as update:
        found = simulate_run(
            db,
            run,
            rate,
            steps=steps,
            seed=seed,
            progress=lambda stage, done: update(description=stage, completed=done),
        )
    if found.get("cut_short"):
        note(f"The queues filled their memory, so the run ended after {found['steps']:,} steps.")
    if found["ignores_link_capacity"]:
        note(
            "The simulation models no link capacity: only nodes queue. It tests the run's "
            "lambda_c_queue, not its headroom."
        )
    if as_json:
        return print_json(found)
    (_print_threshold if rate is None else _print_traffic)(found)


def _named(node: dict[str, Any]) -> str:
    return f"{node['network']} {node['id']}" + (f" ({node['name']})" if "name" in node else "")


def _print_threshold(found: dict[str, Any]) -> None:
    observed, predicted = found["lambda_c_simulated"], found["lambda_c_queue"]
    interval = " to ".join(map(number, found["interval"]))
    say(f"Run {found['run']}: queues start to grow at {number(observed)} packets per node and step")
    say(f"  {found['confidence']:.0%} interval    {interval}")
    difference = f"the simulation differs by {observed / predicted - 1:+.1%}"
    say(f"  lambda_c_queue  {number(predicted)} ({difference})")
    say(f"  first to queue  {_named(found['bottleneck'])}")
    say(f"  simulated       {found['hops']:,} hops at {len(found['probes'])} rates")


def _print_traffic(found: dict[str, Any]) -> None:
    share = found["rate"] / found["lambda_c_queue"]
    say(f"Run {found['run']} at rate {found['rate']:g}, {share:,.3g} times lambda_c_queue")
    delay = found["mean_delay"]
    say(f"  order parameter  {found['order_parameter']:.4f}")
    say(f"  mean delay       {'nothing arrived' if delay is None else f'{delay:,.3f} steps'}")
    say(f"  steps            {found['steps']:,}, the first {found['warm_up']:,} to warm up")
    counts = "{made:,} made, {delivered:,} delivered, {in_network:,} in the network"
    say(f"  packets          {counts.format_map(found)}")
    say()
    rows = (
        [_named(node), node["throughput"], node["utilisation"], node["queue"]]
        for node in found["nodes"][:NODES_SHOWN]
    )
    print_table(["Busiest nodes", "Throughput", "Utilisation", "Queue"], rows)
