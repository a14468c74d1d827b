"""`netcouple neo4j`: a local server, and Neo4j Browser."""

import os
import shlex
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli import options
from netcouple.cli.downloads import DownloadBar
from netcouple.cli.output import err, note, print_json, say

if TYPE_CHECKING:
    from netcouple.server.home import Home, LocalServer

group = typer.Typer(no_args_is_help=True, help="Run a local Neo4j, and open Neo4j Browser.")

HomeFolder = Annotated[
    Path | None,
    typer.Option(
        "--home",
        metavar="FOLDER",
        help="The folder for the server's data. Default: $NETCOUPLE_NEO4J_HOME, or else "
        "~/.local/share/netcouple/neo4j.",
    ),
]


@group.command()
def start(
    bolt_port: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=65535,
            metavar="N",
            help="The port for netcouple and other clients. Default: 7687.",
        ),
    ] = None,
    http_port: Annotated[
        int | None,
        typer.Option(
            min=1, max=65535, metavar="N", help="The port for Neo4j Browser. Default: 7474."
        ),
    ] = None,
    heap: Annotated[
        str, typer.Option(metavar="SIZE", help="The most memory for Java's heap, as in 512m or 2g.")
    ] = "1g",
    folder: HomeFolder = None,
    as_json: options.Json = False,
) -> None:
    """Start a Neo4j Community server that only this machine can reach.

    Neo4j is downloaded the first time. It runs on the Java that comes with netcouple's neo4j
    extra, or on your own Java 17 or 21. The password is $NEO4J_PASSWORD. If that is not set,
    netcouple makes a password and keeps it in a private file.

    $ netcouple neo4j start
    $ export NETCOUPLE_DB=bolt://127.0.0.1:7687
    """
    from netcouple.server import control
    from netcouple.server.home import Home

    home = Home(folder)
    with _showing_start() as progress:
        server = control.start(
            home,
            bolt_port=bolt_port,
            http_port=http_port,
            heap=heap,
            password=os.environ.get("NEO4J_PASSWORD") or None,
            notify=note,
            progress=progress,
        )
    _describe(home, server, as_json)


@group.command()
def stop(folder: HomeFolder = None, as_json: options.Json = False) -> None:
    """Stop the server that `start` began. Its data stays."""
    from netcouple.server import control
    from netcouple.server.home import Home

    home = Home(folder)
    stopped = control.stop(home, notify=note)
    if as_json:
        print_json({"stopped": stopped})
    else:
        say(f"Neo4j stopped. Its data is in {home.folder}" if stopped else "Neo4j is not running.")


@group.command()
def status(folder: HomeFolder = None, as_json: options.Json = False) -> None:
    """Say where the server is. The exit status is 1 if it is not running."""
    from netcouple.server.home import Home

    home = Home(folder)
    server = home.running()
    if home.stale():
        note(f"The pid file {home.pid_file} is stale: its server has ended.")
    _describe(home, server, as_json)
    if not server:
        raise typer.Exit(1)


@group.command()
def browse(
    run: options.RunId = "last",
    page: Annotated[
        str | None,
        typer.Option(
            "--browser",
            metavar="URL",
            help="Neo4j Browser's address. Give it if the port is mapped, as under Docker.",
        ),
    ] = None,
    launch: Annotated[
        bool,
        typer.Option(
            "--open/--no-open",
            help="Whether to open the address as well as print it. Default: --open.",
        ),
    ] = True,
    as_json: options.Json = False,
    db: options.Db = None,
) -> None:
    """Open Neo4j Browser with a query that draws a run's links, gateways and bottlenecks."""
    from netcouple.server.browser import open_on_desktop
    from netcouple.server.view import view_of

    view = view_of(run, db, page)
    opened = launch and open_on_desktop(view.url)
    if as_json:
        return print_json({**asdict(view), "opened": opened})
    say(view.url)
    note(
        f"{'Browser is opening' if opened else 'Open that address'}: log in and run the query. "
        f"It draws {view.links_drawn:,} of the {view.links:,} links of run {view.run}."
    )
    note("Drop these on Browser's window for the style and the saved queries:")
    note(f"  {view.style}")
    note(f"  {view.favourites}")


@contextmanager
def _showing_start() -> Iterator[Callable[[int, int], None]]:
    """A spinner, which gives way to a bar while the jars arrive."""
    with err.status("Starting Neo4j") as spinner, closing(DownloadBar()) as bar:

        def show(done: int, total: int) -> None:
            if err.is_terminal:
                spinner.stop()
                bar.update("Neo4j", done, total)
                if done == total:
                    spinner.start()

        yield show


def _describe(home: "Home", server: "LocalServer | None", as_json: bool) -> None:
    from netcouple.server.home import USERNAME, Home

    password_file = str(home.password_file) if home.password() else None
    if as_json:
        print_json(
            {
                "running": server is not None,
                "uri": server and server.uri,
                "browser": server and server.browser,
                "username": USERNAME,
                "password_file": password_file,
                "home": str(home.folder),
                "pid": server and server.pid,
            }
        )
    elif not server:
        say("Neo4j is not running. Start it with: netcouple neo4j start")
    else:
        say(f"Neo4j is running at {server.uri}")
        say(f"  Browser   {server.browser}")
        say(f"  Username  {USERNAME}")
        say(f"  Password  {f'in {password_file}' if password_file else 'your NEO4J_PASSWORD'}")
        say(f"  Data      {home.folder}")
        variables = f"NETCOUPLE_DB={server.uri}"
        if home.folder != Home().folder:
            variables += f" NETCOUPLE_NEO4J_HOME={shlex.quote(str(home.folder))}"
        say(f"To use it: export {variables}")
