"""`dump` and `restore`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import note, print_json, say
from netcouple.errors import UsageError


def register(app: typer.Typer) -> None:
    """Add the commands to `app`."""
    for command in (dump, restore):
        app.command(rich_help_panel="Database")(command)


def dump(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="JSON; gzipped if it ends in .gz.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Another way to name the file."),
    ] = None,
    db: options.Db = None,
    json: options.Json = False,
) -> None:
    """Write every network, run and study, and your own data, to a file that restore takes."""
    from netcouple import store

    path = file or output
    if path is None or (file and output):
        raise UsageError("name one file to write: netcouple dump FILE")
    written = store.dump(db, path)
    if json:
        keys = ("networks", "observed_links", "runs", "studies", "trials")
        return print_json({"file": str(path), **{key: getattr(written, key) for key in keys}})
    say(f"Wrote {written.stored() or 'an empty dump'} to {path}.")


def restore(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A dump or a rescue file, or its URL.")
    ],
    replace: Annotated[
        bool,
        typer.Option(
            "--replace",
            help="Overwrite a different network or study of the same name, and delete its runs "
            "or trials.",
        ),
    ] = False,
    db: options.Db = None,
    json: options.Json = False,
) -> None:
    """Add a dump or a rescue file to the database. What is there already stays."""
    from netcouple import store
    from netcouple.store.dump_file import shown_as

    changes = store.restore(db, file, replace=replace)
    for line in changes.notes():
        note(line)
    if json:
        return print_json(asdict(changes))
    stored = changes.stored()
    say(f"Restored {stored}." if stored else f"Nothing new in {shown_as(file)}.")
