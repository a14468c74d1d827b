"""An option is declared once, as a field of a `Part`.

Its flag, its keyword in Python, its place in a study, what a run stores of it and the command that
repeats the run all follow from that. This module stays light, as `--help` reads it.
"""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, Self, TypeVar

from netcouple.checks import Check

Function = TypeVar("Function", bound=Callable[..., Any])


class Reference(str):
    """Text from the command line that names data: a file, a run or a stored attribute.

    A flag that is repeated gives several `names`. A workflow reads the data and calls
    `Part.resolved`.
    """

    names: tuple[str, ...]

    def __new__(cls, *names: str) -> Self:
        reference = super().__new__(cls, " + ".join(names))
        reference.names = tuple(map(str, names))
        return reference


class Assumed(float):
    """A default that the user did not give, where it matters whether they did."""


@dataclass(frozen=True, kw_only=True)
class Option:
    """What is known of an option. `name` and `default` are those of its field."""

    check: Check
    help: str
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)  # a line each in `help`
    label: str  # its heading in a report
    metavar: str = ""  # with none, it has no flag
    parse: type = str  # the flag's text becomes this: str, int, float, bool or Reference
    repeats: bool = False  # its flag may be given again, and all the `Reference`'s names count
    has_words: bool = False  # its value may be a tuple of the words that its flag takes
    detail: str = ""  # what Python's help says in place of `help`, where the two differ
    in_python: bool = True
    in_study: bool = False  # a study may set it for all its trials
    is_derived: bool = False  # from another option's data, so no command spells it out
    spelt_out: bool = False  # in a run's command even at its default, which a release may change
    name: str = ""
    default: Any = None

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def choice_lines(self) -> list[str]:
        return [f"- {choice}: {meaning}" for choice, meaning in self.choices.items()]


def option(default: Any, declared: Option) -> Any:
    """A field of a `Part`. Its check is skipped where both value and default are None."""
    return field(default=default, metadata={"option": declared})


@dataclass(frozen=True, kw_only=True)
class Part:
    """One part of a question: a frozen value that checks itself when it is made."""

    TITLE: ClassVar[str]  # of its panel in `--help`

    # Option -> the text that named its data, for the options that a workflow has resolved
    sources: Mapping[str, Reference] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        for declared, value in self.items():
            if value is not declared.default and not isinstance(value, Reference):
                object.__setattr__(self, declared.name, declared.check(declared.name, value))

    @classmethod
    def options(cls) -> list[Option]:
        """Its options, in the order of their declaration."""
        return [
            replace(each.metadata["option"], name=each.name, default=each.default)
            for each in fields(cls)
            if "option" in each.metadata
        ]

    @classmethod
    def taking(cls, values: Mapping[str, Any]) -> Self:
        """Made of those of `values` that are its options."""
        return cls(
            **{each.name: values[each.name] for each in cls.options() if each.name in values}
        )

    def items(self) -> Iterator[tuple[Option, Any]]:
        """Each option with its value."""
        return ((declared, getattr(self, declared.name)) for declared in self.options())

    def resolved(self, name: str, data: Any, source: str | None = None) -> Self:
        """With `data` in place of the reference in option `name`. `source` is the text that will
        name the same data later, if the reference may not."""
        text = source or getattr(self, name)
        sources = {**self.sources, name: text if isinstance(text, Reference) else Reference(text)}
        return replace(self, **{name: data}, sources=sources)

    def as_record(self) -> dict[str, Any]:
        """All of it as JSON holds it. Nodes in its data must be labels or ids."""
        given = {
            declared.name: _as_json(value)
            for declared, value in self.items()
            if value is not None and not isinstance(value, Assumed)
        }
        return given | {"sources": {name: list(text.names) for name, text in self.sources.items()}}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        """The part that gave this `record`."""
        values = {name: _from_json(value) for name, value in record.items() if name != "sources"}
        sources = {name: Reference(*names) for name, names in record["sources"].items()}
        return cls(**values, sources=sources)

    def as_text(self) -> dict[str, Any]:
        """Each option that is set, as a number or text. Data that no text names is left out."""
        values = {declared.name: value for declared, value in self.items() if declared.metavar}
        plain = {
            name: one
            for name, one in values.items()
            if isinstance(one, int | float | str) and one is not False
        }
        return plain | {name: str(text) for name, text in self.sources.items()}

    def flags(self) -> list[str] | None:
        """The words that give this part on a command line, or None if no words can."""
        words = []
        for declared, value in self.items():
            if declared.name in self.sources:
                texts = self.sources[declared.name].names
            elif declared.is_derived or (_is_default(value, declared) and not declared.spelt_out):
                continue
            elif value is True:
                words.append(declared.flag)
                continue
            elif declared.has_words and set(map(type, value)) == {str}:
                texts = value
            elif declared.metavar and isinstance(value, int | float | str):
                texts = (str(value).removesuffix(".0" * isinstance(value, float)),)
            else:
                return None
            words += [word for text in texts for word in (declared.flag, text)]
        return words


def _is_default(value: Any, declared: Option) -> bool:
    return type(value) is type(declared.default) and value == declared.default


def _as_json(value: Any) -> Any:
    """A mapping's keys may be links, so it becomes a list of entries."""
    if isinstance(value, Mapping):
        return {"entries": _as_json(list(value.items()))}
    return list(map(_as_json, value)) if isinstance(value, list | tuple) else value


def _from_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(_from_json(value["entries"]))
    return tuple(map(_from_json, value)) if isinstance(value, list) else value


def spell_out(function: Function, options: Iterable[Option], keywords: type) -> Function:
    """Put the `options` that `function` takes as `**options` into its signature and docstring.

    `keywords` is the `TypedDict` that gives their types. `function` may be a class.
    """
    called: Any = function.__init__ if inspect.isclass(function) else function
    signature = inspect.signature(called)
    own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
    added = [each for each in options if each.in_python and each.name not in signature.parameters]
    parameters = [
        inspect.Parameter(
            each.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=each.default,
            annotation=keywords.__annotations__[each.name],
        )
        for each in added
    ]
    called.__signature__ = signature.replace(parameters=[*own, *parameters])
    lines = (line for each in added for line in _described(each))
    function.__doc__ = inspect.cleandoc(function.__doc__ or "") + "\n\n" + "\n".join(lines)
    return function


def _described(declared: Option) -> Iterator[str]:
    """Its lines in a docstring."""
    margin = " " * 20
    text = f"{declared.name + ':':<20}{declared.detail or declared.help}"
    yield textwrap.fill(text, 96, subsequent_indent=margin)
    for line in () if declared.detail else declared.choice_lines:
        yield textwrap.fill(line, 96, initial_indent=margin, subsequent_indent=margin + "  ")


def check_keywords(given: Iterable[str], keywords: type) -> None:
    """Refuse a name that the `TypedDict` lacks, as Python would if it were a parameter."""
    if unknown := set(given) - keywords.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
