"""A question in terms of ids alone, for a stored run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import circuits_at, sites_in
from netcouple.coupling.question import Question
from netcouple.model.conditions import RiskGroup
from netcouple.model.routed import RoutedSystem


def question_of(system: RoutedSystem, question: Question, rules: Rules) -> Question:
    """With labels for its nodes and ids for the ends of its links. `rules` are its constraints'."""
    constraints, search = question.constraints, question.search
    changes: dict[str, Any] = {"exclude": tuple(_sites(system, constraints.exclude, {}))}
    keep: Any = constraints.keep
    number = system.number_each if system.conditions.parallel else system.number_links
    changes["keep"] = keep if isinstance(keep, str) else as_ids(system, number(keep))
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
    kept = circuits_at(rules.kept)
    found: dict[str, dict[Any, Any]] = {"quotes": {}, "kept_quotes": {}}
    for (one, other, before), quote in system.conditions.quotes.items():
        is_kept, link = before < kept[one, other], as_ids(system, [(one, other)])[0]
        before -= 0 if is_kept else kept[one, other]
        found["kept_quotes" if is_kept else "quotes"][(*link, before) if before else link] = quote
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
