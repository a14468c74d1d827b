"""A MATCH taken apart: its nodes, the hops between them, and the conditions on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from netcouple.interpreter import syntax as s
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.scope import Scope


@dataclass(eq=False)
class Hop:
    """A relationship pattern between two variables."""

    written: s.RelationshipPattern
    path: s.PathPattern
    left: str
    right: str
    types: frozenset[str]
    column: str  # holds the numbers of the relationships that it matched, from left to right
    each: list[s.Syntax] = field(default_factory=list)  # conditions on each one, if it repeats
    whole: list[s.Syntax] = field(default_factory=list)  # that a shortest path must meet
    ends_only: bool = False  # all that matters is which nodes it reaches

    @property
    def name(self) -> str:
        return self.written.variable.name

    @property
    def lengths(self) -> tuple[int, float] | None:
        return self.written.lengths or ((1, 1) if self.path.shortest else None)

    @property
    def inner(self) -> tuple[s.Variable, s.Variable]:
        """What `each` calls the nodes before and after a relationship."""
        return self.written.inner or (s.Variable(self.column + "<"), s.Variable(self.column + ">"))

    @property
    def binds(self) -> set[str]:
        """Its own variables, and its path's."""
        return s.names_in((self.written.variable, self.written.inner, self.path.variable))

    def clashes_with(self, other: "Hop") -> bool:
        """Whether the two could match one relationship, which a MATCH may use only once."""
        exempt = self.path.shortest or other.path.shortest
        return other is not self and not exempt and bool(self.types & other.types)


class Pattern:
    """`later` are the clauses that follow, if they do not care how often a row comes."""

    def __init__(self, clause: s.Match, scope: Scope, later: Sequence[s.Syntax] | None) -> None:
        self.paths = clause.patterns
        nodes = [node for path in self.paths for node in path.nodes]
        self.nodes = list(dict.fromkeys(node.variable.name for node in nodes))
        self.conditions = [part for node in nodes for part in _conjuncts(node.conditions)]
        self.hops: list[Hop] = []
        for path in self.paths:
            self._add_hops(path, scope)
        self.names = set(self.nodes) | s.names_in([path.variable for path in self.paths])
        self.names.update(*(hop.binds for hop in self.hops))
        self._check_names(scope)
        for condition in _conjuncts([clause.where] if clause.where else []):
            if not any(_moved_into(hop, condition) for hop in self.hops):
                self.conditions.append(condition)
        if later is not None:
            self._mark_ends_only(later)

    def _add_hops(self, path: s.PathPattern, scope: Scope) -> None:
        if path.shortest and len(path.relationships) != 1:
            raise NotUnderstoodError(
                "a shortest path must be one relationship pattern: match it with a bounded "
                "length, then ORDER BY length(p) LIMIT 1"
            )
        for left, step, right in zip(path.nodes, path.relationships, path.nodes[1:], strict=False):
            column = f"{s.HIDDEN}hop{len(self.hops)}"
            types = scope.graph.use_types(step.types)
            hop = Hop(step, path, left.variable.name, right.variable.name, types, column)
            (hop.each if hop.lengths else self.conditions).extend(_conjuncts(step.conditions))
            self.hops.append(hop)

    def _check_names(self, scope: Scope) -> None:
        single = [hop.name for hop in self.hops if not hop.lengths]
        lists = [(hop.written.variable, hop.written.inner) for hop in self.hops if hop.lengths]
        paths = [path.variable for path in self.paths]
        fresh = [each.name for each in s.walk([lists, paths]) if isinstance(each, s.Variable)]
        for name in (*fresh, *set(single).intersection(self.nodes)):
            if name in (*scope.names, *self.nodes, *single) or fresh.count(name) > 1:
                raise NotUnderstoodError(
                    f"the variable {name} is in use: give the pattern another, and compare the "
                    "two in WHERE"
                )

    def _mark_ends_only(self, later: Sequence[s.Syntax]) -> None:
        used = s.names_in((later, self.conditions))
        if any(getattr(part, "star", False) for part in s.walk(later)):
            used |= {name for name in self.names if not name.startswith(s.HIDDEN)}
        for hop in self.hops:
            others = [other for other in self.hops if other is not hop]
            elsewhere = s.names_in([(other.each, other.whole) for other in others])
            if hop.lengths and hop.lengths[0] <= 1 and not (hop.path.shortest or hop.written.inner):
                unused = not hop.binds & (used | elsewhere)
                hop.ends_only = unused and not any(map(hop.clashes_with, others))


def _conjuncts(conditions: Sequence[s.Syntax]) -> Iterator[s.Syntax]:
    for condition in conditions:
        if isinstance(condition, s.Operation) and condition.operator == "AND":
            yield from _conjuncts(condition.operands)
        else:
            yield condition


def _moved_into(hop: Hop, condition: s.Syntax) -> bool:
    """Give a repeated hop a condition of WHERE that its search can use, or must."""
    if not hop.lengths or hop.path.selector:
        return False
    if isinstance(condition, s.Comprehension) and condition.kind in ("all", "none"):
        alone = len(hop.path.relationships) == 1
        path = (hop.path.variable,) if hop.path.variable and alone else ()
        local = not s.names_in(condition.where) & (hop.binds - {condition.variable})

        def over(*variables: s.Variable) -> s.Syntax:
            return replace(condition, source=s.Operation("list", variables))

        if local and condition.source in (hop.written.variable, s.Call("relationships", path)):
            hop.each.append(over(hop.written.variable))
            return True
        # A path of no length has a node, and no relationship at which to test it.
        if local and condition.source == s.Call("nodes", path):
            hop.each.append(over(*hop.inner))
            if hop.lengths[0] > 0:
                return True
    if hop.path.shortest and s.names_in(condition) & hop.binds:
        hop.whole.append(condition)
        return True
    return False
