"""The step of a MATCH that crosses a hop of variable length, or finds shortest paths."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.adjacency import Adjacency, Trails
from netcouple.interpreter.breadth_first import SearchTree
from netcouple.interpreter.candidates import Condition, crossings, links_of
from netcouple.interpreter.columns import Batch, Column, distinct, ranges
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.paths import Paths, with_lists
from netcouple.interpreter.pattern import Hop
from netcouple.interpreter.scope import ORIGIN, Outer, Scope

_ENTRY = s.HIDDEN + "entry"


class Heading(NamedTuple):
    """From which variable a search starts, and where it may end."""

    start: str
    end: str
    targets: np.ndarray | None  # a mask of the nodes; None if `end` is bound


class Repetition:
    def __init__(self, hop: Hop, scope: Scope) -> None:
        assert hop.lengths
        self._hop, self._graph = hop, scope.graph
        self._least, self._most = hop.lengths
        self._each = [Condition.of(part, scope.plus(s.names_in(hop.inner))) for part in hop.each]
        self._whole = [Condition.of(part, scope) for part in hop.whole]
        own = hop.binds | s.names_in(hop.inner)
        self._varies_with = sorted({name for each in self._each for name in each.names} - own)
        self.needs = {name for each in self._each + self._whole for name in each.names} - own

    def rows(self, heading: Heading, batch: Batch, outer: Outer) -> Iterator[Batch]:
        for part in _alike(batch, self._varies_with):
            entries = self._entries(part) if self._varies_with else self._fixed_entries
            entries = entries if heading.start == self._hop.left else entries.backwards
            if self._hop.path.shortest:
                for rows in _alike(part, [heading.start]):
                    yield from self._shortest(entries, heading, rows)
            elif self._hop.ends_only:
                for rows in _alike(part, [heading.start]):
                    if (rows := outer.unfinished(rows)).size:
                        yield from self._reached(entries, heading, rows)
            else:
                yield from self._trails(entries, heading, part, outer)

    @cached_property
    def _fixed_entries(self) -> Adjacency:
        return self._entries(Batch(1, {}))

    def _entries(self, batch: Batch) -> Adjacency:
        """The crossings that meet the hop's conditions, given the first row of `batch`."""
        hop, graph = self._hop, self._graph
        every = crossings(hop, links_of(hop, graph), graph)
        columns = {
            hop.inner[0].name: Column(graph.nodes, every.near),
            hop.inner[1].name: Column(graph.nodes, every.far),
            hop.name: Column(graph.relationships, every.link),
            _ENTRY: Column.of(range(len(every.link))),
        }
        kept = batch.take(np.zeros(len(every.link), np.intp), columns)
        for condition in self._each:
            kept = condition.keep(kept)
        return every.only(kept[_ENTRY].codes)

    def _bound(self, heading: Heading, batch: Batch, found: Trails) -> Batch:
        links = found.links if heading.start == self._hop.left else found.links[:, ::-1]
        columns = {
            heading.end: Column(self._graph.nodes, found.ends),
            self._hop.column: Column(self._graph.relationships, links),
        }
        return with_lists(batch.take(found.rows, columns), self._hop, self._graph)

    def _trails(
        self, entries: Adjacency, heading: Heading, batch: Batch, outer: Outer
    ) -> Iterator[Batch]:
        targets = heading.targets
        ends = batch[heading.end].codes if targets is None else np.flatnonzero(targets)
        to_go = SearchTree(entries.backwards, ends, self._most).distances
        origins = batch[ORIGIN].codes

        def worthwhile(trails: Trails) -> np.ndarray:
            left = to_go[trails.ends]
            in_reach = (left >= 0) & (trails.links.shape[1] + left <= self._most)
            return in_reach & ~outer.finished[origins[trails.rows]]

        for found in entries.trails(batch[heading.start].codes, self._most, worthwhile):
            if found.links.shape[1] >= self._least:
                arrived = found.ends == ends[found.rows] if targets is None else targets[found.ends]
                yield self._bound(heading, batch, found.where(arrived))

    def _reached(self, entries: Adjacency, heading: Heading, batch: Batch) -> Iterator[Batch]:
        """Each node that some trail reaches, once. The rows share their start."""
        start = batch[heading.start].codes[:1]
        tree = SearchTree(entries, start, self._most)
        reached = tree.distances > 0
        reached[start] = self._least == 0 or tree.returns(self._hop.written.direction != "-")
        if heading.targets is None:
            yield batch.where(reached[batch[heading.end].codes])
            return
        ends = Column(self._graph.nodes, np.flatnonzero(reached & heading.targets))
        counts = np.full(batch.size, len(ends.codes))
        for rows, positions in ranges(np.zeros_like(counts), counts):
            yield batch.take(rows, {heading.end: ends.take(positions)})

    def _shortest(self, entries: Adjacency, heading: Heading, batch: Batch) -> Iterator[Batch]:
        """The rows share their start."""
        start, ends = batch[heading.start].codes[:1], batch[heading.end].codes
        if self._least and not self._hop.path.selector and (ends == start).any():
            raise QueryError(
                "a shortest path cannot start and end at the same node: add WHERE a <> b"
            )
        tree = SearchTree(entries, start, self._most)
        lengths = tree.distances[ends]
        direct = (lengths >= self._least) & (not self._whole)
        easy = batch.where(direct)
        for found in tree.shortest(ends[direct], self._hop.path.shortest == "all"):
            yield self._bound(heading, easy, found)
        for row in np.flatnonzero(~direct & (lengths >= 0)):
            yield from self._deepened(entries, heading, batch.take(np.array([row])))

    def _deepened(self, entries: Adjacency, heading: Heading, row: Batch) -> Iterator[Batch]:
        """Try each length in turn, until a trail meets the conditions or there is no longer one."""
        start, end = row[heading.start].codes, row[heading.end].codes
        to_go = SearchTree(entries.backwards, end, self._most).distances
        length, longer, answered = max(self._least, int(to_go[start[0]])), True, False

        def worthwhile(trails: Trails) -> np.ndarray:
            nonlocal longer
            left = to_go[trails.ends]
            least = trails.links.shape[1] + left
            longer = longer or bool(((left >= 0) & (least > length)).any())
            return (left >= 0) & (least <= length)

        while longer and not answered and length <= self._most:
            longer = False
            for found in entries.trails(start, length + 1, worthwhile):
                if (
                    found.links.shape[1] == length
                    and (kept := self._meeting(heading, row, found)).size
                ):
                    answered = True
                    if self._hop.path.shortest == "one":
                        yield kept.take(np.arange(1))
                        break
                    yield kept
            length += 1

    def _meeting(self, heading: Heading, row: Batch, found: Trails) -> Batch:
        hop, batch = self._hop, self._bound(heading, row, found)
        if hop.path.variable:
            paths = Paths(batch, hop.left, [hop], self._graph)
            batch = batch.plus({hop.path.variable.name: paths.column()})
        for condition in self._whole:
            batch = condition.keep(batch)
        return batch


def _alike(batch: Batch, names: Sequence[str]) -> Iterator[Batch]:
    """The rows in parts, each with one value of these variables."""
    _, places = distinct([batch[name] for name in names], batch.size)
    order = np.argsort(places, kind="stable")
    return map(batch.take, np.split(order, np.flatnonzero(np.diff(places[order])) + 1))
