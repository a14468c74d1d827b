"""Parsing a statement into clauses."""

import re
from dataclasses import replace

from netcouple.interpreter import syntax as s
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.parse_writes import WriteParser
from netcouple.interpreter.procedures import PROCEDURES

# Neo4j's options choose how it runs a query, and never change the rows.
_OPTIONS = re.compile(r"^\s*CYPHER(\s+\d+|\s+\w+\s*=\s*\w+)*\s", re.IGNORECASE)


def parse(text: str) -> s.Query:
    """The tree of one statement."""
    parser = QueryParser(_OPTIONS.sub("", text))
    query = parser.query()
    if parser.peek().kind != "end":
        parser.fail("the end of the query")
    return query


class QueryParser(WriteParser):
    def query(self) -> s.Query:
        parts, kinds = [self._clauses()], set()
        while self.accept("UNION"):
            kinds.add(self.accept_any("ALL", "DISTINCT") or "DISTINCT")
            parts.append(self._clauses())
        if len(kinds) > 1:
            raise NotUnderstoodError("UNION and UNION ALL are mixed")
        return s.Query(tuple(parts), "DISTINCT" in kinds)

    def _clauses(self) -> tuple[s.Syntax, ...]:
        clauses: list[s.Syntax] = []
        while not (clauses and self._at_end()):
            if clauses and isinstance(clauses[-1], s.Projection) and clauses[-1].final:
                self.fail("the end of the query")
            if clauses and self.accept("FINISH"):
                break
            if self.at("CALL") and self.at_name(1):
                clauses += self._procedure()
            else:
                clauses.append(self.write_clause() or self._clause())
        return tuple(clauses)

    def _at_end(self) -> bool:
        return self.peek().kind == "end" or self.at("}") or self.at("UNION")

    def _procedure(self) -> list[s.Syntax]:
        """A call, as the clauses that give its rows. One that stands alone returns them."""
        first = self.position == 0
        self.expect("CALL")
        words = [self.name()]
        while self.accept("."):
            words.append(self.name())
        if (name := ".".join(words).lower()) not in PROCEDURES:
            raise NotUnderstoodError(
                "of Neo4j's procedures, the file has only db.labels(), db.relationshipTypes() "
                "and db.propertyKeys()"
            )
        self.accept("(", ")")
        variable, where = PROCEDURES[name].column, None
        if not (first and (self.accept("YIELD", "*") or self._at_end())):
            self.expect("YIELD")
            if self.name() != variable:
                raise NotUnderstoodError(f"{'.'.join(words)}() yields only {variable}")
            variable = self.name() if self.accept("AS") else variable
            where = self.where()
        clauses = [s.Unwind(s.Listing(name), variable), s.Projection(star=True, where=where)]
        return clauses + [s.Projection(star=True, final=True)] * (first and self._at_end())

    def _clause(self) -> s.Syntax:
        optional = self.accept("OPTIONAL")
        if self.accept("MATCH"):
            patterns = self.separated(self.path)
            if self.at("USING"):
                raise NotUnderstoodError("planner hints are not supported: leave out USING")
            return s.Match(patterns, self.where(), optional)
        if self.accept("CALL"):
            return self._call_subquery(optional)
        if optional:
            self.fail("MATCH")
        if self.accept("UNWIND"):
            source = self.expression()
            self.expect("AS")
            return s.Unwind(source, self.name())
        if keyword := self.accept_any("WITH", "RETURN"):
            return self._projection(final=keyword == "RETURN")
        if self.accept("LET"):
            return s.Projection(self.separated(self._assignment), star=True)
        if self.accept("FILTER"):
            return s.Projection(star=True, where=self.where() or self.expression())
        if self.peek().key not in ("ORDER", "SKIP", "OFFSET", "LIMIT"):
            self.fail("a clause, such as MATCH or RETURN,")
        return self._ordered(s.Projection(star=True))

    def _call_subquery(self, optional: bool) -> s.CallSubquery:
        star, imports = self.accept("(", "*", ")"), None
        if not star and self.accept("("):
            imports = self.separated(lambda: s.Variable(self.name()), ")")
        self.expect("{")
        query = self.query()
        self.expect("}")
        # The file stores a script whole, so batches change nothing.
        if self.accept("IN", "TRANSACTIONS") and self.accept("OF"):
            self.expression()
            self.accept_any("ROW", "ROWS")
        return s.CallSubquery(query, imports, star, optional)

    def _projection(self, final: bool) -> s.Projection:
        distinct, star = self.accept("DISTINCT"), self.accept("*")
        items = self.separated(self._item) if not star or self.accept(",") else ()
        clause = self._ordered(s.Projection(items, star, distinct, final=final))
        return clause if final else replace(clause, where=self.where())

    def _item(self) -> tuple[str, s.Syntax]:
        start = self.position
        value = self.expression()
        if self.accept("AS"):
            return self.name(), value
        named = value.subject if isinstance(value, s.MapLiteral) else value
        return named.name if isinstance(named, s.Variable) else self.since(start), value

    def _assignment(self) -> tuple[str, s.Syntax]:
        name = self.name()
        self.expect("=")
        return name, self.expression()

    def _ordered(self, clause: s.Projection) -> s.Projection:
        def key() -> tuple[s.Syntax, bool]:
            value = self.expression()
            direction = self.accept_any("ASC", "ASCENDING", "DESC", "DESCENDING") or ""
            return value, direction.startswith("DESC")

        order: tuple[tuple[s.Syntax, bool], ...] = ()
        if self.accept("ORDER"):
            self.expect("BY")
            order = self.separated(key)
        skip = self.expression() if self.accept_any("SKIP", "OFFSET") else None
        limit = self.expression() if self.accept("LIMIT") else None
        return replace(clause, order=order, skip=skip, limit=limit)
