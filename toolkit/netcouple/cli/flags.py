"""Flags made from the declared options, so that no command lists them."""

import functools
import inspect
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Annotated, Any

import typer

from netcouple.cli.help_text import with_default
from netcouple.coupling.options import Constraints, Objective, Search
from netcouple.coupling.question import Question
from netcouple.errors import UsageError
from netcouple.model.options import Model
from netcouple.options import Option, Reference

Command = Callable[..., None]

# The options that have a panel of `--help` to themselves. Any other is under its part's title.
_PANELS = {
    "Limits": (
        *("max_km", "total_km", "total_cost", "max_mean_hops", "max_mean_length", "max_detour"),
        "allow_unreachable",
    ),
    "The paper's heuristics": ("gamma", "fit_from", "form"),
    "Traffic": ("traffic", "cross_traffic", "total_traffic"),
    "Lengths and capacities": (
        *("capacity", "length", "new_link_length", "link_capacity", "new_link_capacity"),
        *("bundle", "missing"),
    ),
}
_PANEL_OF = {name: panel for panel, names in _PANELS.items() for name in names}


def _network_arguments() -> list[inspect.Parameter]:
    first = typer.Argument(metavar="NAME", help="The name of an imported network.")
    others = typer.Argument(metavar="NAME", help="Up to 19 more networks, to join to the first.")
    keyword = inspect.Parameter.KEYWORD_ONLY
    return [
        inspect.Parameter("first", keyword, annotation=Annotated[str, first]),
        inspect.Parameter(
            "others", keyword, default=None, annotation=Annotated[list[str] | None, others]
        ),
    ]


def flag_for(declared: Option, panel: str) -> inspect.Parameter:
    """Its value is None unless the user gives the flag."""
    text = with_default(declared.help, declared.default) + " May be repeated." * declared.repeats
    text = "\n\n".join([text, *declared.choice_lines])  # Typer starts a line for each paragraph
    option = typer.Option(declared.flag, metavar=declared.metavar, help=text, rich_help_panel=panel)
    kind: Any = str if declared.parse is Reference else declared.parse
    kind = list[str] if declared.repeats else kind
    return inspect.Parameter(
        declared.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )


def parsed(options: Iterable[Option], given: Mapping[str, Any]) -> dict[str, Any]:
    """The values of the flags that were given, checked under the flags' own names."""
    return {
        each.name: _value_of(each, value)
        for each in options
        if (value := given.get(each.name)) not in (None, [])
    }


def _value_of(declared: Option, given: Any) -> Any:
    if declared.parse is not Reference:
        return declared.check(declared.flag, given)
    return Reference(*given) if declared.repeats else Reference(given)


def with_flags(
    command: Command, flags: list[inspect.Parameter], made: Mapping[str, Callable[..., Any]]
) -> Command:
    """`command` with `flags` in place of the parameters that are `made` of their values."""
    own = [one for one in inspect.signature(command).parameters.values() if one.name not in made]

    @functools.wraps(command)
    def run(**given: Any) -> None:
        values = {flag.name: given.pop(flag.name) for flag in flags}
        command(**given, **{name: make(values) for name, make in made.items()})

    parameters = [one.replace(kind=inspect.Parameter.KEYWORD_ONLY) for one in own] + flags
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in parameters}
    return run


def asks(
    *, only: Collection[str] | None = None, without: Collection[str] = ()
) -> Callable[[Command], Command]:
    """For a command with the parameters `names`, `model` and `question`. It gets the networks'
    names, the model's flags, and `only` some of the question's, or all `without` some."""

    def wanted(part: type, name: str) -> bool:
        return part is Model or (name not in without if only is None else name in only)

    chosen = [
        (each, _PANEL_OF.get(each.name, part.TITLE))
        for part in (Constraints, Objective, Search, Model)
        for each in part.options()
        if each.metavar and wanted(part, each.name)
    ]
    options = [each for each, _ in chosen]
    made: dict[str, Callable[..., Any]] = {
        "names": lambda values: [values["first"], *(values["others"] or ())],
        "model": lambda values: Model.taking(parsed(options, values)),
        "question": lambda values: Question.taking(parsed(options, values)),
    }
    parameters = [*_network_arguments(), *(flag_for(*one) for one in chosen)]
    return lambda command: with_flags(command, parameters, made)


def require_link_count(question: Question) -> None:
    if (question.constraints.links is None) == (question.constraints.probability is None):
        raise UsageError("give either --links K or --probability P")
