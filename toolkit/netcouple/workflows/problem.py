"""Stored networks in memory, and the questions that the command line puts to them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import netcouple_importers as importers
from netcouple.coupling.allowed.sites import kept_links
from netcouple.coupling.options import KEEP_NONE, KEEP_OBSERVED, Constraints, as_sites
from netcouple.coupling.question import Question
from netcouple.errors import InputError, UsageError
from netcouple.model.nodes import Link
from netcouple.model.options import Model
from netcouple.options import Part, Reference
from netcouple.runs import Run
from netcouple.store import open_store, save_or_rescue
from netcouple.workflows.references import (
    Note,
    References,
    ignore,
    is_file,
    public,
    without_secrets,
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

    def resolve(self, question: Question) -> Question:
        """With the data that its options name."""
        for part in question.parts:
            _check_storable(part)
        constraints, search = question.constraints, question.search
        if isinstance(constraints.keep, Reference):
            constraints = constraints.resolved("keep", *self._kept(constraints.keep))
        if isinstance(constraints.at, Reference):
            constraints = constraints.resolved("at", self._references.node(str(constraints.at)))
        for declared, value in constraints.items():
            if isinstance(value, Reference):
                sites = self._sites(value, constraints.anywhere)
                constraints = constraints.resolved(declared.name, sites, public(value))
        if search.fit_from is not None:
            from netcouple.coupling.paper.fits import gateway_exponent  # SciPy is slow to load

            with open_store(self.db) as store:
                run = store.run(str(search.fit_from))
                fitted = gateway_exponent(system_of_run(store, run), run.links)
            search = replace(search, gamma=fitted, fit_from=None)
        return Question(constraints, question.objective, search)

    def _kept(self, keep: Reference) -> tuple[str | list[Link], Reference]:
        """The links that all its names give, and names for them that will not change."""
        if keep in (KEEP_OBSERVED, KEEP_NONE):
            return str(keep), keep
        if KEEP_NONE in keep.names:
            raise UsageError("--keep none cannot go with another --keep")
        kept, sources = list[Link](), []
        for text in keep.names:
            if text == KEEP_OBSERVED:
                source, links = text, self.observed()
            else:
                refusal = "--keep takes 'observed', 'none', a run or a file"
                source, links, _ = self.coupling(text, refusal)
            kept += links
            sources.append(source)
        return kept, Reference(*sources)

    def _sites(self, files: Reference, anywhere: bool) -> dict[Any, str | None]:
        """The nodes and links that any of the `files` lists, with their places."""
        sites: dict[Any, str | None] = {}
        for path in files.names:
            more = as_sites(
                path, self._references.read(importers.read_sites, path, anywhere=anywhere)
            )
            sites |= {site: place or sites.get(site) for site, place in more.items()}
        return sites

    def observed(self) -> list[Link]:
        """The real links. On shortest paths there must be some."""
        return self.system.name_links(kept_links(self.system, Constraints(keep=KEEP_OBSERVED)))

    def coupling(self, text: str, refusal: str) -> tuple[str, list[Link], list[Link]]:
        """For a file or a run: a name that will not change, its links, and those that it kept."""
        if text != "last" and is_file(text):
            return without_secrets(text), self._references.read(importers.read_coupling, text), []
        with open_store(self.db) as store:
            run = self._references.run(store, text, refusal, of_all=False)
        ours = partial(self._references.relabel, run)
        links, kept = (
            [(ours(one), ours(other)) for one, other in map(run.ends, some)]
            for some in (run.links, run.kept)
        )
        # A run under another routing may have kept links of ASes that this one does not use.
        outside = {link for link in kept if not self.system.has_link_ends(link)}
        if run.method == "observed":
            outside = {link for link in links if not self.system.has_link_ends(link)}
        if outside:
            self.note(
                f"Left out {len(outside):,} of its old links, outside the largest components."
            )
        links, kept = ([link for link in one if link not in outside] for one in (links, kept))
        return run.id, links, kept


def repeated(names: Sequence[str]) -> str | None:
    """The first that is there twice."""
    return next((name for name in names if names.count(name) > 1), None)


def _check_storable(part: Part) -> None:
    """Now, rather than when the search is over."""
    for declared, value in part.items():
        if isinstance(value, int) and abs(value) >= 2**63:
            raise UsageError(f"{declared.flag} must fit in 64 bits to be stored")
