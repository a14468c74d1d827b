"""MERGE: for each row, the matches of a pattern, or else the pattern newly made."""

from collections.abc import Hashable, Iterator

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch, stack
from netcouple.interpreter.comparing import group_key
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.matching import Matcher
from netcouple.interpreter.scope import ORIGIN, Outer, Scope
from netcouple.interpreter.writing.creating import compile_create, properties_of
from netcouple.interpreter.writing.rows import may_read, single_rows
from netcouple.interpreter.writing.setting import compile_set, keys_set


class Merger:
    def __init__(self, clause: s.Merge, scope: Scope) -> None:
        path = self._path = clause.pattern
        maps = [properties_of(element) for element in path.elements]
        if not all(isinstance(each, s.MapLiteral) for each in maps):
            raise QueryError("MERGE cannot take a map of properties whole: write {key: $map.key}")
        self._create, after = compile_create([path], scope, merging=True)
        self._matcher = Matcher(s.Match((path,), None), scope.strictly(), None)
        self._maps = [compile_expression(each, scope) for each in maps]
        self._bound = [
            node.variable.name for node in path.nodes if node.variable.name in scope.names
        ]
        self._new = self._matcher.new_names
        self.scope = scope.plus(self._new)
        self._kept = [ORIGIN, *self.scope.names]
        self._on_create = [compile_set(each, after) for each in clause.on_create]
        self._on_match = [compile_set(each, after) for each in clause.on_match]
        self._at_once = self._is_simple(clause, maps)

    def _is_simple(self, clause: s.Merge, maps: list[s.Syntax]) -> bool:
        """Whether what one row writes can bear only on the rows that ask for the very same."""
        items = [item for each in (*clause.on_create, *clause.on_match) for item in each.items]
        links, changed = self._path.relationships, keys_set(items)
        asked = {key for each in maps if isinstance(each, s.MapLiteral) for key in each.keys}
        labels = s.written_names([item for item in items if isinstance(item, s.SetLabels)])
        return (
            len(links) <= 1
            and not (links and links[0].direction == "-" and len(self._bound) < 2)
            and changed is not None
            and not changed & asked
            and not labels & s.written_names(s.Create((self._path,)))
            and not may_read(maps, changed)
            and not s.is_random(maps)
        )

    def change(self, batch: Batch) -> Batch:
        parts = [batch] if self._at_once else single_rows(batch)
        return stack([row for part in parts for row in self._merged(part)], self._kept)

    def _merged(self, batch: Batch) -> Iterator[Batch]:
        requests = self._requests(batch)
        matches: list[list[Batch]] = [[] for _ in requests]
        for found in self._matcher.rows(lambda outer: iter([outer.batch]), Outer.of(batch)):
            rows = single_rows(found.only(self._new))
            for origin, row in zip(found[ORIGIN].codes.tolist(), rows, strict=True):
                matches[origin].append(row)
        made: dict[Hashable, list[Batch]] = {}
        for row, request, matched in zip(single_rows(batch), requests, matches, strict=True):
            actions = self._on_match
            if not (matched := matched or made.get(request, [])):
                matched = made[request] = [self._create(row).only(self._new)]
                actions = self._on_create
            for match in matched:
                merged = row.plus({name: match[name] for name in self._new})
                for action in actions:
                    action(merged)
                yield merged

    def _requests(self, batch: Batch) -> list[Hashable]:
        """For each row, a key that it shares with the rows that ask for the same pattern."""
        maps = [each(batch).tolist() for each in self._maps]
        for key, value in (item for column in maps for each in column for item in each.items()):
            if value is None or value != value:
                raise QueryError(f"MERGE cannot look for a property that is null or NaN: {key}")
        ends = np.array([self.scope.graph.nodes.numbers(batch[name]) for name in self._bound])
        if any(link.direction == "-" for link in self._path.relationships):
            ends = np.sort(ends, axis=0)
        return [group_key(list(row)) for row in zip(*ends.tolist(), *maps, strict=True)]
