"""`dump` and `restore`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import note, print_json, say
from netcouple.errors import UsageError


def dump(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="FILE", help="The JSON file to write. A name that ends in .gz packs it."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Another way to name the file."),
    ] = None,
    everything: Annotated[
        bool, typer.Option("--everything", help="On Neo4j, include other applications' data too.")
    ] = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Back up the database to a file.

    The file holds every network, run and study, and any data that you added. `restore` reads it
    into either kind of database.

    $ netcouple dump backup.json.gz
    """
    from netcouple import store

    path = file or output
    if path is None or (file and output):
        raise UsageError("name one file to write: netcouple dump FILE")
    written = store.dump(db, path, everything=everything)
    for line in written.remarks:
        note(line)
    if as_json:
        keys = ("networks", "observed_links", "runs", "studies", "trials")
        return print_json({"file": str(path), **{key: getattr(written, key) for key in keys}})
    say(f"Wrote {written.stored() or 'an empty dump'} to {path}.")


def restore(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The file to read, or its URL.")],
    replace: Annotated[
        bool,
        typer.Option(
            "--replace",
            help="Overwrite a different network or study of the same name, and delete its runs "
            "or trials.",
        ),
    ] = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Add the contents of a backup to the database.

    What the database holds already stays. The file comes from `dump`, or is the rescue file that
    a command writes when it cannot store its run.

    $ netcouple restore backup.json.gz --db copy.db
    """
    from netcouple import store
    from netcouple.store.dump_file import shown_as

    changes = store.restore(db, file, replace=replace)
    for line in changes.notes():
        note(line)
    if as_json:
        return print_json(asdict(changes))
    stored = changes.stored()
    say(f"Restored {stored}." if stored else f"Nothing new in {shown_as(file)}.")
