"""The Internet, or countries' parts of it, from a CAIDA file of AS relationships."""

import os
from collections.abc import Iterable

from netcouple_importers.errors import OptionError
from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.formats.relationships import read_relationships
from netcouple_importers.internet.countries import read_countries
from netcouple_importers.internet.networks import AsTopology, Imported, select_networks
from netcouple_importers.internet.selection import Selection
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.source import PathLike, load
from netcouple_importers.text.tables import read_table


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
) -> Imported:
    """Read one network for each country, or with no `country` the whole Internet as one.

    Args:
        as_rel: The file of AS relationships: serial-1, serial-2 or SNAP's copy.
        countries: The file, or files, that give each AS its country and name. The first to
            place an AS wins.
        country: ISO codes. A country's network is the largest component of the links among its
            ASes, and is named by its code.
        name: The name of a single network, in place of its code or 'internet'.
        prefix: Text to put before each name.
        largest_component: Keep only the largest component of the whole Internet.
        upstream: Keep every AS of each country, connected or not, and add a network of their
            providers, those providers' providers and so on. BGP routing needs it.
    """
    files = [countries] if isinstance(countries, str | os.PathLike) else list(countries)
    selection = Selection.of(country, name, prefix, largest_component, upstream)
    if selection.codes and not files:
        raise OptionError("--country needs --countries, a file with the country of each AS")
    source = load(as_rel)
    links, edition = read_relationships(read_table(source, lenient=True))
    topology = AsTopology(
        source=source,
        origin=f"CAIDA AS Relationships ({edition}), {source.name}",
        links=links,
        registry=read_countries(files),
    )
    return select_networks(topology, selection)
