"""Parsing operators, from the loosest to the tightest."""

from abc import abstractmethod
from collections.abc import Callable

from netcouple.interpreter import syntax as s
from netcouple.interpreter.parse_patterns import PatternParser

_PREDICATES = (("STARTS", "WITH"), ("ENDS", "WITH"), ("CONTAINS",), ("IN",), ("=~",))
_TYPES = {"INT": "INTEGER", "BOOL": "BOOLEAN"} | {
    name: name
    for name in ("BOOLEAN", "STRING", "INTEGER", "FLOAT", "MAP", "NODE", "RELATIONSHIP", "PATH")
}


class OperatorParser(PatternParser):
    comprehension_bar = -1  # the position of the `|` of the comprehension being read

    @abstractmethod
    def atom(self) -> s.Syntax: ...

    def expression(self) -> s.Syntax:
        return self._joined("OR", lambda: self._joined("XOR", self._conjunction))

    def _conjunction(self) -> s.Syntax:
        return self._joined("AND", self._negation)

    def _joined(self, operator: str, operand: Callable[[], s.Syntax]) -> s.Syntax:
        operands = [operand()]
        while self.accept(operator):
            operands.append(operand())
        return s.Operation(operator, tuple(operands)) if operands[1:] else operands[0]

    def _negation(self) -> s.Syntax:
        if self.accept("NOT"):
            return s.Operation("NOT", (self._negation(),))
        left = self._predicate()
        chain: list[s.Syntax] = []  # a < b < c means a < b AND b < c
        while operator := self.accept_any(*s.COMPARISONS):
            right = self._predicate()
            chain.append(s.Operation(operator, (left, right)))
            left = right
        return s.Operation("AND", tuple(chain)) if chain[1:] else chain[0] if chain else left

    def _predicate(self) -> s.Syntax:
        subject = self.sum()
        return self.test_of(subject) or subject

    def test_of(self, subject: s.Syntax) -> s.Syntax | None:
        """IN, IS NULL, STARTS WITH and the like, if one comes next."""
        for words in _PREDICATES:
            if self.accept(*words):
                return s.Operation(" ".join(words), (subject, self.sum()))
        if not (self.at("::") or self.accept("IS")):
            return None
        negated = self.accept("NOT")
        test = s.Operation("IS NULL", (subject,)) if self.accept("NULL") else self._typed(subject)
        return s.Operation("NOT", (test,)) if negated else test

    def _typed(self, subject: s.Syntax) -> s.Operation:
        if not self.accept_any("::", "TYPED"):
            self.fail("NULL")
        if not (name := self.accept_any(*_TYPES)):
            self.fail("a simple type, such as INTEGER,")
        nullable = not (self.accept("NOT", "NULL") or self.accept("!"))
        return s.Operation("::", (subject, s.literal(_TYPES[name]), s.literal(nullable)))

    def sum(self) -> s.Syntax:
        return self._from_left(("+", "-", "||"), self._product)

    def _product(self) -> s.Syntax:
        return self._from_left(("*", "/", "%"), lambda: self._from_left(("^",), self._signed))

    def _from_left(self, operators: tuple[str, ...], operand: Callable[[], s.Syntax]) -> s.Syntax:
        left = operand()
        while operator := self.accept_any(*operators):
            left = s.Operation(operator, (left, operand()))
        return left

    def _signed(self) -> s.Syntax:
        if self.at("-") and self.peek(1).kind != "number":
            self.advance()
            return s.Operation("negate", (self._signed(),))
        self.accept("+")
        subject = self.atom()
        while self.peek().key in (".", "["):
            dot = self.advance().key == "."
            subject = s.Property(subject, self.name()) if dot else self._subscript(subject)
        if not self.accept(":"):
            return subject
        before_bar = self.tokens[self.position : max(self.comprehension_bar, 0)]
        bars = sum(token.key == "|" for token in before_bar) if before_bar else None
        return s.HasLabels(subject, self.labels(bars))

    def _subscript(self, subject: s.Syntax) -> s.Syntax:
        start = s.literal(0) if self.at("..") else self.expression()
        if self.accept(".."):
            stop = s.literal(2**63 - 1) if self.at("]") else self.expression()
            result = s.Operation("slice", (subject, start, stop))
        else:
            result = s.Operation("index", (subject, start))
        self.expect("]")
        return result
