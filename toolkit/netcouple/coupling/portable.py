"""A question in terms of ids alone, for a stored run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import sites_in
from netcouple.coupling.question import Question
from netcouple.model.conditions import RiskGroup
from netcouple.model.routed import RoutedSystem


def question_of(system: RoutedSystem, question: Question, rules: Rules) -> Question:
    """With labels for its nodes and ids for the ends of its links. `rules` are its constraints'."""
    constraints, search = question.constraints, question.search
    changes: dict[str, Any] = {"exclude": tuple(_sites(system, constraints.exclude, {}))}
    keep: Any = constraints.keep
    changes["keep"] = keep if isinstance(keep, str) else as_ids(system, system.number_links(keep))
    if constraints.candidates is not None:
        sites = _sites(system, constraints.candidates, rules.places)
        changes["candidates"] = sites if rules.places else tuple(sites)
    if constraints.at is not None:
        changes["at"] = system.labels[system.number_of(constraints.at)]
    if search.start is not None:
        search = replace(search, start=as_ids(system, system.number_links(search.start)))
    changes |= _quotes(system, rules)
    survive = tuple(_portable(system, item) for item in question.objective.survive)
    objective = replace(question.objective, survive=survive)
    return Question(replace(constraints, **changes), objective, search)


def _quotes(system: RoutedSystem, rules: Rules) -> dict[str, Any]:
    kept = set(map(tuple, rules.kept.tolist()))
    found: dict[str, dict[Any, Any]] = {"quotes": {}, "kept_quotes": {}}
    for (one, other, is_second), quote in system.conditions.quotes.items():
        name = "kept_quotes" if (one, other) in kept and not is_second else "quotes"
        found[name][as_ids(system, [(one, other)])[0]] = quote
    return {name: quotes or None for name, quotes in found.items()}


def _portable(system: RoutedSystem, item: str | RiskGroup) -> str | RiskGroup:
    if isinstance(item, str):
        return item
    links = as_ids(system, system.number_links(item.links), as_labels=True)
    nodes = (system.labels[system.number_of(node)] for node in item.nodes)
    return item._replace(links=tuple(links), nodes=tuple(nodes))


def as_ids(system: RoutedSystem, numbered: Any, as_labels: bool = False) -> list[tuple[str, str]]:
    """`system.name_links`, as text."""
    named = system.name_links(np.array(numbered, np.uint32).reshape(-1, 2), as_labels)
    return [(str(one), str(other)) for one, other in named]


def _sites(system: RoutedSystem, given: Iterable[Any], places: Mapping[Any, str]) -> dict[Any, Any]:
    """The `given` nodes and links, each with its place or None."""
    nodes, links = sites_in(system, given)
    labels, numbered = (system.labels[node] for node in np.flatnonzero(nodes)), sorted(links)
    named = zip(as_ids(system, numbered), map(places.get, numbered), strict=True)
    return dict.fromkeys(labels) | dict(named)
