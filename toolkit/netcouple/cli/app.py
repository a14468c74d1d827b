"""Puts the commands together, in the order that `--help` lists them."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from netcouple.cli import first_run, options
from netcouple.cli.help_text import tidy_help
from netcouple.cli.output import note
from netcouple.cli.repeats import dropped_values
from netcouple.version import __version__

# Each panel of `--help`, with its commands and where in this package they are
PANELS = {
    "Start": {"import": "imports:group", "demo": "demo:demo"},
    "Choose links": {
        "optimize": "coupling:optimize",
        "evaluate": "coupling:evaluate",
        "compare": "coupling:compare",
        "budget": "planning:budget",
        "tradeoff": "planning:tradeoff",
    },
    "Read the results": {
        "report": "report:report",
        "export": "export:export",
        "query": "query:query",
    },
    "Plan for failures": {"failures": "failures:failures", "upgrades": "failures:upgrades"},
    "Check a BGP result": {
        "validate": "validate:validate",
        "sensitivity": "doubted_runs:sensitivity",
        "rescore": "doubted_runs:rescore",
    },
    "Experiment": {"study": "study:study", "simulate": "simulate:simulate", "fit": "fit:fit"},
    "Manage the database": {
        "list": "catalog:list_all",
        "show": "catalog:show",
        "delete": "catalog:delete",
        "dump": "backup:dump",
        "restore": "backup:restore",
        "neo4j": "neo4j:group",
    },
}
_PANEL_OF = {name: panel for panel, commands in PANELS.items() for name in commands}


class _Commands(TyperGroup):
    """The root command, which mends Typer's help."""

    def list_commands(self, ctx: Any) -> list[str]:
        # Typer would put groups, such as `import`, after the plain commands.
        return sorted(super().list_commands(ctx), key=list(_PANEL_OF).index)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        tidy_help(self, ctx)
        for line in dropped_values(self, args):
            note(line)
        return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        if name and command and command.callback:
            command.callback = partial(_run_announced, name, command.callback)
        return name, command, rest


def _run_announced(name: str, callback: Callable[..., Any], /, **flags: Any) -> Any:
    with first_run.announcing(first_run.stages_of(name, flags)):
        return callback(**flags)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"netcouple {__version__}")
        raise typer.Exit


def _root(
    db: options.Db = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Choose the links that let one network, or several joined ones, carry the most traffic.

    First import some networks. Then choose or score new links, and read the result. Each result
    is stored in the database as a run. Later commands take a run's id, or 'last' for the latest.

    $ netcouple import synthetic ba --name A --seed 1
    $ netcouple import synthetic ba --name B --seed 2
    $ netcouple optimize A B --links 10 --seconds 5
    $ netcouple report last -o report.html
    """
    options.use_database(db)


def build(command: str | None = None) -> typer.Typer:
    """The whole command line, or only this `command`, which is quicker to build."""
    app = typer.Typer(
        cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )
    app.callback()(_root)
    for name in [command] if command in _PANEL_OF else _PANEL_OF:
        panel = _PANEL_OF[name]
        found = resolve_name(f"netcouple.cli.{PANELS[panel][name]}")
        if isinstance(found, typer.Typer):
            app.add_typer(found, name=name, rich_help_panel=panel)
        else:
            app.command(name, rich_help_panel=panel)(found)
    return app
