"""Mends the way that Typer lays out `--help`."""

from pathlib import Path
from typing import Any

from typer.core import TyperArgument

EXAMPLE = "$ "  # starts a paragraph of a command's docstring whose lines are to stay as they are


def tidy_help(command: Any, context: Any) -> None:
    """Change the help of `command` and its subcommands in place."""
    command.help = "\n\n".join(map(_unwrapped, (command.help or "").split("\n\n")))
    for parameter in command.get_params(context):
        _hide_type(parameter)
        _state_default(parameter)
    for subcommand in getattr(command, "commands", {}).values():
        tidy_help(subcommand, context)


def with_default(text: str, default: Any) -> str:
    """The help `text` of a parameter, followed by its `default` if that is worth stating."""
    if isinstance(default, bool) or not isinstance(default, int | float | str | Path):
        return text
    shown = f"{default:g}" if isinstance(default, float) else str(default)
    return f"{text} Default: {shown}." if shown else text


def _unwrapped(paragraph: str) -> str:
    """Typer keeps a docstring's line breaks, and then adds its own at the terminal's width."""
    return paragraph if paragraph.startswith(EXAMPLE) else paragraph.replace("\n", " ")


def _hide_type(parameter: Any) -> None:
    """Typer would write `<bool>` beside a flag and `<str>` beside an argument."""
    if isinstance(parameter, TyperArgument):
        setattr(parameter, "display_type_rich", lambda ctx: None)  # noqa: B010
    if getattr(parameter, "is_flag", False):
        parameter.metavar = ""


def _state_default(parameter: Any) -> None:
    """In a sentence, like the defaults that are no single value. Typer would use brackets."""
    if parameter.show_default:
        parameter.help = with_default(parameter.help, parameter.default)
        parameter.show_default = False
