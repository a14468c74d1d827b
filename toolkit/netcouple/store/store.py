"""The store: one interface over both engines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from netcouple.checks import is_number
from netcouple.runs import Run
from netcouple.store import migration, model
from netcouple.store.engine import Engine, Reader, Record, Rows, Writer
from netcouple.store.location import Server, locate
from netcouple.store.merging import merge
from netcouple.store.merging.runs import add_runs
from netcouple.store.merging.studies import add_trials, set_study
from netcouple.store.plan import Plan
from netcouple.store.query_checks import statements_of
from netcouple.store.records import (
    attributes,
    damage,
    networks,
    run_graph,
    run_index,
    runs,
    studies,
    upstream,
)
from netcouple.store.records import observed as observed_links
from netcouple.store.records.changes import Changes, Contents

if TYPE_CHECKING:
    import networkx as nx


def open_store(db: str | Path | None = None) -> Store:
    """Open `db`, a file or a Neo4j URI; by default NETCOUPLE_DB, NEO4J_URI, then ./netcouple.db."""
    return Store(open_engine(db))


def open_engine(db: str | Path | Server | None) -> Engine:
    """The engine of `db`, as `locate` finds it."""
    place = locate(db)
    if isinstance(place, Server):
        from netcouple.store.neo4j.engine import Neo4jEngine

        return Neo4jEngine(place)
    from netcouple.store.embedded.engine import LadybugEngine

    return LadybugEngine(place)


def commit(engine: Engine, fill: Callable[[Plan], None]) -> Changes:
    """Have `engine` carry out what `fill` plans, all or nothing."""

    def work(writer: Writer) -> Changes:
        plan = Plan(writer)
        fill(plan)
        return plan.carry_out()

    changes, detached = engine.write(work)
    changes.detached = detached
    return changes


class Store:
    """The networks, runs and studies in the database of `engine`. `open_store` makes one.

    Each call is all or nothing, and holds no lock once it returns. A `run` is 'last', an id, or a
    start that only one id has.
    """

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the database."""
        self._engine.close()

    def reading(self) -> AbstractContextManager[None]:
        """A block for several reads and no write, in which a file is opened only once."""
        return self._engine.held_open()

    @property
    def location(self) -> str:
        """The file, or the URI without credentials."""
        return self._engine.location

    def save_networks(
        self,
        networks: Mapping[str, nx.Graph],
        observed: Iterable[Sequence[Any]] = (),
        *,
        replace: bool = False,
    ) -> Changes:
        """Store `networks` by name, and `observed` links (network, id, network, id, relationship).

        A stored network gains the attributes, circuits, matrix, country or ASes that it lacked.
        Different nodes or links under a used name need `replace`, which deletes its runs.
        """
        contents = Contents.of(networks, observed)
        return commit(self._engine, lambda plan: merge(plan, contents, replace))

    def networks(self) -> list[Record]:
        """The properties of each network, by name. docs/graph.md lists them."""
        return list(self._engine.read(networks.headers).values())

    def network(self, name: str, *, matrix: bool = True) -> nx.Graph:
        """The network `name`. Its ids are text, and the attributes of nodes and links floats.

        `graph.graph` has any 'circuits' and, unless `matrix` is false, any 'demands'.
        """
        return self._engine.read(lambda reader: networks.read_graph(reader, name, matrix=matrix))

    def network_for(self, run: Run, name: str) -> nx.Graph:
        """The network `name`, with the coordinates, lengths, capacities and circuits of `run`.

        It comes without its matrix, since a run has its own traffic. `graph.graph['edited']` is
        set if Cypher has changed its nodes, names or links since the import.
        """
        return self._engine.read(lambda reader: run_graph.network_of(reader, run, name))

    def name_of(self, graph: nx.Graph) -> str | None:
        """The stored network with the nodes and links of `graph`; of several, its namesake."""
        return self._engine.read(lambda reader: networks.name_of(reader, graph))

    def nodes(self, network: str) -> list[Record]:
        """Id, name and degree of each node of `network`, without the cost of reading the links."""

        def work(reader: Reader) -> list[Record]:
            nodes = sorted(networks.read_nodes(reader, networks.header(reader, network)["name"]))
            return [
                {"id": node, "name": name, "degree": degree if is_number(degree) else 0}
                for node, name, degree in nodes
            ]

        return self._engine.read(work)

    def node_values(self, network: str, name: str) -> dict[str, float] | None:
        """By id, the number `name` of the nodes of `network` that have it; None if none does.

        That is the imported attribute or, failing one, any property, such as one set by Cypher.
        """

        def work(reader: Reader) -> dict[str, float]:
            head = networks.header(reader, network)
            return attributes.read(reader, head, "Node", model.text(name))

        return self._engine.read(work) or None

    def observed(self, a: str, b: str) -> list[tuple[str, str]]:
        """The real links between the networks `a` and `b`, as (id in a, id in b)."""
        return self.observed_among([a, b])

    def observed_among(self, names: Sequence[str]) -> list[tuple[str, str]]:
        """The real links between any two of the networks `names`. Unless there are just two, each
        is two labels."""

        def work(reader: Reader) -> list[observed_links.Observed]:
            stored = {networks.header(reader, name)["name"] for name in names}
            return observed_links.read(reader, stored)

        return observed_links.of_system(names, self._engine.read(work))

    def observed_for(self, run: Run) -> list[tuple[str, str]]:
        """The observed links that the stored `run` was set against, even if since replaced."""
        return (
            self.observed_among(run.names) if run.former_observed is None else run.former_observed
        )

    def observed_counts(self, name: str) -> dict[str, int]:
        """How many real links join the network `name` to each other one."""
        counts: dict[str, int] = {}
        for row in self._engine.read(lambda reader: reader.fetch("observed_counts")):
            ends = {row["source_network"], row["target_network"]}
            for other in ends - {name} if name in ends else ():
                counts[other] = counts.get(other, 0) + row["links"]
        return dict(sorted(counts.items()))

    def upstream(self, a: str, b: str, name: str | None = None) -> nx.Graph | None:
        """The ASes upstream of the countries `a` and `b`; None if they were imported without.

        It is one graph by AS number: the upstream network, and the observed links among the three.
        Its fingerprint covers both. Of several upstream networks it takes the latest, or the one
        called `name`: give a stored run's `upstream` there.
        """
        return self.upstream_of([a, b], name)

    def upstream_of(self, countries: Sequence[str], name: str | None = None) -> nx.Graph | None:
        """As `upstream`, with its `name`, for any number of `countries`."""
        return self._engine.read(lambda reader: upstream.read_graph(reader, countries, name))

    def delete_network(self, name: str) -> Changes:
        """Delete the network `name`, its runs, its observed links and an upstream left idle."""
        return commit(self._engine, lambda plan: plan.delete_network(name))

    def save_run(self, run: Run) -> Changes:
        """Store `run`, unless it is stored already."""
        return self.save_runs([run])

    def save_runs(self, runs: Iterable[Run], used: Mapping[str, nx.Graph] | None = None) -> Changes:
        """Store all of `runs` or none. One that is stored already is left as it is.

        `used` has their networks by name, as they were routed. A run keeps the coordinates,
        lengths, capacities and circuits in which those differ from the stored ones.
        """
        given = list(runs)
        return commit(self._engine, lambda plan: add_runs(plan, given, used or {}))

    def run_id(self, run: str) -> str:
        """The whole id of `run`."""
        return self._engine.read(lambda reader: run_index.resolve(reader, run))

    def run(self, run: str) -> Run:
        """All that is stored of `run`."""
        return self._engine.read(lambda reader: runs.read(reader, run_index.resolve(reader, run)))

    def runs(self) -> list[Record]:
        """The settings and figures of each run, oldest first."""
        return self._engine.read(runs.listing)

    def run_graph(self, run: str) -> nx.Graph:
        """The nodes that have a load in `run`, with their links.

        Nodes 'a:ID', 'b:ID' and, upstream, 'u:ID' have network, id, name (the id, failing one),
        degree (within the network), load and any weight. Edges have kept, and kind: 'link',
        'coupling', or 'observed' to an upstream AS. A coupling link may have load, km and place.
        Nodes and links also have their attributes. One that has any of those names, or on a link
        'source' or 'target', gets the prefix 'netcouple_'. A coupling link may also have
        worst_load, and the cost, capacity and length of its quote. If one runs beside another
        link, the graph is a MultiGraph.
        """
        return self._engine.read(
            lambda reader: run_graph.read(reader, run_index.resolve(reader, run))
        )

    def save_analysis(self, run: str, kind: str, document: Any) -> None:
        """Set `analyses[kind]` of `run` to `document`, which JSON must be able to hold."""

        def work(writer: Writer) -> None:
            run_id = run_index.resolve(writer, run)
            analyses = runs.read_row(writer, run_id)["analyses"] | {kind: document}
            writer.change("set_analyses", run=run_id, analyses=model.to_json(analyses))

        self._engine.write(work)

    def delete_run(self, run: str) -> Changes:
        """Delete `run`, which here is 'last' or a whole id."""
        # Found now, or a second try at 'last' would take another run.
        run_id = self._engine.read(lambda reader: run_index.resolve(reader, run, whole=True))
        return commit(self._engine, lambda plan: plan.delete_run(run_id))

    def save_study(self, name: str, spec: Record) -> None:
        """Start the study `name`, or set its `spec` and keep its trials."""
        study = studies.StudyRecord(name, spec)
        commit(self._engine, lambda plan: set_study(plan, study))

    def study(self, name: str) -> Record:
        """Name, created, spec and trials (a count) of the study `name`."""
        head = self._engine.read(lambda reader: studies.header(reader, name))
        return damage.whole(head, "study", name)

    def studies(self) -> list[Record]:
        """What `study` gives, for each study."""
        return list(self._engine.read(studies.headers).values())

    def save_trials(self, study: str, trials: Iterable[Record]) -> Changes:
        """Add `trials` to `study`. One whose key the study has already is left as it is."""
        given = list(trials)
        return commit(self._engine, lambda plan: add_trials(plan, study, given))

    def trials(self, study: str) -> list[Record]:
        """The trials of `study`, by key."""
        return self._engine.read(
            lambda reader: studies.read_trials(reader, studies.header(reader, study)["name"])
        )

    def delete_study(self, name: str) -> Changes:
        """Delete the study `name` and its trials."""
        return commit(self._engine, lambda plan: plan.delete_study(name))

    def adapted(self, cypher: str) -> str:
        """`cypher`, written for docs/graph.md, with any property that has another name here."""
        return self._engine.read(migration.names_after).in_cypher(cypher)

    def query(
        self, cypher: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Rows:
        """Run `cypher` with `parameters`, read-only unless `write`.

        Of several statements, the last gives the rows.
        """
        return self._engine.query(statements_of(model.text(cypher), write), parameters or {}, write)
