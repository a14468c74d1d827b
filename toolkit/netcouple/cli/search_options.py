"""The arguments and options of the commands that route and search."""

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple.cli.options import storable
from netcouple.cli.output import note
from netcouple.coupling import METHODS
from netcouple.errors import UsageError

if TYPE_CHECKING:
    from netcouple.workflows.problem import Problem, Request


def _option(panel: str, text: str, metavar: str, **settings: Any) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=panel, **settings)


NetworkA = Annotated[str, typer.Argument(metavar="A", help="A stored network.")]
NetworkB = Annotated[str, typer.Argument(metavar="B", help="The network to join it to.")]

Links = Annotated[int | None, typer.Option(min=1, metavar="K", help="The number of new links.")]
Probability = Annotated[
    float | None, typer.Option(metavar="P", help="New links over the smaller network's size.")
]
Method = Annotated[str, typer.Option(metavar="M", help=f"One of {', '.join(METHODS)}.")]

Seconds = Annotated[float | None, _option("Search", "Time for each search.", "S")]
Moves = Annotated[
    int | None, _option("Search", "Couplings to score in each search. Repeats exactly.", "N", min=1)
]
Seed = Annotated[
    int, _option("Search", "Seed of the random choices.", "N", min=0, callback=storable)
]
Threads = Annotated[
    int | None,
    _option("Search", "Threads for sa. Default: the cores, up to 4.", "N", min=1, max=64),
]

Keep = Annotated[
    str | None, _option("Limits", "Links that exist already, and stay.", "observed|RUN|FILE")
]
Candidates = Annotated[str | None, _option("Limits", "Nodes or pairs that may be linked.", "FILE")]
Exclude = Annotated[str | None, _option("Limits", "Nodes or pairs that may not.", "FILE")]
MaxLinks = Annotated[
    int | None, _option("Limits", "Coupling links at one node, kept ones included.", "N", min=1)
]
MaxHops = Annotated[float | None, _option("Limits", "Longest mean route to accept.", "H")]

Gamma = Annotated[float | None, _option("Heuristics", "Exponent of the power law.", "G")]
FitFrom = Annotated[str | None, _option("Heuristics", "Fit it to a run's gateways.", "RUN")]
Form = Annotated[
    str | None, _option("Heuristics", "Default: by the network's degrees.", "power-law|poisson")
]

Routing = Annotated[
    str, _option("Model", "One shortest path for each pair, or all of them.", "single|split")
]
TieSeed = Annotated[
    int, _option("Model", "Picks among equally short routes.", "N", callback=storable)
]
Capacity = Annotated[
    str, _option("Model", "Packets that a node forwards in a step.", "R|degree|FILE")
]


def problem_from(given: dict[str, Any]) -> "Problem":
    """`given` is a command's parameters, by name."""
    from netcouple.workflows.problem import Problem

    db, a, b = given["db"], given["a"], given["b"]
    return Problem(db, a, b, given["routing"], given["tie_seed"], given["capacity"], note)


def request_from(given: dict[str, Any]) -> "Request":
    if "links" in given and (given["links"] is None) == (given["probability"] is None):
        raise UsageError("give either --links K or --probability P")
    if given["seconds"] is not None and given["moves"] is not None:
        raise UsageError("give --seconds or --moves, not both")
    from netcouple.workflows.problem import Request

    return Request(
        **{each.name: given[each.name] for each in fields(Request) if each.name in given}
    )
