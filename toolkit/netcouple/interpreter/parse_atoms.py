"""Parsing what operators act on: literals, calls, lists, maps, CASE and subqueries."""

import math
from abc import abstractmethod
from dataclasses import replace

from netcouple.interpreter import syntax as s
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.parse_operators import OperatorParser
from netcouple.interpreter.tokens import string_value

_CONSTANTS: dict[str, object] = {"TRUE": True, "FALSE": False, "NULL": None}
_CONSTANTS |= {"NAN": math.nan, "INF": math.inf, "INFINITY": math.inf}


class AtomParser(OperatorParser):
    @abstractmethod
    def query(self) -> s.Query: ...

    def atom(self) -> s.Syntax:
        token, following = self.peek(), self.peek(1).key
        if token.kind == "number" or token.key == "-":
            return self._number()
        if token.kind == "string":
            return s.literal(string_value(self.advance().text))
        if token.kind == "parameter":
            return s.Parameter(self.advance().text[1:].strip("`"))
        if token.key in _CONSTANTS:
            return s.literal(_CONSTANTS[self.advance().key])
        if token.key in ("EXISTS", "COUNT", "COLLECT") and following == "{":
            return self._subquery()
        if self.at_shortest_function():
            return self._shortest_paths()
        if self.accept("CASE"):
            return self._case()
        if self.at("("):
            return self._bracketed()
        if self.accept("["):
            return self._list()
        if self.accept("{"):
            entries = self.separated(self.entry, "}")
            return s.MapLiteral(tuple(key for key, _ in entries), tuple(v for _, v in entries))
        if not self.at_name():
            self.fail("an expression")
        if function := self.attempt(self._function_name):
            return self._call(function)
        variable = s.Variable(self.name())
        return self._map_projection(variable) if self.accept("{") else variable

    def _number(self) -> s.Literal:
        text = "-" * self.accept("-") + self.advance().text.replace("_", "")
        try:
            value = float(text) if "x" not in text and set(text) & set(".eE") else int(text, 0)
        except ValueError:
            raise NotUnderstoodError(f"{text} is not a number") from None
        if math.isinf(value) if isinstance(value, float) else not -(2**63) <= value < 2**63:
            raise NotUnderstoodError(f"{text} is too large")
        return s.literal(value)

    def _function_name(self) -> str:
        words = [self.name()]
        while self.accept("."):
            words.append(self.name())
        self.expect("(")
        return ".".join(words).lower()

    def _call(self, name: str) -> s.Syntax:
        if name == "count" and self.accept("*", ")"):
            return s.Call(name, (s.literal(1),))
        if name in ("all", "any", "none", "single", "reduce"):
            result = self._reduce() if name == "reduce" else self._comprehension(name)
            self.expect(")")
            return result
        distinct = self.accept("DISTINCT")
        arguments = self.separated(self.expression, ")")
        if name == "exists" and len(arguments) == 1 and isinstance(arguments[0], s.Subquery):
            return s.Subquery(arguments[0].kind, arguments[0].query)
        return s.Call(name, arguments, distinct)

    def _iteration(self) -> tuple[str, s.Syntax]:
        variable = self.name()
        self.expect("IN")
        return variable, self.expression()

    def _reduce(self) -> s.Reduce:
        total = self.name()
        self.expect("=")
        start = self.expression()
        self.expect(",")
        variable, source = self._iteration()
        self.expect("|")
        return s.Reduce(total, start, variable, source, self.expression())

    def _comprehension(self, kind: str) -> s.Comprehension:
        variable, source = self._iteration()
        where = self._where_before_bar() if kind == "list" else self.where()
        result = self.expression() if kind == "list" and self.accept("|") else None
        return s.Comprehension(kind, variable, source, where or s.literal(True), result)

    def _where_before_bar(self) -> s.Syntax | None:
        """In `[n IN list WHERE n:A|B | n.id]` the last bar is the comprehension's."""
        outer, depth = self.comprehension_bar, 0
        for position in range(self.position, len(self.tokens)):
            key = self.tokens[position].key
            depth += (key in ("(", "[", "{")) - (key in (")", "]", "}"))
            if depth < 0:
                break
            if key == "|" and depth == 0:
                self.comprehension_bar = position
        where = self.where()
        self.comprehension_bar = outer
        return where

    def _list(self) -> s.Syntax:
        if found := self.attempt(self._pattern_comprehension):
            return found
        if self.at_name() and self.peek(1).key == "IN" and self.peek().key not in _CONSTANTS:
            start = self.position
            comprehension = self._comprehension("list")
            if self.accept("]"):
                return comprehension
            self.position = start
        return s.Operation("list", self.separated(self.expression, "]"))

    def _pattern_comprehension(self) -> s.Subquery:
        match = s.Match((self._with_relationship(self.path()),), self._where_before_bar())
        self.expect("|")
        result = self.expression()
        self.expect("]")
        return _collected(match, result)

    def _with_relationship(self, path: s.PathPattern) -> s.PathPattern:
        if not path.relationships:
            self.fail("a relationship")
        return path

    def _bracketed(self) -> s.Syntax:
        if path := self.attempt(lambda: self._with_relationship(self.chain())):
            return s.PatternTest("EXISTS", s.Query(((s.Match((path,), None),),)))
        self.expect("(")
        inner = self.expression()
        self.expect(")")
        return inner

    def _shortest_paths(self) -> s.Syntax:
        variable = s.Variable(f"path{s.HIDDEN}")
        path = replace(self.path(), variable=variable)
        paths = _collected(s.Match((path,), None), variable)
        return s.Call("head", (paths,)) if path.shortest == "one" else paths

    def _subquery(self) -> s.Subquery:
        kind = self.advance().key
        self.expect("{")
        if self.at("(") or self.peek(1).key == "=":
            query = s.Query(((s.Match(self.separated(self.path), self.where()),),))
        else:
            query = self.query()
        self.expect("}")
        if s.writes(query):
            raise NotUnderstoodError(f"{kind} {{ }} cannot write")
        return s.Subquery(kind, query)

    def _map_projection(self, subject: s.Variable) -> s.MapLiteral:
        def item() -> tuple[str, s.Syntax] | None:
            if self.accept(".", "*"):
                return None
            if self.peek(1).key == ":":
                return self.entry()
            dot, key = self.accept("."), self.name()
            return key, s.Property(subject, key) if dot else s.Variable(key)

        items = self.separated(item, "}")
        entries = dict(filter(None, items))
        return s.MapLiteral(tuple(entries), tuple(entries.values()), subject, None in items)

    def _case(self) -> s.Case:
        subject = None if self.at("WHEN") else self.expression()
        branches = []
        while self.accept("WHEN"):
            condition = self._options(subject) if subject else self.expression()
            self.expect("THEN")
            branches.append((condition, self.expression()))
        otherwise = self.expression() if self.accept("ELSE") else s.literal(None)
        self.expect("END")
        return s.Case(tuple(branches), otherwise)

    def _options(self, subject: s.Syntax) -> s.Syntax:
        def option() -> s.Syntax:
            if operator := self.accept_any(*s.COMPARISONS):
                return s.Operation(operator, (subject, self.sum()))
            return self.test_of(subject) or s.Operation("=", (subject, self.expression()))

        return s.Operation("OR", self.separated(option))


def _collected(match: s.Match, result: s.Syntax) -> s.Subquery:
    returned = s.Projection(((s.HIDDEN + "item", result),), final=True)
    return s.Subquery("COLLECT", s.Query(((match, returned),)))
