"""A question in terms of ids alone, for a stored run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import sites_in
from netcouple.coupling.question import Question
from netcouple.model.routed import RoutedPair


def question_of(pair: RoutedPair, question: Question, rules: Rules) -> Question:
    """With labels for its nodes and ids for the ends of its links. `rules` are its constraints'."""
    constraints, search = question.constraints, question.search
    changes: dict[str, Any] = {"exclude": tuple(_sites(pair, constraints.exclude, {}))}
    keep: Any = constraints.keep
    changes["keep"] = keep if isinstance(keep, str) else as_ids(pair, pair.number_links(keep))
    if constraints.candidates is not None:
        sites = _sites(pair, constraints.candidates, rules.places)
        changes["candidates"] = sites if rules.places else tuple(sites)
    if constraints.at is not None:
        changes["at"] = pair.labels[pair.number_of(constraints.at)]
    if search.start is not None:
        search = replace(search, start=as_ids(pair, pair.number_links(search.start)))
    return Question(replace(constraints, **changes), question.objective, search)


def as_ids(pair: RoutedPair, numbered: Any, as_labels: bool = False) -> list[tuple[str, str]]:
    """`pair.name_links`, as text."""
    named = pair.name_links(np.array(numbered, np.uint32).reshape(-1, 2), as_labels)
    return [(str(one), str(other)) for one, other in named]


def _sites(pair: RoutedPair, given: Iterable[Any], places: Mapping[Any, str]) -> dict[Any, Any]:
    """The `given` nodes and links, each with its place or None."""
    nodes, links = sites_in(pair, given)
    labels, numbered = (pair.labels[node] for node in np.flatnonzero(nodes)), sorted(links)
    named = zip(as_ids(pair, numbered), map(places.get, numbered), strict=True)
    return dict.fromkeys(labels) | dict(named)
