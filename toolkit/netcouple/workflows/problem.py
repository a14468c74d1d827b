"""Stored networks in memory, and the questions that the command line puts to them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import netcouple_importers as importers
from netcouple.coupling.allowed.sites import kept_links
from netcouple.coupling.conditions import system_for
from netcouple.coupling.options import (
    KEEP_NONE,
    KEEP_OBSERVED,
    Constraints,
    as_sites,
    quotes_in,
)
from netcouple.coupling.question import Question
from netcouple.errors import InputError, UsageError
from netcouple.model.nodes import Link
from netcouple.model.options import Model
from netcouple.options import Part, Reference
from netcouple.runs import Run
from netcouple.store import open_store, save_or_rescue
from netcouple.workflows.named_couplings import (
    NO_QUOTE,
    Coupling,
    coupling_in_file,
    coupling_of_run,
    fitted_to,
    links_of,
    note_resized,
    quoted_among,
    united,
    which_beside,
)
from netcouple.workflows.references import (
    Note,
    References,
    ignore,
    is_file,
    public,
)
from netcouple.workflows.systems import node_name, stored_system, system_of_run


class Problem:
    """A system pulled from the database, which is closed again at once."""

    def __init__(
        self,
        db: str | Path | None,
        names: Sequence[str],
        model: Model | None = None,
        note: Note = ignore,
    ) -> None:
        self.db, self.names, self.note = db, list(names), note
        model = model or Model()
        _check_storable(model)
        with open_store(db) as store, store.reading():
            if (twice := repeated(names)) and store.nodes(twice):
                raise InputError(
                    f"{twice} cannot be coupled to itself; import it under a second name"
                )
            self.system = stored_system(store, names, model, note)
        self._references = References(self.system.graphs, note)

    def name_of(self, label: str) -> str | None:
        return node_name(self.system, label)

    def save(self, runs: list[Run]) -> None:
        graphs = [network.whole for network in self.system.networks]
        upstream = [] if self.system.upstream is None else [self.system.upstream]
        save_or_rescue(self.db, runs, networks=graphs + upstream)

    def resolve(self, question: Question, is_given: bool = False) -> Question:
        """With the data that its options name. From then on, `system` is that of this question.
        If its coupling `is_given`, that may have links anywhere."""
        for part in question.parts:
            _check_storable(part)
        constraints, objective, search = question.constraints, question.objective, question.search
        if isinstance(constraints.keep, Reference):
            constraints = self._with_kept(constraints, constraints.keep)
        if isinstance(constraints.at, Reference):
            constraints = constraints.resolved("at", self._references.node(str(constraints.at)))
        for declared, value in constraints.items():
            if isinstance(value, Reference):
                constraints = self._with_sites(constraints, declared.name, value)
        if isinstance(objective.survive, Reference):
            inside = constraints.anywhere or len(self.names) == 1 or is_given
            failures = self._references.failures(objective.survive.names, inside)
            objective = objective.resolved("survive", failures, public(objective.survive))
        if search.fit_from is not None:
            from netcouple.coupling.paper.fits import gateway_exponent  # SciPy is slow to load

            with open_store(self.db) as store:
                run = store.run(str(search.fit_from))
                fitted = gateway_exponent(system_of_run(store, run), run.links)
            search = replace(search, gamma=fitted, fit_from=None)
        return self.adopt(Question(constraints, objective, search))

    def adopt(self, question: Question) -> Question:
        """Have `system` follow a `question` that names no data."""
        self.system = system_for(self.system, question)
        self.system.outages  # noqa: B018  (it refuses unknown names)
        return question

    def _with_kept(self, constraints: Constraints, keep: Reference) -> Constraints:
        """With the links that all its names give, and names for them that will not change."""
        if keep in (KEEP_OBSERVED, KEEP_NONE):
            return constraints.resolved("keep", str(keep), keep)
        if KEEP_NONE in keep.names:
            raise UsageError("--keep none cannot go with another --keep")
        refusal = "--keep takes 'observed', 'none', a run or a file"
        found = [
            Coupling(text, [(link, NO_QUOTE) for link in self.observed()], [])
            if text == KEEP_OBSERVED
            else self.coupling(text, refusal, constraints.allow_parallel, is_built=True)
            for text in keep.names
        ]
        kept = united((one.kept + one.new for one in found), self.system)
        parallel = any(one.parallel for one in found) and any(which_beside(kept, self.system))
        sources = Reference(*(one.source for one in found))
        return replace(
            constraints.resolved("keep", links_of(kept), sources),
            kept_quotes=quoted_among(kept, self.system),
            keeps_parallel=parallel or None,
        )

    def _with_sites(self, constraints: Constraints, name: str, files: Reference) -> Constraints:
        """With the nodes and links that any of the `files` lists, their places and their quotes."""
        sites: dict[Any, str | None] = {}
        quotes: dict[Any, Any] = {}
        for path in files.names:
            found = self._references.read(importers.read_sites, path, anywhere=constraints.anywhere)
            sites |= {
                site: place or sites.get(site) for site, place in as_sites(path, found).items()
            }
            for link, quote in quotes_in(found).items() if name == "candidates" else ():
                if quotes.setdefault(self.system.number_link(link), (link, quote))[1] != quote:
                    where = self.system.describe(*self.system.number_link(link))
                    raise InputError(f"the candidates have two quotes for {where}: keep one")
        constraints = constraints.resolved(name, sites, public(files))
        return replace(constraints, quotes=dict(quotes.values())) if quotes else constraints

    def observed(self) -> list[Link]:
        """The real links. On shortest paths there must be some."""
        return self.system.name_links(kept_links(self.system, Constraints(keep=KEEP_OBSERVED)))

    def coupling(
        self, text: str, refusal: str, allow_parallel: bool, is_built: bool = False
    ) -> Coupling:
        """That of a file or a run. One that `is_built` should stay as it was."""
        if text != "last" and is_file(text):
            found = coupling_in_file(text, self.system, self._references, allow_parallel)
        else:
            with open_store(self.db) as store:
                run = self._references.run(store, text, refusal, of_all=False)
            if is_built:
                note_resized(run, self.system, self.note)
            found = coupling_of_run(run, self.system, self._references)
        return fitted_to(self.system, found, self.note)


def repeated(names: Sequence[str]) -> str | None:
    """The first that is there twice."""
    return next((name for name in names if names.count(name) > 1), None)


def _check_storable(part: Part) -> None:
    """Now, rather than when the search is over."""
    for declared, value in part.items():
        if isinstance(value, int) and abs(value) >= 2**63:
            raise UsageError(f"{declared.flag} must fit in 64 bits to be stored")
