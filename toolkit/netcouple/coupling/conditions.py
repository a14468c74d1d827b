"""The system that a question is put to: with its quotes, its parallel links and its failures."""

from dataclasses import replace
from typing import Any, TypeVar

from netcouple.coupling.allowed.sites import circuits_at, kept_links
from netcouple.coupling.options import split_key
from netcouple.coupling.question import Question
from netcouple.model.conditions import Conditions
from netcouple.model.routed import RoutedSystem

Kind = TypeVar("Kind", bound=RoutedSystem)


def system_for(system: Kind, question: Question) -> Kind:
    """`system` itself, if the `question` adds nothing to it."""
    constraints = question.constraints
    parallel = constraints.allow_parallel or bool(constraints.keeps_parallel)
    conditions = Conditions(parallel=parallel, survive=question.objective.survive)
    quotes = dict[Any, Any]()
    if constraints.quotes or constraints.kept_quotes:
        kept = circuits_at(kept_links(system.given(conditions), constraints))
        for key, quote in (constraints.quotes or {}).items():
            given, before = split_key(key)
            if (link := system.number_link(given)) not in kept or constraints.allow_parallel:
                quotes[*link, kept[link] + before] = quote
        for key, quote in (constraints.kept_quotes or {}).items():
            given, before = split_key(key)
            if before < kept[link := system.number_link(given)]:
                quotes[*link, before] = quote
    return system.given(replace(conditions, quotes=quotes))
