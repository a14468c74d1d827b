"""Choosing the order of a MATCH's steps: always the one that should give the fewest rows."""

from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from netcouple.interpreter import steps
from netcouple.interpreter import syntax as s
from netcouple.interpreter.adjacency import Adjacency
from netcouple.interpreter.candidates import Condition, crossings, links_of, narrowed
from netcouple.interpreter.columns import Batch, Column
from netcouple.interpreter.errors import NotUnderstoodError, QueryError
from netcouple.interpreter.expressions import compile_expression
from netcouple.interpreter.pattern import Hop, Pattern
from netcouple.interpreter.repetition import Heading, Repetition
from netcouple.interpreter.scope import Outer, Scope
from netcouple.interpreter.steps import Step

REPETITION_COST = 1000.0  # per row: a guess that puts it after the single hops


class Stage(NamedTuple):
    """A step, and what is then done with its rows."""

    step: Step
    clashes: list[Hop]  # earlier hops, whose relationships it may not use
    paths: dict[str, tuple[str, list[Hop]]]  # that it completes, with their start and hops
    conditions: list[Condition]


class Planner:
    def __init__(
        self,
        pattern: Pattern,
        scope: Scope,
        conditions: Sequence[Condition],
        repetitions: Mapping[Hop, Repetition],
    ) -> None:
        self._pattern, self._scope, self._repetitions = pattern, scope, repetitions
        self._conditions = list(conditions)
        nodes = scope.graph.nodes
        self._masks = {name: np.zeros(len(nodes), bool) for name in pattern.nodes}
        for name, mask in self._masks.items():
            mask[narrowed(nodes, nodes.present(), name, self._conditions)] = True
        self._counts = {name: int(mask.sum()) for name, mask in self._masks.items()}
        self._entries = {hop: self._narrowed_hop(hop) for hop in pattern.hops if not hop.lengths}

    def _narrowed_hop(self, hop: Hop) -> Adjacency:
        graph = self._scope.graph
        links = narrowed(graph.relationships, links_of(hop, graph), hop.name, self._conditions)
        every = crossings(hop, links, graph)
        kept = self._masks[hop.left][every.near] & self._masks[hop.right][every.far]
        return every.only(kept & (every.near == every.far) if hop.left == hop.right else kept)

    def stages(self, given: Set[str]) -> list[Stage]:
        pattern, bound = self._pattern, set(given)
        stages: list[Stage] = []
        done: list[Hop] = []
        step: Step | None = Step(0, True, set(), partial(self._allowed, given & set(pattern.nodes)))
        while step:
            clashes = [hop for hop in done if step.hop and step.hop.clashes_with(hop)]
            done += [step.hop] if step.hop else []
            bound |= step.binds
            paths = dict(self._complete_paths(bound, done))
            bound |= set(paths)
            ready = [each for each in self._conditions if each.names & pattern.names <= bound]
            self._conditions = [each for each in self._conditions if each not in ready]
            stages.append(Stage(step, clashes, paths, ready))
            # Pairing every row with every candidate comes last, unless there is only one.
            options = self._options(bound, done)
            step = min(options, key=lambda o: (not o.joins and o.cost > 1, o.cost), default=None)
        if len(done) < len(pattern.hops):
            raise NotUnderstoodError(
                "the conditions on two paths depend on each other: use two MATCHes"
            )
        return stages

    def _allowed(self, names: Set[str], batch: Batch, _: Outer) -> Iterator[Batch]:
        for name in names:
            batch = batch.where(self._masks[name][batch[name].codes])
        yield batch

    def _complete_paths(
        self, bound: Set[str], done: Sequence[Hop]
    ) -> Iterator[tuple[str, tuple[str, list[Hop]]]]:
        for path in self._pattern.paths:
            hops = [hop for hop in self._pattern.hops if hop.path is path]
            start = path.nodes[0].variable.name
            complete = start in bound and all(hop in done and not hop.ends_only for hop in hops)
            if path.variable and path.variable.name not in bound and complete:
                yield path.variable.name, (start, hops)

    def _options(self, bound: Set[str], done: Sequence[Hop]) -> Iterator[Step]:
        graph = self._scope.graph
        for hop in self._pattern.hops:
            if hop in self._entries and hop not in done:
                yield steps.expand(hop, self._entries[hop], bound, self._counts, graph)
            elif hop not in done and self._repetitions[hop].needs <= bound:
                yield from self._repeating(hop, bound)
        for name in self._pattern.nodes:
            if name not in bound:
                candidates = Column(graph.nodes, np.flatnonzero(self._masks[name]))
                yield steps.scan(name, candidates)
                yield from self._lookups(name, candidates, bound)

    def _repeating(self, hop: Hop, bound: Set[str]) -> Iterator[Step]:
        start, end = sorted(
            (hop.left, hop.right), key=lambda name: (name not in bound, self._counts[name])
        )
        if start in bound and (end in bound or not hop.path.shortest):
            heading = Heading(start, end, None if end in bound else self._masks[end])
            binds = {end} | s.names_in((hop.written.variable, hop.written.inner))
            yield Step(
                REPETITION_COST, True, binds, partial(self._repetitions[hop].rows, heading), hop
            )

    def _lookups(self, name: str, candidates: Column, bound: Set[str]) -> Iterator[Step]:
        """From each condition that sets something of this node equal to something bound."""
        scope = self._scope
        for condition in self._conditions:
            test = condition.written
            if isinstance(test, s.Operation) and test.operator == "=" and not s.is_random(test):
                for key, wanted in (test.operands, test.operands[::-1]):
                    own, other = (s.names_in(side) & scope.names for side in (key, wanted))
                    if own == {name} and other and other <= bound and candidates.codes.size:
                        sides = (compile_expression(side, scope) for side in (key, wanted))
                        with suppress(QueryError):  # on a candidate that may never be reached
                            yield steps.lookup(name, candidates, *sides)
