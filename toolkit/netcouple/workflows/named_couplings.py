"""Reads the links that `--coupling` and `--keep` name: those of files and runs."""

from typing import NamedTuple

import netcouple_importers as importers
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedSystem
from netcouple.runs import Run
from netcouple.workflows.references import Note, References, ignore, without_secrets
from netcouple_importers.quotes import Quote

NO_QUOTE = Quote(None, None, None)


class Coupling(NamedTuple):
    """Links that a user names, each with its quote, under a `source` that will not change."""

    source: str
    new: dict[Link, Quote]
    kept: dict[Link, Quote]
    parallel: bool = False  # some may lie beside other links


def quoted_among(links: dict[Link, Quote]) -> dict[Link, Quote]:
    return {link: quote for link, quote in links.items() if quote != NO_QUOTE}


def coupling_in_file(path: str, references: References) -> Coupling:
    links = references.read(importers.read_coupling, path)
    quotes = References(references.graphs, ignore).read(importers.read_quotes, path)
    return Coupling(without_secrets(path), dict.fromkeys(links, NO_QUOTE) | quotes, {})


def coupling_of_run(run: Run, system: RoutedSystem, references: References) -> Coupling:
    """Under the labels of another `system`, which the `references` are of."""
    ends = (tuple(references.relabel(run, end) for end in run.ends(link)) for link in run.links)
    links: list[Link] = [(one, other) for one, other in ends]
    # A run under another routing may have kept links of ASes that this one does not use.
    old = links if run.method == "observed" else links[: len(run.kept)]
    if outside := {link for link in old if not system.has_link_ends(link)}:
        references.note(
            f"Left out {len(outside):,} of its old links, outside the largest components."
        )
    each = list(zip(links, _quotes_of(run, system), strict=True))
    kept, new = (
        {link: quote for link, quote in some if link not in outside}
        for some in (each[: len(run.kept)], each[len(run.kept) :])
    )
    return Coupling(run.id, new, kept, run.question.constraints.allow_parallel)


def note_resized(run: Run, system: RoutedSystem, note: Note) -> None:
    """Kept links are built already, yet they take the capacity of the command's new ones."""
    then, now = run.new_link_capacity, system.new_link_capacity
    if then and now and then != now and None in (run.link_capacities or [None]):
        note(
            f"The links of run {run.id} had a capacity of {then:,.12g}, and now get {now:,.12g}. "
            "To keep theirs, give them in a file with a column `capacity`."
        )


def _quotes_of(run: Run, system: RoutedSystem) -> list[Quote]:
    """For each of its links. A length is left out if the system's are in another unit."""
    lengths = run.link_lengths if run.length == system.model.length else None
    terms = (run.link_costs, run.link_capacities, lengths)
    return list(map(Quote, *(each or [None] * len(run.links) for each in terms)))
