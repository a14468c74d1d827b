"""Reads the traffic that `--traffic` names: attributes, files and runs."""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import netcouple_importers as importers
from netcouple.errors import InputError, UsageError
from netcouple.model.options import DEMAND, OWN, UNIFORM, Model
from netcouple.model.own_traffic import own_matrix
from netcouple.options import Reference
from netcouple.store import Store
from netcouple.workflows.references import References, is_file, without_secrets
from netcouple_importers.sides import SIDES

BUILT_IN = (UNIFORM, "degree")


class Named(NamedTuple):
    """Traffic as a model takes it, and the `name` that it goes by."""

    traffic: Any
    name: str
    total: float | None = None  # that which a run scaled these weights to

    @property
    def is_matrix(self) -> bool:
        return not isinstance(self.traffic, str) and isinstance(next(iter(self.traffic), 0), tuple)


def with_traffic(model: Model, store: Store, references: References) -> Model:
    """`model`, whose traffic is a `Reference`, with the data in its place."""
    assert isinstance(model.traffic, Reference)
    first, *others = found = [_read(text, store, references) for text in model.traffic.names]
    if others:
        matrices = [_with_amounts(one, references) for one in found]
        return model.resolved("traffic", _sum(matrices), Reference(*(one.name for one in found)))
    model = model.resolved("traffic", first.traffic, first.name)
    return replace(model, total_traffic=model.total_traffic or first.total)


def with_cross_traffic(model: Model, references: References) -> Model:
    """`model`, whose traffic between the networks is a `Reference`, with the data in its place."""
    if not is_file(text := str(model.cross_traffic)):
        return replace(model, cross_traffic=text)
    found = Named(references.read(importers.read_traffic, text), without_secrets(text))
    if not found.is_matrix:
        raise UsageError(f"--cross-traffic takes a matrix, and {found.name} gives node weights")
    return model.resolved("cross_traffic", found.traffic, found.name)


def _with_amounts(found: Named, references: References) -> Named:
    if found.traffic != OWN:
        return found
    matrices = map(own_matrix, count(), references.graphs, references.names)
    return Named({ends: amount for own in matrices for ends, amount in own.items()}, OWN)


def _sum(found: list[Named]) -> dict[Any, float]:
    amounts: Counter[Any] = Counter()
    for one in found:
        if not one.is_matrix:
            raise UsageError(
                f"--traffic is given {len(found)} times, but only matrices add up, and "
                f"{one.name} gives node weights"
            )
        amounts.update(one.traffic)
    return dict(amounts)


def _read(text: str, store: Store, references: References) -> Named:
    has_file = text != "last" and is_file(text)
    weights = text if text in (*BUILT_IN, OWN) else _stored_weights(text, store, references)
    if weights:
        if has_file:
            references.note(f"--traffic {text} is not read from the file: for that, give ./{text}")
        return Named(weights, text)
    if has_file:
        return Named(references.read(importers.read_traffic, text), without_secrets(text))
    if text == DEMAND:
        raise InputError(
            f"no node of {' or '.join(references.names)} has a demand: import a file that has "
            "demands, as older releases dropped them, or add --demands FILE or --nodes FILE"
        )
    return _of_run(text, store, references)


def _stored_weights(attribute: str, store: Store, references: References) -> dict[str, float]:
    return {
        f"{side}:{node}": weight
        for side, name, graph in zip(SIDES, references.names, references.graphs, strict=False)
        for node, weight in (store.node_values(name, attribute) or {}).items()
        if node in graph
    }


def _of_run(text: str, store: Store, references: References) -> Named:
    refusal = "--traffic takes 'uniform', 'own', 'degree', a stored attribute, a file or a run"
    run = references.run(store, text, refusal, of_all=True)
    total = run.total_traffic if run.traffic_has_unit and run.demands is None else None
    if run.traffic in BUILT_IN:
        return Named(run.traffic, run.traffic, total)
    if sum(label[0] != "u" for label in run.loads) < sum(map(len, references.graphs)):
        raise InputError(
            f"run {run.id} has traffic for the countries' largest components only: "
            f"give --traffic {run.traffic} again"
        )
    ours = partial(references.relabel, run)
    if run.demands is not None:
        amounts = {(ours(source), ours(target)): amount for source, target, amount in run.demands}
        return Named(amounts, run.traffic)
    weights = {ours(label): weight for label, weight in (run.weights or {}).items()}
    return Named(weights, run.traffic, total)
