"""Reads the links that `--coupling` and `--keep` name: those of files and runs."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from netcouple.coupling.allowed.sites import circuits_at
from netcouple.coupling.options import circuit_keys
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedSystem
from netcouple.runs import Run
from netcouple.workflows.references import Note, References, name_of_file, without_secrets
from netcouple_importers.plans.couplings import read_circuit_list
from netcouple_importers.quotes import Quote
from netcouple_importers.wording import counted

NO_QUOTE = Quote(None, None, None)
Circuits = list[tuple[Link, Quote]]  # a link is there once for each of its circuits


class Coupling(NamedTuple):
    """Links that a user names, each with its quote, under a `source` that will not change."""

    source: str
    new: Circuits
    kept: Circuits
    parallel: bool = False  # some may lie beside other links


def links_of(circuits: Circuits) -> list[Link]:
    return [link for link, _ in circuits]


def quoted_among(circuits: Circuits, system: RoutedSystem) -> dict[Any, Quote] | None:
    """Their quotes, as `Constraints` takes them."""
    keys = circuit_keys(system.name_links(system.number_each(links_of(circuits))))
    each = zip(keys, circuits, strict=True)
    return {key: quote for key, (_, quote) in each if quote != NO_QUOTE} or None


def united(lists: Iterable[Circuits], system: RoutedSystem) -> Circuits:
    """A circuit that is in several of the `lists` counts once, with the last quote for it."""
    found: dict[Any, tuple[Link, Quote]] = {}
    for circuits in lists:
        keys = circuit_keys(map(system.number_link, links_of(circuits)))
        for key, (link, quote) in zip(keys, circuits, strict=True):
            if key not in found or quote != NO_QUOTE:
                found[key] = link, quote
    return list(found.values())


def which_beside(circuits: Circuits, system: RoutedSystem) -> list[bool]:
    """For each, whether it lies beside an earlier one, or beside a network's own link."""
    taken, flags = set(circuits_at(system.own_links())), []
    for link in map(system.number_link, links_of(circuits)):
        flags.append(link in taken)
        taken.add(link)
    return flags


def fitted_to(system: RoutedSystem, coupling: Coupling, note: Note) -> Coupling:
    """Without its further circuits, if the `system` has no use for any."""
    if not (coupling.parallel and system.topology.is_plain):
        return coupling
    beside = which_beside(coupling.kept + coupling.new, system)
    if any(beside):
        note(
            f"Left out {counted(sum(beside), 'parallel circuit')} of {coupling.source}: "
            "such circuits count only with --link-capacity or --length."
        )
    flags = iter(beside)
    kept, new = ([one for one in some if not next(flags)] for some in (coupling.kept, coupling.new))
    return Coupling(coupling.source, new, kept)


def coupling_in_file(
    path: str, system: RoutedSystem, references: References, allow_parallel: bool
) -> Coupling:
    """An export may have parallel circuits of itself, and another file if we `allow_parallel`."""
    rows, is_exported = references.read(read_circuit_list, path, parallel=allow_parallel)
    source, circuits = without_secrets(path), [(row.link, row.quote) for row in rows]
    if not (is_exported and (allow_parallel or any(which_beside(circuits, system)))):
        return Coupling(source, circuits, [])
    if repeats := len(rows) - len({row.link for row in rows}):
        references.note(
            f"{name_of_file(path)}: read {counted(repeats, 'repeated row')} as parallel circuits."
        )
    # Otherwise a link that stays in any case, as an observed one does, would be built again.
    kept = [(row.link, row.quote) for row in rows if row.is_kept]
    return Coupling(source, [(row.link, row.quote) for row in rows if not row.is_kept], kept, True)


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
        [(link, quote) for link, quote in some if link not in outside]
        for some in (each[: len(run.kept)], each[len(run.kept) :])
    )
    asked = run.question.constraints
    return Coupling(run.id, new, kept, asked.allow_parallel or bool(asked.keeps_parallel))


def note_resized(run: Run, system: RoutedSystem, note: Note) -> None:
    """Kept links are built already, yet unless quoted they take the terms of the new ones."""
    terms = [("capacity", run.new_link_capacity, system.new_link_capacity, run.link_capacities)]
    if run.length == system.model.length:
        terms.append(("length", run.new_link_length, system.new_link_length, run.link_lengths))
    for term, then, now, quoted in terms:
        count = (quoted or [None] * len(run.links)).count(None)
        if count and None not in (then, now) and then != now:
            note(
                f"The {term} of {counted(count, 'kept link')} changes from {then:,.12g} in run "
                f"{run.id} to {now:,.12g}, because a link with no quote gets the {term} of a new "
                f"link. To leave it at {then:,.12g}, give --keep a file with the columns "
                f"a,b,{term}; or give --new-link-{term} {then:.12g}, which new links get too."
            )


def _quotes_of(run: Run, system: RoutedSystem) -> list[Quote]:
    """For each of its links. A length is left out if the system's are in another unit."""
    lengths = run.link_lengths if run.length == system.model.length else None
    terms = (run.link_costs, run.link_capacities, lengths)
    return list(map(Quote, *(each or [None] * len(run.links) for each in terms)))
