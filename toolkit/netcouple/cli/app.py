"""Puts the commands together, in the order that `--help` lists them."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperGroup

from netcouple.cli import first_run, options
from netcouple.cli.output import note
from netcouple.cli.repeats import dropped_values
from netcouple.version import __version__

# Each module of this package that has commands, with their names.
MODULES = {
    "demo": ["demo"],
    "imports": ["import"],
    "coupling": ["evaluate", "optimize", "compare"],
    "planning": ["budget", "tradeoff"],
    "failures": ["failures", "upgrades"],
    "doubted_runs": ["sensitivity", "rescore"],
    "simulate": ["simulate"],
    "validate": ["validate"],
    "fit": ["fit"],
    "study": ["study"],
    "query": ["query"],
    "report": ["report"],
    "export": ["export"],
    "catalog": ["list", "show", "delete"],
    "backup": ["dump", "restore"],
    "neo4j": ["neo4j"],
}


class _Commands(TyperGroup):
    """The root command, which mends Typer's help."""

    def list_commands(self, ctx: Any) -> list[str]:
        # Typer puts groups after plain commands, but `import` is the first that anyone needs.
        return sorted(super().list_commands(ctx), key=lambda name: name != "import")

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _tidy_help(self, ctx)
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


def _tidy_help(command: Any, context: Any) -> None:
    """Typer would write `<bool>` beside a flag and `<str>` beside an argument, and its older
    releases `[default: None]`."""
    for parameter in command.get_params(context):
        if isinstance(parameter, TyperArgument):
            setattr(parameter, "display_type_rich", lambda ctx: None)  # noqa: B010
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
        if parameter.default is None and getattr(parameter, "show_default", None) is True:
            parameter.show_default = False
    for subcommand in getattr(command, "commands", {}).values():
        _tidy_help(subcommand, context)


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
    """Choose the links that let one network, or several joined ones, carry the most traffic."""
    options.use_database(db)


def build(command: str | None = None) -> typer.Typer:
    """The whole command line; or, which is quicker, just the part that has this `command`."""
    app = typer.Typer(
        cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )
    app.callback()(_root)
    for name in [name for name in MODULES if command in MODULES[name]] or MODULES:
        import_module(f"netcouple.cli.{name}").register(app)
    # Typer takes milliseconds over each option of every command that it has.
    wanted = [one for one in app.registered_commands if _name_of(one) == command]
    app.registered_commands = wanted or app.registered_commands
    return app


def _name_of(command: Any) -> str:
    return command.name or command.callback.__name__
