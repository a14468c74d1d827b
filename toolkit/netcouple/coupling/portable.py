"""A question in terms of ids alone, for a stored run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import sites_in
from netcouple.coupling.question import Question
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
    return Question(replace(constraints, **changes), question.objective, search)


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
