"""The Internet, or countries' parts of it, from a CAIDA file of AS relationships."""

import os
from collections.abc import Iterable

from netcouple_importers.errors import OptionError
from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.formats.as2rel import is_as2rel, read_as2rel
from netcouple_importers.graphs.formats.customer_cones import refuse_cones
from netcouple_importers.graphs.formats.relationships import Link, read_relationships
from netcouple_importers.internet.amendments import Amendments
from netcouple_importers.internet.countries import read_countries
from netcouple_importers.internet.networks import AsTopology, Imported, select_networks
from netcouple_importers.internet.peeringdb import load_dump
from netcouple_importers.internet.selection import Selection
from netcouple_importers.text.decoding import decode
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.text.tables import read_table, split_table


@collector_paused()
@vetting()
def read_caida(
    as_rel: PathLike,
    *,
    countries: PathLike | Iterable[PathLike] = (),
    country: str | Iterable[str] = (),
    name: str | None = None,
    prefix: str = "",
    largest_component: bool = False,
    upstream: bool = False,
    corrections: PathLike | None = None,
    route_servers: PathLike | None = None,
) -> Imported:
    """Read one network for each country, or with no `country` the whole Internet as one.

    Args:
        as_rel: The file of AS relationships: serial-1, serial-2, SNAP's copy or BGPKIT's.
        countries: The file, or files, that give each AS its country and name. The first to
            place an AS wins.
        country: ISO codes. A country's network is the largest component of the links among its
            ASes, and is named by its code.
        name: The name of a single network, in place of its code or 'internet'.
        prefix: Text to put before each name.
        largest_component: Keep only the largest component of the whole Internet.
        upstream: Keep every AS of each country, connected or not, and add a network of their
            providers, those providers' providers and so on. BGP routing needs it.
        corrections: A file of links to add, relabel or remove, such as '2497,10026,peer'.
        route_servers: PeeringDB's JSON. ASes that use one exchange's route server become peers.
    """
    files = [countries] if isinstance(countries, str | os.PathLike) else list(countries)
    selection = Selection.of(country, name, prefix, largest_component, upstream)
    if selection.codes and not files:
        raise OptionError("--country needs --countries, a file with the country of each AS")
    source = load(as_rel)
    links, dataset = _read_links(source)
    topology = AsTopology(
        source=source,
        origin=f"{dataset}, {source.name}",
        links=links,
        registry=read_countries(files),
    )
    amendments = Amendments(topology)
    if corrections is not None:
        amendments.correct(load(corrections))
    if route_servers is not None:
        amendments.add_route_servers(load_dump(route_servers), selection)
    imported = select_networks(topology, selection)
    amendments.record_in(imported)
    return imported


def _read_links(source: Source) -> tuple[list[Link], str]:
    """With the name of their dataset."""
    if source.is_workbook:
        table = read_table(source)
    elif is_as2rel(text := decode(source, lenient=True)):
        return read_as2rel(source, text), "BGPKIT AS Relationships"
    else:
        refuse_cones(source, text)
        table = split_table(source, text)
    links, edition = read_relationships(table)
    return links, f"CAIDA AS Relationships ({edition})"
