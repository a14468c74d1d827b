"""From stored networks and runs to systems in memory."""

from collections.abc import Sequence

import numpy as np

from netcouple.coupling.conditions import system_for
from netcouple.errors import InputError
from netcouple.model.network import part_in_use
from netcouple.model.options import OWN, Model
from netcouple.model.pair import system_under
from netcouple.model.portable import links_fingerprint
from netcouple.model.routed import RoutedSystem, check_network_count
from netcouple.model.system import System
from netcouple.options import Reference
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import Run
from netcouple.store import Store
from netcouple.workflows.named_traffic import with_cross_traffic, with_traffic
from netcouple.workflows.references import Note, References, public
from netcouple_importers.sides import SIDES, UPSTREAM
from netcouple_importers.wording import name_to_show


def stored_system(store: Store, names: Sequence[str], model: Model, note: Note) -> System:
    """The stored networks `names` under `model`, with whatever that names read."""
    check_network_count(len(names))
    traffic = model.traffic.names if isinstance(model.traffic, Reference) else [model.traffic]
    graphs = [store.network(name, matrix=OWN in traffic) for name in names]
    by_policy = ROUTINGS[model.routing].follows_policy
    if any(isinstance(value, Reference) for _, value in model.items()):
        in_use = [part_in_use(graph, connected=not by_policy) for graph in graphs]
        model = _with_data(model, store, References(in_use, note))
    upstream = store.upstream_of(names) if by_policy else None
    system = system_under(model, graphs, upstream, store.observed_among(names))
    for line in system.notes:
        note(line)
    return system


def _with_data(model: Model, store: Store, references: References) -> Model:
    if isinstance(capacity := model.capacity, Reference):
        model = model.resolved("capacity", references.capacity(capacity), public(capacity))
    if isinstance(model.cross_traffic, Reference):
        model = with_cross_traffic(model, references)
    if isinstance(model.traffic, Reference):
        model = with_traffic(model, store, references)
    return model


def system_of_run(store: Store, run: Run) -> System:
    """The run's networks, under its model, with its quotes and its failures."""
    upstream = store.upstream_of(run.names, run.upstream) if run.upstream else None
    graphs = [store.network_for(run, name) for name in run.names]
    edited = [graph.graph["name"] for graph in graphs if graph.graph.get("edited")]
    system = system_under(run.model, graphs, upstream, store.observed_for(run))
    system = system_for(system, run.question)
    if edited and not _gives_its_loads(system, run):
        raise InputError(
            f"Cypher has changed the nodes or links of {edited[0]} since run {run.id}, whose "
            f"figures no longer hold: evaluate its links again with --coupling {run.id}"
        )
    now = links_fingerprint(system, system.number_each(run.links))
    if run.links_fingerprint not in (None, now):
        raise InputError(
            f"lengths or capacities in {' or '.join(run.names)} have changed since run {run.id}, "
            f"whose figures no longer hold: evaluate its links again with --coupling {run.id}"
        )
    return system


def _gives_its_loads(system: System, run: Run) -> bool:
    if set(system.labels) != run.loads.keys():
        return False
    loads = system.evaluate(run.links, survive=()).load_array
    return np.allclose(loads, [run.loads[label] for label in system.labels])


def node_name(system: RoutedSystem, label: str) -> str | None:
    """The name of a node of a stored system, if it has one besides its id."""
    graph = system.upstream if label[0] == UPSTREAM else system.graphs[SIDES.index(label[0])]
    name = graph.nodes[label[2:]].get("name") if graph is not None else None
    return name_to_show(label[2:], name)
