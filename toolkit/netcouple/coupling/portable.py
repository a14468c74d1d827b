"""A question in terms of ids alone, for a stored run."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from netcouple.coupling.allowed.rules import Rules, sites_in
from netcouple.coupling.question import Question
from netcouple.model.routed import RoutedPair


def question_of(pair: RoutedPair, question: Question, rules: Rules) -> Question:
    """With labels for its nodes and ids for the ends of its links. `rules` are its constraints'."""
    constraints, search = question.constraints, question.search
    changes: dict[str, Any] = {"exclude": _sites(pair, constraints.exclude)}
    keep: Any = constraints.keep
    changes["keep"] = keep if isinstance(keep, str) else as_ids(pair, pair.number_links(keep))
    if constraints.candidates is not None:
        sites = _sites(pair, constraints.candidates)
        places = dict(zip(as_ids(pair, list(rules.places)), rules.places.values(), strict=True))
        changes["candidates"] = dict.fromkeys(sites) | places if places else sites
    if search.start is not None:
        search = replace(search, start=as_ids(pair, pair.number_links(search.start)))
    return Question(replace(constraints, **changes), question.objective, search)


def as_ids(pair: RoutedPair, numbered: Any) -> list[tuple[str, str]]:
    """The ids of the ends of `numbered` links."""
    named = pair.name_links(np.array(numbered, np.uint32).reshape(-1, 2))
    return [(str(in_a), str(in_b)) for in_a, in_b in named]


def _sites(pair: RoutedPair, given: Iterable[Any]) -> tuple[Any, ...]:
    nodes, links = sites_in(pair, given)
    return *(pair.labels[node] for node in np.flatnonzero(nodes)), *as_ids(pair, sorted(links))
