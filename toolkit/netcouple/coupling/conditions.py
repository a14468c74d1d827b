"""The system that a question is put to: with its quotes, its parallel links and its failures."""

from dataclasses import replace
from typing import Any, TypeVar

from netcouple.coupling.allowed.sites import kept_links
from netcouple.coupling.question import Question
from netcouple.model.conditions import Conditions
from netcouple.model.routed import RoutedSystem

Kind = TypeVar("Kind", bound=RoutedSystem)


def system_for(system: Kind, question: Question) -> Kind:
    """`system` itself, if the `question` adds nothing to it."""
    constraints = question.constraints
    parallel, quotes = constraints.allow_parallel, dict[Any, Any]()
    conditions = Conditions(parallel=parallel, survive=question.objective.survive)
    if constraints.quotes or constraints.kept_quotes:
        kept = set(map(tuple, kept_links(system.given(conditions), constraints).tolist()))
        for given, quote in (constraints.quotes or {}).items():
            if (link := system.number_link(given)) not in kept or parallel:
                quotes[*link, link in kept] = quote
        for given, quote in (constraints.kept_quotes or {}).items():
            if (link := system.number_link(given)) in kept:
                quotes[*link, False] = quote
    return system.given(replace(conditions, quotes=quotes))
