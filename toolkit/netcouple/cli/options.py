"""Arguments and options that several commands share."""

import os
from typing import Annotated

import typer

Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="PATH|URI",
        help="The database: a file, or a Neo4j URI. Default: $NETCOUPLE_DB, or else $NEO4J_URI, "
        "or else ./netcouple.db.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
RunId = Annotated[
    str, typer.Argument(metavar="RUN", help="A run's id, or 'last' for the latest run.")
]


def storable(seed: int) -> int:
    """A callback rather than a range, which `--help` would spell out in 19 digits."""
    if abs(seed) >= 2**63:
        raise typer.BadParameter("it must fit in 64 bits")
    return seed


Seed = Annotated[
    int, typer.Option(min=0, callback=storable, metavar="N", help="Seed of the random choices.")
]


def use_database(db: str | None) -> None:
    """Let `--db` stand before the command as well as after it."""
    if db is not None:
        os.environ["NETCOUPLE_DB"] = db
