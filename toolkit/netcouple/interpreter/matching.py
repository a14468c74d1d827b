"""MATCH: running the steps of its plan."""

from collections.abc import Iterator, Sequence

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.candidates import Condition
from netcouple.interpreter.columns import Batch, Column
from netcouple.interpreter.paths import Paths, links_matched
from netcouple.interpreter.pattern import Hop, Pattern
from netcouple.interpreter.planner import Planner, Stage
from netcouple.interpreter.repetition import Repetition
from netcouple.interpreter.scope import Outer, Pipeline, Scope


class Matcher:
    """`later` are the clauses that follow, if they do not care how often a row comes."""

    def __init__(self, clause: s.Match, scope: Scope, later: Sequence[s.Syntax] | None) -> None:
        self._pattern = pattern = Pattern(clause, scope, later)
        self._graph, self._given = scope.graph, scope.names
        self._scope = inside = scope.plus(pattern.names)
        self._conditions = [Condition.of(part, inside) for part in pattern.conditions]
        self._repetitions = self._new_repetitions()
        self._stages: list[Stage] = []
        self._planned_at = 0  # the graph's count of changes
        left_out = scope.names.union(*(hop.binds for hop in pattern.hops if hop.ends_only))
        self.new_names = sorted(
            name for name in pattern.names - left_out if not name.startswith(s.HIDDEN)
        )
        self.reorders = bool(self._repetitions)  # other steps keep their rows' order

    def _new_repetitions(self) -> dict[Hop, Repetition]:
        return {hop: Repetition(hop, self._scope) for hop in self._pattern.hops if hop.lengths}

    def _plan(self) -> None:
        """At the first row, when the graph can be read, and again after it has changed."""
        if self._stages:
            if self._planned_at == self._graph.changes:
                return
            self._repetitions = self._new_repetitions()
        planner = Planner(self._pattern, self._scope, self._conditions, self._repetitions)
        self._stages, self._planned_at = planner.stages(self._given), self._graph.changes

    def rows(self, upstream: Pipeline, outer: Outer) -> Iterator[Batch]:
        for batch in upstream(outer):
            self._plan()
            yield from self._from_stage(0, self._numbered(batch), outer)

    def _numbered(self, batch: Batch) -> Batch:
        """Nodes and relationships from earlier clauses, as the steps want them."""
        graph, pattern = self._graph, self._pattern
        given = {name: graph.nodes for name in pattern.nodes if name in self._given} | {
            hop.name: graph.relationships for hop in pattern.hops if hop.name in self._given
        }
        return batch.plus(
            {name: Column(kind, kind.numbers(batch[name])) for name, kind in given.items()}
        )

    def _from_stage(self, place: int, batch: Batch, outer: Outer) -> Iterator[Batch]:
        if place == len(self._stages):
            yield batch
            return
        stage = self._stages[place]
        for found in stage.step.run(batch, outer):
            found = outer.unfinished(found)
            if stage.step.hop and stage.clashes:
                found = found.where(_unused(found, stage.step.hop, stage.clashes))
            for name, (start, hops) in stage.paths.items():
                found = found.plus({name: Paths(found, start, hops, self._graph).column()})
            for condition in stage.conditions:
                found = condition.keep(found)
            if found.size:
                yield from self._from_stage(place + 1, found, outer)


def _unused(batch: Batch, hop: Hop, earlier: Sequence[Hop]) -> np.ndarray:
    """The rows in which `hop` shares no relationship with an earlier one."""
    unused = np.ones(batch.size, bool)
    for other in earlier:
        for used in links_matched(batch, other).T:
            for new in links_matched(batch, hop).T:
                unused &= used != new
    return unused
