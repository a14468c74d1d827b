"""Runs in words and tables."""

from typing import TYPE_CHECKING

from netcouple.cli.output import number, print_table, say
from netcouple.runs import Run

if TYPE_CHECKING:
    import networkx as nx

LINKS_SHOWN = 20


def gain(rate: float | None, base: float | None) -> str:
    return f"{rate / base - 1:+.1%}" if rate is not None and base else "-"


def named(graph: "nx.Graph", node: str) -> str:
    name = graph.nodes[node].get("name")
    return f"{node} ({name})" if name and name != node else node


def print_run(run: Run, a: "nx.Graph", b: "nx.Graph") -> None:
    kept = set(run.kept)
    new = [link for link in run.links if link not in kept]
    count = f"{len(new):,} new and {len(kept):,} kept" if kept else f"{len(new):,}"
    effort = f", {run.moves:,} moves in {run.seconds:.1f} s" if run.moves else ""
    noun = "link" if len(run.links) == 1 else "links"
    say(f"Run {run.id}: {run.a} and {run.b}, {count} {noun} ({run.method}{effort})")
    say()

    gains = ", ".join(
        f"{gain(run.lambda_c, base['lambda_c'])} over {name}"
        for name, base in run.baselines.items()
        if name != run.method
    )
    network, node = run.network_and_id(run.bottleneck)
    lines = {
        "lambda_c": f"{number(run.lambda_c)}  ({gains})",
        "lambda_c_queue": number(run.lambda_c_queue),
        "C_max": number(run.c_max),
        "bottleneck": f"{network} {named(a if network == run.a else b, node)}",
        "mean hops": number(run.mean_hops),
        "closeness": number(round(run.closeness)),
    }
    if run.c_max_other_ties is not None:
        lines["C_max"] += f"  ({number(run.c_max_other_ties)} under other tie-breaks)"
    if run.gap is not None:
        proven = f"C_max >= {number(run.lower_bound)}"
        if run.capacity is None:
            proven = f"lambda_c <= {number(run.lambda_c_bound)}"
        gap = f"gap {run.gap:.1%}" if run.gap < 1 else f"a factor of {1 + run.gap:,.1f} away"
        lines["proven bound"] = f"{proven}  ({gap})"
    for label, text in lines.items():
        say(f"  {label:<15} {text}")
    say()
    if len(new) <= LINKS_SHOWN:
        print_table([run.a, run.b], [(named(a, in_a), named(b, in_b)) for in_a, in_b in new])
    else:
        say(f"The links: netcouple export {run.id} -o links.csv")


def print_comparison(runs: list[Run]) -> None:
    random = runs[-1].baselines["random"]
    print_table(
        ["method", "links", "lambda_c", "gain", "C_max", "mean hops", "closeness", "run"],
        [
            (
                run.method,
                len(run.links),
                run.lambda_c,
                gain(run.lambda_c, random["lambda_c"]),
                run.c_max,
                run.mean_hops,
                round(run.closeness),
                run.id,
            )
            for run in runs
        ],
    )
    draws = f", the mean of {random['draws']} draws" if random["draws"] > 1 else ""
    say(f"Gain is over random coupling: lambda_c {number(random['lambda_c'])}{draws}.")
