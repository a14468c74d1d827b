"""What is asked of a system: one value that travels whole to the search and to the stored run."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from netcouple.coupling.options import Constraints, Keywords, Objective, Search
from netcouple.options import Function, Option, Part, check_keywords, spell_out


@dataclass(frozen=True)
class Question:
    """Three parts of a problem. The fourth, its `Model`, is the system's."""

    constraints: Constraints = field(default_factory=Constraints)
    objective: Objective = field(default_factory=Objective)
    search: Search = field(default_factory=Search)

    @staticmethod
    def options() -> list[Option]:
        return [*Constraints.options(), *Objective.options(), *Search.options()]

    @classmethod
    def taking(cls, values: Mapping[str, Any]) -> Self:
        """Made of those of `values` that are its options."""
        return cls(Constraints.taking(values), Objective.taking(values), Search.taking(values))

    @classmethod
    def of(cls, links: int | None, keywords: Keywords) -> Self:
        """From the arguments of a call."""
        check_keywords(keywords, Keywords)
        return cls.taking({**keywords, "links": links})

    def as_record(self) -> dict[str, Any]:
        """All of it as JSON holds it."""
        return {part.TITLE.lower(): part.as_record() for part in self.parts}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        """The question that gave this `record`."""
        return cls(
            Constraints.from_record(record["constraints"]),
            Objective.from_record(record["objective"]),
            Search.from_record(record["search"]),
        )

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.constraints, self.objective, self.search

    def with_links(self, count: int) -> Self:
        return replace(self, constraints=replace(self.constraints, links=count, probability=None))

    def searching(self, search: Search) -> Self:
        return replace(self, search=search)


def takes_options(function: Function) -> Function:
    """Spell out the `**options` of a function in its signature and its docstring."""
    by_keyword = (each for each in Question.options() if each.name != "links")
    return spell_out(function, by_keyword, Keywords)
