"""Arguments and options that several commands share."""

import os
from typing import Annotated

import typer

Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="PATH|URI",
        help="Database file or Neo4j URI. Default: NETCOUPLE_DB, NEO4J_URI, then ./netcouple.db.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
RunId = Annotated[str, typer.Argument(metavar="RUN", help="A run's id, or 'last'.")]
Seed = Annotated[int, typer.Option(min=0, max=2**63 - 1, help="Seed of the random choices.")]


def use_database(db: str | None) -> None:
    """Let `--db` stand before the command as well as after it."""
    if db is not None:
        os.environ["NETCOUPLE_DB"] = db
