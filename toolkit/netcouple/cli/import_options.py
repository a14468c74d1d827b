"""What the `import` commands share: options, and the report of what was stored."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli.output import note, print_json, print_table, say
from netcouple_importers.wording import name_to_show, shown

if TYPE_CHECKING:
    from netcouple.workflows.imports import ExampleLink, Summary

ATTRIBUTES = "Node attributes and demands"  # a panel of --help
LOGIN = "Put its password in the URI or in $NETCOUPLE_FROM_PASSWORD."

Name = Annotated[
    str, typer.Option("--name", metavar="NAME", help="The name to store the network under.")
]
Replace = Annotated[
    bool,
    typer.Option(
        "--replace",
        help="Replace a different network of that name. If its nodes or links differ, its "
        "runs are deleted.",
    ),
]
Largest = Annotated[
    bool, typer.Option("--largest-component", help="Keep only the largest connected component.")
]
NodesFile = Annotated[
    str | None,
    typer.Option(
        "--nodes",
        metavar="FILE",
        help="A table of attributes for the nodes. It needs a column called id or name, and "
        "columns of numbers such as latitude and longitude.",
        rich_help_panel=ATTRIBUTES,
    ),
]
Positions = Annotated[
    str | None,
    typer.Option(
        "--positions",
        metavar="KIND",
        help="How to read the nodes' x and y. 'degrees' means longitude and latitude, 'swapped' "
        "means latitude and longitude, and 'plane' means that they are not on the globe. "
        "Default: degrees only if the input says so.",
        rich_help_panel=ATTRIBUTES,
    ),
]
DemandsFile = Annotated[
    str | None,
    typer.Option(
        "--demands",
        metavar="FILE",
        help="The network's traffic matrix: Repetita's, SNDlib's, or rows of source,target,amount. "
        "It also gives each node the attribute demand.",
        rich_help_panel=ATTRIBUTES,
    ),
]
Planned = Annotated[
    bool,
    typer.Option(
        "--planned",
        help="Include the links that are marked as planned, decommissioned or the like.",
    ),
]
_RELATIONS = {
    None: "is linked to",
    "transit": "is a provider of",
    "peer": "is a peer of",
    "sibling": "is a sibling of",
}


def report(summary: "Summary", as_json: bool) -> None:
    """Print the `summary`, as a table or `as_json`. It ends with how the input was understood."""
    for line in summary.notes:
        note(line)
    if as_json:
        print_json(asdict(summary))
    else:
        _print_networks(summary)
        if len(summary.networks) - bool(summary.upstream) > 1:
            say(f"Observed links between them: {summary.observed_links:,}")
    if summary.example_link:
        note(f"Read as {summary.read_as}. {_in_words(summary.example_link)}")


def _print_networks(summary: "Summary") -> None:
    columns, rows = ["Network", "Nodes", "Links"], [[*row.values()] for row in summary.networks]
    if len(rows) == 1 and (summary.demands or summary.circuits > summary.networks[0]["edges"]):
        columns += ["Circuits", "Demands"]
        rows[0] += [summary.circuits, summary.demands]
    print_table(columns, rows)


def _in_words(link: "ExampleLink") -> str:
    first, second = (
        shown(node) + (f" ({name[:60]})" if name and name_to_show(node, name) else "")
        for node, name in zip(link.ends, link.names, strict=True)
    )
    if link.line:
        return f"Line {link.line} links {first} and {second}."
    return f"For example, {first} {_RELATIONS[link.relationship]} {second}."
