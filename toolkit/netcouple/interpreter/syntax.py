"""The syntax tree of a query. Equal expressions compare equal."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

HIDDEN = "\0"  # starts the name of a variable that the query did not name
UNBOUNDED = math.inf
COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")


@dataclass(frozen=True)
class Syntax:
    """Any part of a query."""


@dataclass(frozen=True)
class Literal(Syntax):
    value: Any
    kind: type  # Python takes 1, 1.0 and True for equal


@dataclass(frozen=True)
class Parameter(Syntax):
    name: str


@dataclass(frozen=True)
class Variable(Syntax):
    name: str


@dataclass(frozen=True)
class Property(Syntax):
    subject: Syntax
    key: str


@dataclass(frozen=True)
class Operation(Syntax):
    """`operator` is as written, in capitals; or 'list', 'index', 'slice' or 'negate'."""

    operator: str
    operands: tuple[Syntax, ...]


@dataclass(frozen=True)
class Call(Syntax):
    name: str  # in lower case
    arguments: tuple[Syntax, ...]
    distinct: bool = False


@dataclass(frozen=True)
class MapLiteral(Syntax):
    """With a `subject` it is a map projection, where `everything` stands for `.*`."""

    keys: tuple[str, ...]
    values: tuple[Syntax, ...]
    subject: Syntax | None = None
    everything: bool = False


@dataclass(frozen=True)
class Labels(Syntax):
    """A label expression: `operator` is '&', '|', '!' or '%'."""

    operator: str
    operands: tuple[Labels | str, ...]


@dataclass(frozen=True)
class DynamicLabels(Labels):
    """`$(value)`, where the value is a name or a list of names."""

    value: Syntax


@dataclass(frozen=True)
class HasLabels(Syntax):
    subject: Syntax
    labels: Labels


@dataclass(frozen=True)
class Case(Syntax):
    branches: tuple[tuple[Syntax, Syntax], ...]  # condition, result
    otherwise: Syntax


@dataclass(frozen=True)
class Comprehension(Syntax):
    kind: str  # 'list', 'all', 'any', 'none' or 'single'
    variable: str
    source: Syntax
    where: Syntax
    result: Syntax | None = None


@dataclass(frozen=True)
class Reduce(Syntax):
    total: str
    start: Syntax
    variable: str
    source: Syntax
    step: Syntax


@dataclass(frozen=True)
class Subquery(Syntax):
    kind: str  # 'EXISTS', 'COUNT' or 'COLLECT'
    query: Query


@dataclass(frozen=True)
class PatternTest(Subquery):
    """A bare pattern as an expression. Neo4j takes it only where a condition belongs."""


@dataclass(frozen=True)
class NodePattern(Syntax):
    variable: Variable
    conditions: tuple[Syntax, ...] = ()  # its labels, properties and WHERE
    has_map: bool = False  # even an empty one


@dataclass(frozen=True)
class RelationshipPattern(Syntax):
    """With `lengths` it repeats. Its `conditions` then hold for each relationship, which they
    call `variable`, and the nodes before and after it `inner`; elsewhere these are lists.
    """

    variable: Variable
    types: Labels | None
    direction: str  # '>', '<' or '-'
    conditions: tuple[Syntax, ...]
    lengths: tuple[int, float] | None = None
    inner: tuple[Variable, Variable] | None = None


@dataclass(frozen=True)
class PathPattern(Syntax):
    variable: Variable | None
    nodes: tuple[NodePattern, ...]
    relationships: tuple[RelationshipPattern, ...]
    shortest: str | None = None  # 'one' or 'all'
    selector: bool = False  # written as ANY SHORTEST or ALL SHORTEST: WHERE applies afterwards

    @property
    def elements(self) -> tuple[NodePattern | RelationshipPattern, ...]:
        return (*self.nodes, *self.relationships)


@dataclass(frozen=True)
class Match(Syntax):
    patterns: tuple[PathPattern, ...]
    where: Syntax | None
    optional: bool = False


@dataclass(frozen=True)
class Unwind(Syntax):
    source: Syntax
    variable: str


@dataclass(frozen=True)
class Projection(Syntax):
    """WITH, or with `final` RETURN."""

    items: tuple[tuple[str, Syntax], ...] = ()
    star: bool = False
    distinct: bool = False
    order: tuple[tuple[Syntax, bool], ...] = ()  # key, descending
    skip: Syntax | None = None
    limit: Syntax | None = None
    where: Syntax | None = None
    final: bool = False


@dataclass(frozen=True)
class CallSubquery(Syntax):
    query: Query
    imports: tuple[Variable, ...] | None  # None: by a leading WITH
    star: bool
    optional: bool


@dataclass(frozen=True)
class Query(Syntax):
    parts: tuple[tuple[Syntax, ...], ...]  # the clauses of each side of a UNION
    distinct: bool = False


@dataclass(frozen=True)
class Listing(Syntax):
    """The list of all that a procedure yields."""

    procedure: str


@dataclass(frozen=True)
class SetProperty(Syntax):
    subject: Syntax
    key: Syntax
    value: Syntax


@dataclass(frozen=True)
class SetProperties(Syntax):
    """`subject += value`, or with `replace` `subject = value`."""

    subject: Syntax
    value: Syntax
    replace: bool


@dataclass(frozen=True)
class SetLabels(Syntax):
    subject: Syntax
    value: Syntax  # a list of names
    remove: bool = False


SetItem = SetProperty | SetProperties | SetLabels


@dataclass(frozen=True)
class Write(Syntax):
    """A clause that writes."""


@dataclass(frozen=True)
class Set(Write):
    """SET or REMOVE."""

    items: tuple[SetItem, ...]


@dataclass(frozen=True)
class Create(Write):
    patterns: tuple[PathPattern, ...]


@dataclass(frozen=True)
class Merge(Write):
    pattern: PathPattern
    on_create: tuple[Set, ...]
    on_match: tuple[Set, ...]


@dataclass(frozen=True)
class Delete(Write):
    targets: tuple[Syntax, ...]
    detach: bool


@dataclass(frozen=True)
class Foreach(Write):
    variable: str
    source: Syntax
    clauses: tuple[Write, ...]


def literal(value: Any) -> Literal:
    return Literal(value, type(value))


def walk(part: Any, skip: type | tuple[type, ...] = ()) -> Iterator[Syntax]:
    """`part` and all that it holds, but nothing inside a part of the class `skip`."""
    waiting = [part]  # nested generators would pass each part up through every level
    while waiting:
        part = waiting.pop()
        if isinstance(part, Syntax):
            yield part
            if not isinstance(part, skip):
                waiting += reversed(vars(part).values())
        elif isinstance(part, (tuple, list)):
            waiting += reversed(part)


def names_in(part: Any) -> set[str]:
    """Every variable that `part` mentions, its own local ones too."""
    return {each.name for each in walk(part) if isinstance(each, Variable)}


def writes(part: Any) -> bool:
    return any(isinstance(each, Write) for each in walk(part))


def written_names(part: Any) -> set[str]:
    """The labels, types and properties that `part` names where it writes."""
    names: set[Any] = set()
    for each in walk(part):
        match each:
            case SetProperty(_, named) | SetLabels(_, named):
                names |= {one.value for one in walk(named) if isinstance(one, Literal)}
            case SetProperties(_, MapLiteral(keys)):
                names.update(keys)
            case Create(pattern) | Merge(pattern):
                for one in walk(pattern):
                    names.update(one.operands if isinstance(one, Labels) else ())
                    names.update([one.key] if isinstance(one, Property) else ())
    return {name for name in names if isinstance(name, str)}


def is_random(part: Any) -> bool:
    return any(isinstance(each, Call) and each.name.startswith("rand") for each in walk(part))
