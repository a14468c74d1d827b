"""Two stored networks in memory, and the questions that the command line puts to them."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import netcouple_importers as importers
from netcouple.coupling.allowed.rules import kept_links
from netcouple.coupling.options import KEEP_NONE, KEEP_OBSERVED, Constraints, as_sites
from netcouple.coupling.question import Question
from netcouple.errors import InputError, UsageError
from netcouple.model.nodes import Link
from netcouple.model.options import Model
from netcouple.options import Part, Reference
from netcouple.runs import Run
from netcouple.store import open_store, save_or_rescue
from netcouple.workflows.pairs import node_name, pair_of_run, stored_pair
from netcouple.workflows.references import (
    Note,
    References,
    ignore,
    is_file,
    public,
    without_secrets,
)


class Problem:
    """A pair pulled from the database, which is closed again at once."""

    def __init__(
        self, db: str | Path | None, a: str, b: str, model: Model | None = None, note: Note = ignore
    ) -> None:
        self.db, self.a, self.b, self.note = db, a, b, note
        model = model or Model()
        _check_storable(model)
        with open_store(db) as store, store.reading():
            if a == b and store.nodes(a):
                raise InputError(f"{a} cannot be coupled to itself; import it under a second name")
            self.pair = stored_pair(store, a, b, model, note)
        self._references = References((self.pair.a, self.pair.b), note)

    def name_of(self, label: str) -> str | None:
        return node_name(self.pair, label)

    def save(self, runs: list[Run]) -> None:
        graphs = [network.whole for network in self.pair.networks]
        upstream = [] if self.pair.upstream is None else [self.pair.upstream]
        save_or_rescue(self.db, runs, networks=graphs + upstream)

    def resolve(self, question: Question) -> Question:
        """With the data that its options name."""
        for part in question.parts:
            _check_storable(part)
        constraints, search = question.constraints, question.search
        if isinstance(constraints.keep, Reference):
            constraints = constraints.resolved("keep", *self._kept(constraints.keep))
        for declared, value in constraints.items():
            if isinstance(value, Reference):
                constraints = constraints.resolved(declared.name, self._sites(value), public(value))
        if search.fit_from is not None:
            from netcouple.coupling.paper.fits import gateway_exponent  # SciPy is slow to load

            with open_store(self.db) as store:
                run = store.run(str(search.fit_from))
                fitted = gateway_exponent(pair_of_run(store, run), run.links)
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

    def _sites(self, files: Reference) -> dict[Any, str | None]:
        """The nodes and links that any of the `files` lists, with their places."""
        sites: dict[Any, str | None] = {}
        for path in files.names:
            more = as_sites(path, self._references.read(importers.read_sites, path))
            sites |= {site: place or sites.get(site) for site, place in more.items()}
        return sites

    def observed(self) -> list[Link]:
        """The real links. On shortest paths there must be some."""
        return self.pair.name_links(kept_links(self.pair, Constraints(keep=KEEP_OBSERVED)))

    def coupling(self, text: str, refusal: str) -> tuple[str, list[Link], list[Link]]:
        """For a file or a run: a name that will not change, its links, and those that it kept."""
        if text != "last" and is_file(text):
            return without_secrets(text), self._references.read(importers.read_coupling, text), []
        with open_store(self.db) as store:
            run, turned = self._references.run(store, text, refusal)
        links, kept = (
            [(v, u) if turned else (u, v) for u, v in one] for one in (run.links, run.kept)
        )
        # A run under another routing may have kept links of ASes that this one does not use.
        outside = {link for link in kept if not self.pair.has_link_ends(link)}
        if run.method == "observed":
            outside = {link for link in links if not self.pair.has_link_ends(link)}
        if outside:
            self.note(
                f"Left out {len(outside):,} of its old links, outside the largest components."
            )
        links, kept = ([link for link in one if link not in outside] for one in (links, kept))
        return run.id, links, kept


def _check_storable(part: Part) -> None:
    """Now, rather than when the search is over."""
    for declared, value in part.items():
        if isinstance(value, int) and abs(value) >= 2**63:
            raise UsageError(f"{declared.flag} must fit in 64 bits to be stored")
