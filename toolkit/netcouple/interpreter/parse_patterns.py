"""Parsing graph patterns and label expressions."""

from abc import ABC, abstractmethod
from dataclasses import replace

from netcouple.interpreter import syntax as s
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.tokens import Cursor

_SHORTEST_FUNCTIONS = {"SHORTESTPATH": "one", "ALLSHORTESTPATHS": "all"}
_SELECTORS = {("ANY", "SHORTEST"): "one", ("ALL", "SHORTEST"): "all"}


class PatternParser(Cursor, ABC):
    @abstractmethod
    def expression(self) -> s.Syntax: ...

    def where(self) -> s.Syntax | None:
        return self.expression() if self.accept("WHERE") else None

    def hidden(self, role: str = "") -> s.Variable:
        return s.Variable(f"{s.HIDDEN}{self.position}{role}")

    def at_shortest_function(self) -> bool:
        return self.peek().key in _SHORTEST_FUNCTIONS and self.peek(1).key == "("

    def path(self) -> s.PathPattern:
        variable = None
        if self.at_name() and self.peek(1).key == "=":
            variable = s.Variable(self.name())
            self.advance()
        if self.at_shortest_function():
            shortest = _SHORTEST_FUNCTIONS[self.advance().key]
            self.advance()
            path = self.chain()
            self.expect(")")
            return replace(path, variable=variable, shortest=shortest)
        selected = self._selector()
        return replace(self.chain(), variable=variable, shortest=selected, selector=bool(selected))

    def _selector(self) -> str | None:
        found = next((kind for words, kind in _SELECTORS.items() if self.accept(*words)), None)
        if not found and self.accept("SHORTEST"):
            if self.advance().text != "1":
                raise NotUnderstoodError(
                    "SHORTEST k is not supported: bound the length, then ORDER BY length(p) LIMIT k"
                )
            found = "one"
        if found:
            self.accept_any("PATH", "PATHS")
        return found

    def chain(self) -> s.PathPattern:
        nodes = [self._end_node()]
        relationships = []
        while self.at("(", "(") or self.at("-") or self.at("<", "-"):
            grouped = self.at("(")
            relationships.append(self._group() if grouped else self._relationship())
            nodes.append(self._end_node() if grouped else self._node())
        return s.PathPattern(None, tuple(nodes), tuple(relationships))

    def _end_node(self) -> s.NodePattern:
        """Beside a quantified group, a node may be left out."""
        written = self.at("(") and not self.at("(", "(")
        after_group = self.peek(-1).key in ("}", "+", "*") and self.position > 0
        if written or not (after_group or self.at("(", "(")):
            return self._node()
        return s.NodePattern(self.hidden("end"))

    def _group(self) -> s.RelationshipPattern:
        self.expect("(")
        left, step, right, where = self._node(), self._relationship(), self._node(), self.where()
        if not self.accept(")") or step.lengths or not (lengths := self._quantifier()):
            raise NotUnderstoodError(
                "a pattern in brackets must repeat one relationship, as ((a)-[r]->(b)){1,3} does: "
                "write out each length, joined by UNION ALL"
            )
        conditions = (*step.conditions, *left.conditions, *right.conditions, where)
        inner = (left.variable, right.variable)
        return replace(step, conditions=_given(conditions), lengths=lengths, inner=inner)

    def _node(self) -> s.NodePattern:
        self.expect("(")
        variable = self._variable()
        labels = s.HasLabels(variable, self.labels()) if self.accept_any(":", "IS") else None
        has_map = self.at("{")
        conditions = (labels, *self._properties(variable), self.where())
        self.expect(")")
        return s.NodePattern(variable, _given(conditions), has_map)

    def _relationship(self) -> s.RelationshipPattern:
        variable, types, lengths = self.hidden(), None, None
        conditions: tuple[s.Syntax, ...] = ()
        left = self.accept("<")
        self.expect("-")
        if self.accept("["):
            variable = self._variable()
            types = self.labels() if self.accept_any(":", "IS") else None
            lengths = self._lengths("..", 1) if self.accept("*") else None
            conditions = _given((*self._properties(variable), self.where()))
            self.expect("]")
        self.expect("-")
        right = self.accept(">")
        direction = "-" if left == right else ">" if right else "<"
        lengths = lengths or self._quantifier()
        return s.RelationshipPattern(variable, types, direction, conditions, lengths)

    def _variable(self) -> s.Variable:
        named = self.at_name() and not self.at("WHERE")
        return s.Variable(self.name()) if named else self.hidden()

    def _properties(self, variable: s.Variable) -> tuple[s.Syntax, ...]:
        if self.peek().kind == "parameter":
            return (s.SetProperties(variable, self.expression(), replace=False),)
        entries = self.separated(self.entry, "}") if self.accept("{") else ()
        return tuple(s.Operation("=", (s.Property(variable, key), value)) for key, value in entries)

    def entry(self) -> tuple[str, s.Syntax]:
        key = self.name()
        self.expect(":")
        return key, self.expression()

    def _quantifier(self) -> tuple[int, float] | None:
        if sign := self.accept_any("+", "*"):
            return int(sign == "+"), s.UNBOUNDED
        if not self.accept("{"):
            return None
        lengths = self._lengths(",", 0)
        self.expect("}")
        return lengths

    def _lengths(self, separator: str, default: int) -> tuple[int, float]:
        least = self._whole_number()
        most = self._whole_number() if self.accept(separator) else least
        return default if least is None else least, s.UNBOUNDED if most is None else most

    def _whole_number(self) -> int | None:
        return int(self.advance().text) if self.peek().text.isdecimal() else None

    def labels(self, bars: int | None = None) -> s.Labels:
        """`bars` limits how many `|` are the expression's own, and not a comprehension's."""
        options = [self._all_labels()]
        while (bars is None or len(options) <= bars) and self.accept("|"):
            self.accept(":")
            options.append(self._all_labels())
        return s.Labels("|", tuple(options))

    def _all_labels(self) -> s.Labels:
        factors = [self._label()]
        while self.accept_any("&", ":"):
            factors.append(self._label())
        return s.Labels("&", tuple(factors))

    def _label(self) -> s.Labels | str:
        if self.accept("!"):
            return s.Labels("!", (self._label(),))
        if self.accept("%"):
            return s.Labels("%", ())
        if self.accept("$", "("):
            value = self.expression()
            self.expect(")")
            return s.DynamicLabels("$", (), value)
        if not self.accept("("):
            return self.name()
        inner = self.labels()
        self.expect(")")
        return inner


def _given(conditions: tuple[s.Syntax | None, ...]) -> tuple[s.Syntax, ...]:
    return tuple(filter(None, conditions))
