"""From stored networks and runs to pairs in memory."""

from netcouple.errors import InputError
from netcouple.model.network import part_in_use
from netcouple.model.options import DEFAULT_CAPACITY, MEDIAN, Capacity, Model
from netcouple.model.pair import Pair
from netcouple.model.portable import as_traffic, links_fingerprint
from netcouple.model.routed import RoutedPair
from netcouple.options import Reference
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import Run
from netcouple.store import Store
from netcouple.workflows.references import Note, References


def stored_pair(store: Store, a: str, b: str, model: Model, note: Note) -> Pair:
    """Two stored networks under `model`, with whatever that names read."""
    graphs = store.network(a), store.network(b)
    by_policy = ROUTINGS[model.routing].follows_policy
    if any(isinstance(value, Reference) for _, value in model.items()):
        first, second = (part_in_use(graph, connected=not by_policy) for graph in graphs)
        model = References((first, second), note).model(store, model)
    upstream = store.upstream(a, b) if by_policy else None
    pair = Pair.under(model, *graphs, upstream, store.observed(a, b) if a != b else ())
    for line in pair.notes:
        note(line)
    return pair


def pair_of_run(store: Store, run: Run) -> Pair:
    """The run's networks, under its model."""
    model = Model(
        routing=run.routing,
        tie_seed=run.tie_seed,
        capacity=_capacity_of(run),
        traffic=as_traffic(run.weights, run.demands),
        length=run.length,
        new_link_length=run.new_link_length,
        link_capacity=run.link_capacity,
        new_link_capacity=run.new_link_capacity,
        missing=MEDIAN,  # if the run had refused them, the fingerprint would differ
    )
    upstream = store.upstream(run.a, run.b, run.upstream) if run.upstream else None
    graphs = store.network_for(run, run.a), store.network_for(run, run.b)
    pair = Pair.under(model, *graphs, upstream, store.observed_for(run) if run.a != run.b else ())
    if run.links_fingerprint not in (None, links_fingerprint(pair, pair.number_links(run.links))):
        raise InputError(
            f"lengths or capacities in {run.a} or {run.b} have changed since run {run.id}, whose "
            f"figures no longer hold: evaluate its links again with --coupling {run.id}"
        )
    return pair


def _capacity_of(run: Run) -> Capacity:
    """Where links have capacities, a node limits the traffic only if its own was given."""
    by_label = run.capacities or dict.fromkeys(run.loads, run.capacity or DEFAULT_CAPACITY)
    if run.capacity_given is not None:
        return {label: by_label[label] for label in run.capacity_given}
    return by_label if run.capacity is None else run.capacity


def node_name(pair: RoutedPair, label: str) -> str | None:
    """The name of a node of a stored pair, if it has one besides its id."""
    graph = {"a": pair.a, "b": pair.b, "u": pair.upstream}[label[0]]
    name = graph.nodes[label[2:]].get("name") if graph is not None else None
    return name if name and name != label[2:] else None
