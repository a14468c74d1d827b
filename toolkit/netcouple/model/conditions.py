"""What a question adds to a model: links with terms of their own, and failures to survive."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from netcouple import checks
from netcouple.errors import UsageError
from netcouple_importers.quotes import Quote

COUPLING, LINKS, NODES = "coupling", "links", "nodes"  # each is lost in turn


class RiskGroup(NamedTuple):
    """What is lost at once. Links are as for `System.evaluate`, and circuits (side, name)."""

    name: str
    links: tuple[Any, ...] = ()
    nodes: tuple[Any, ...] = ()
    circuits: tuple[Any, ...] = ()


# Kinds of failure, link attributes that name risk groups, and risk groups
Survive = tuple[str | RiskGroup, ...]


@dataclass(frozen=True)
class Conditions:
    """A link's quote is under its two numbered ends, and the number of the coupling's links that
    come before it at that place."""

    quotes: Mapping[tuple[int, int, int], Quote] = field(default_factory=dict)
    parallel: bool = False  # a coupling link may be a further circuit of a link that exists
    survive: Survive = ()


def as_survive(name: str, value: Any) -> Survive:
    """From words, from what `read_risk_groups` returns, or from a mapping of groups' names to
    their links and nodes, in any mix."""
    found: list[str | RiskGroup] = []
    for item in [value] if isinstance(value, Mapping) else checks.several(value or ()):
        if isinstance(item, str):
            found += [item] * (item not in found)
        elif isinstance(item, Mapping):
            found += (_group(group, members) for group, members in item.items())
        elif all(hasattr(item, field) for field in RiskGroup._fields):
            found.append(RiskGroup(item.name, *map(tuple, (item.links, item.nodes, item.circuits))))
        elif isinstance(item, tuple) and list(map(type, item)) == [str, tuple, tuple, tuple]:
            found.append(RiskGroup(*item))  # as a run stores it
        else:
            raise UsageError(
                f"{name} takes 'coupling', 'links', 'nodes', a link attribute, or a mapping from "
                f"the names of risk groups to their links and nodes, not {item!r}"
            )
    return tuple(found)


def _group(name: Any, members: Iterable[Any]) -> RiskGroup:
    members = [tuple(one) if isinstance(one, list) else one for one in checks.several(members)]
    links = tuple(one for one in members if isinstance(one, tuple))
    return RiskGroup(str(name), links, tuple(one for one in members if one not in links))


def as_quotes(name: str, value: Any) -> dict[Any, Quote]:
    """From a mapping of links to a `Quote`, or to a mapping with some of its fields."""
    if not isinstance(value, Mapping):
        raise UsageError(f"{name} maps links to their cost, capacity and length, not {value!r}")
    return {link: _quote(link, terms) for link, terms in value.items()}


def _quote(link: Any, terms: Any) -> Quote:
    given = terms if isinstance(terms, Mapping) else {}
    if isinstance(terms, tuple) and len(terms) == len(Quote._fields):
        given = dict(zip(Quote._fields, terms, strict=True))
    if not given or given.keys() - set(Quote._fields):
        raise UsageError(f"the quote for {link} may have a cost, capacity and length: {terms!r}")
    rules = checks.not_negative, checks.positive, checks.not_negative
    return Quote(
        *(
            None if given.get(name) is None else check(f"the {name} of {link}", given[name])
            for name, check in zip(Quote._fields, rules, strict=True)
        )
    )
