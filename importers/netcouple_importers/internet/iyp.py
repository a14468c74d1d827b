"""The Internet Yellow Pages (IYP), a graph database that gathers many datasets.

Its datasets overlap and disagree, so every question names the one to answer from.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from netcouple_importers.errors import OptionError
from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.formats.relationships import Link
from netcouple_importers.internet.countries import NOWHERE, Registry
from netcouple_importers.internet.networks import AsTopology, Imported, select_networks
from netcouple_importers.internet.selection import Selection
from netcouple_importers.text.ids import as_number, clean_name
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed, shown

# Runs one of the queries of cypher/iyp, by its name, on one dataset.
Ask = Callable[[str, str], Iterable[Sequence[Any]]]

_CAIDA = {-1: "transit", 0: "peer"}
_BGPKIT = {1: "transit", 0: "peer"}
# What `rel` means in each dataset of relationships. Transit points from provider to customer.
_RELATIONSHIPS = {
    "caida.as_relationships_v4": _CAIDA,
    "caida.as_relationships_v6": _CAIDA,
    "bgpkit.as2rel_v4": _BGPKIT,
    "bgpkit.as2rel_v6": _BGPKIT,
}
# apnic.eyeball has countries too, but they are where an AS has users, not where it is registered.
_COUNTRIES = ("nro.delegated_stats", "ripe.as_names", "caida.asrank")
_NAMES = ("ripe.as_names", "bgptools.as_names", "caida.asrank")


@collector_paused()
def read_iyp(
    ask: Ask,
    location: str,
    selection: Selection,
    relationships: str | None = None,
    countries: Sequence[str] = (),
) -> Imported:
    """Read what `read_caida` reads from files, and each AS's `users`.

    Args:
        ask: Gives the rows of a query.
        location: Where the database is, for provenance and messages.
        selection: The networks to take.
        relationships: The dataset of links. By default CAIDA's for IPv4, or else BGPKIT's.
        countries: The datasets that give each AS its country. The first to place an AS wins.
    """
    source = Source(location, "", b"")
    dataset, url = _relationships_dataset(ask, source, relationships)
    registry = _registry(ask, source, countries, needed=bool(selection.codes))
    topology = AsTopology(
        source=source,
        origin=f"Internet Yellow Pages at {location}, {dataset}" + (f" ({url})" if url else ""),
        links=_links(ask, source, dataset),
        registry=registry,
        users=_users(ask, source, registry, selection.codes),
    )
    return select_networks(topology, selection)


def _relationships_dataset(ask: Ask, source: Source, wanted: str | None) -> tuple[str, str | None]:
    """The dataset to take, and the address of the file that IYP made it from."""
    if wanted is not None and wanted not in _RELATIONSHIPS:
        raise OptionError(f"--relationships takes one of {listed(_RELATIONSHIPS)}")
    datasets = [wanted] if wanted else [name for name in _RELATIONSHIPS if name.endswith("_v4")]
    for dataset in datasets:
        for (url,) in list(ask("dataset", dataset)):
            if dataset != datasets[0]:
                source.note(f"has no {datasets[0]}, so the links are those of {dataset}")
            return dataset, url
    raise source.error(
        f"has no PEERS_WITH between ASes from {' or '.join(datasets)}; "
        "is it the Internet Yellow Pages?"
    )


def _links(ask: Ask, source: Source, dataset: str) -> list[Link]:
    """BGPKIT lists every link as `rel: 0`, and the transit links among them again, some both ways.

    So transit outranks a peering, and of its two directions the one seen on more paths is taken.
    """
    claims: dict[tuple[str, str], tuple[tuple[bool, float, str], Link]] = {}
    disputed = set()
    for asn, code, neighbours in ask("relationships", dataset):
        relationship = _RELATIONSHIPS[dataset].get(code)
        if relationship is None:
            raise source.error(f"{dataset} has a link with the unknown rel {shown(str(code))}")
        first = _number(source, asn)
        for other, paths in neighbours:
            second = _number(source, other)
            ends = (first, second) if first < second else (second, first)
            # The last term settles a tie, since rows come in no fixed order.
            claim = (relationship == "transit", paths or 0, first), (first, second, relationship)
            earlier = claims.setdefault(ends, claim)
            if earlier[1][2] == relationship == "transit" and earlier[1] != claim[1]:
                disputed.add(ends)
            claims[ends] = max(earlier, claim)
    if disputed:
        amount = counted(len(disputed), "link")
        source.note(f"{dataset} gives {amount} as transit both ways; kept the one on more paths")
    return sorted(link for _, link in claims.values() if link[0] != link[1])


def _registry(ask: Ask, source: Source, datasets: Sequence[str], *, needed: bool) -> Registry:
    registry = Registry()
    for dataset in datasets or _COUNTRIES:
        placed = [
            (_number(source, asn), code)
            for code, numbers in sorted(map(tuple, ask("countries", dataset)))
            if code not in NOWHERE
            for asn in numbers
        ]
        if datasets and not placed:
            raise source.error(f"has no COUNTRY of an AS from {shown(dataset)}")
        conflicts = sum(
            registry.countries.setdefault(number, code) != code for number, code in placed
        )
        if conflicts:
            amount = counted(conflicts, "AS number")
            registry.notes.append(f"{dataset}: kept the country given earlier for {amount}")
        if placed:
            registry.sources.append(dataset)
    if needed and not registry.countries:
        raise source.error(f"has no COUNTRY of an AS from any of {listed(_COUNTRIES)}")
    for dataset in _NAMES:
        for asn, name in ask("names", dataset):
            if name := clean_name(str(name or "")):
                registry.names.setdefault(_number(source, asn), name)
    return registry


def _users(ask: Ask, source: Source, registry: Registry, codes: Sequence[str]) -> dict[str, float]:
    """APNIC's share of a country's users for each of its ASes, times the country's people."""
    people = {row[0]: row[1] for row in ask("people", "worldbank.country_pop")}
    users = {
        number: percent * people[code] / 100
        for asn, code, percent in ask("users", "apnic.eyeball")
        if code in people and registry.countries.get(number := _number(source, asn)) == code
    }
    covered = {registry.countries[number] for number in users}
    for code in codes:
        if code not in covered:
            lacking = "APNIC's shares" if code in people else "a population"
            source.note(f"lacks {lacking} for {code}, so its ASes have no users")
    return users


def _number(source: Source, asn: Any) -> str:
    number = as_number(str(asn))
    if number is None:
        raise source.error(f"an AS has the asn {shown(str(asn))}, which is no AS number")
    return number
