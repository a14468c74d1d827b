"""Parsing the clauses that write."""

from netcouple.interpreter import syntax as s
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.parse_atoms import AtomParser


class WriteParser(AtomParser):
    def write_clause(self) -> s.Write | None:
        """The next clause, if it writes."""
        if self.accept_any("CREATE", "INSERT"):
            if self.at_name() and self.peek(1).key not in ("=", "("):
                raise NotUnderstoodError(
                    "the file has no indexes or constraints: CREATE takes a pattern"
                )
            return s.Create(self.separated(self.path))
        if self.accept("MERGE"):
            return self._merge()
        if self.accept("SET"):
            return s.Set(self.separated(self._set_item))
        if self.accept("REMOVE"):
            return s.Set(self.separated(self._remove_item))
        detach = self.accept("DETACH", "DELETE")
        if detach or self.accept("DELETE") or self.accept("NODETACH", "DELETE"):
            return s.Delete(self.separated(self.expression), detach)
        return self._foreach() if self.accept("FOREACH") else None

    def _merge(self) -> s.Merge:
        pattern = self.path()
        actions: dict[str, tuple[s.Set, ...]] = {"CREATE": (), "MATCH": ()}
        while self.accept("ON"):
            event = self.accept_any(*actions) or self.fail("CREATE or MATCH")
            self.expect("SET")
            actions[event] += (s.Set(self.separated(self._set_item)),)
        return s.Merge(pattern, actions["CREATE"], actions["MATCH"])

    def _foreach(self) -> s.Foreach:
        self.expect("(")
        variable, source = self._iteration()
        self.expect("|")
        clauses: list[s.Write] = []
        while not (clauses and self.accept(")")):
            clauses.append(self.write_clause() or self.fail("a clause that writes, such as SET,"))
        return s.Foreach(variable, source, tuple(clauses))

    def _set_item(self) -> s.SetItem:
        subject, key = self._target()
        if key:
            self.expect("=")
            return s.SetProperty(subject, key, self.expression())
        if self.at(":") or self.at("IS"):
            return s.SetLabels(subject, self._label_names())
        adds = self.accept("+")
        self.expect("=")
        return s.SetProperties(subject, self.expression(), replace=not adds)

    def _remove_item(self) -> s.SetItem:
        subject, key = self._target()
        if key:
            return s.SetProperty(subject, key, s.literal(None))
        return s.SetLabels(subject, self._label_names(), remove=True)

    def _target(self) -> tuple[s.Syntax, s.Syntax | None]:
        """What an item changes, and the key of the property if it names one."""
        subject = self.atom()
        key: s.Syntax | None = None
        while self.at(".") or self.at("["):
            subject = s.Operation("index", (subject, key)) if key else subject
            if self.advance().key == ".":
                key = s.literal(self.name())
            else:
                key = self.expression()
                self.expect("]")
        return subject, key

    def _label_names(self) -> s.Syntax:
        """An expression for the list of labels. `:$(names)` takes them from a value."""
        names = []
        if not (self.at(":") or self.at("IS")):
            self.fail("a property or a label")
        while self.accept_any(":", "IS"):
            names.append(self.atom() if self.accept("$") else s.literal(self.name()))
        return s.Operation("list", tuple(names))
