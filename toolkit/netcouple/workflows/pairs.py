"""From stored networks and runs to pairs in memory."""

from netcouple.errors import InputError
from netcouple.model.network import part_in_use
from netcouple.model.options import Model
from netcouple.model.pair import Pair
from netcouple.model.portable import links_fingerprint
from netcouple.model.routed import RoutedPair
from netcouple.options import Reference
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import Run
from netcouple.store import Store
from netcouple.workflows.named_traffic import with_traffic
from netcouple.workflows.references import Note, References, public


def stored_pair(store: Store, a: str, b: str, model: Model, note: Note) -> Pair:
    """Two stored networks under `model`, with whatever that names read."""
    graphs = store.network(a), store.network(b)
    by_policy = ROUTINGS[model.routing].follows_policy
    if any(isinstance(value, Reference) for _, value in model.items()):
        first, second = (part_in_use(graph, connected=not by_policy) for graph in graphs)
        model = _with_data(model, store, References((first, second), note))
    upstream = store.upstream(a, b) if by_policy else None
    pair = Pair.under(model, *graphs, upstream, store.observed(a, b) if a != b else ())
    for line in pair.notes:
        note(line)
    return pair


def _with_data(model: Model, store: Store, references: References) -> Model:
    if isinstance(capacity := model.capacity, Reference):
        model = model.resolved("capacity", references.capacity(capacity), public(capacity))
    if isinstance(model.traffic, Reference):
        model = with_traffic(model, store, references)
    return model


def pair_of_run(store: Store, run: Run) -> Pair:
    """The run's networks, under its model."""
    upstream = store.upstream(run.a, run.b, run.upstream) if run.upstream else None
    graphs = store.network_for(run, run.a), store.network_for(run, run.b)
    observed = store.observed_for(run) if run.a != run.b else ()
    pair = Pair.under(run.model, *graphs, upstream, observed)
    if run.links_fingerprint not in (None, links_fingerprint(pair, pair.number_links(run.links))):
        raise InputError(
            f"lengths or capacities in {run.a} or {run.b} have changed since run {run.id}, whose "
            f"figures no longer hold: evaluate its links again with --coupling {run.id}"
        )
    return pair


def node_name(pair: RoutedPair, label: str) -> str | None:
    """The name of a node of a stored pair, if it has one besides its id."""
    graph = {"a": pair.a, "b": pair.b, "u": pair.upstream}[label[0]]
    name = graph.nodes[label[2:]].get("name") if graph is not None else None
    return name if name and name != label[2:] else None
