"""Reads countries' parts of the Internet and stores them, all or nothing."""

from collections.abc import Sequence

from netcouple.errors import importer_errors
from netcouple.workflows.imports import Summary, store_imported
from netcouple_importers import Imported, read_caida
from netcouple_importers.wording import counted


def import_caida(
    db: str | None,
    as_rel: str,
    *,
    countries: Sequence[str],
    country: Sequence[str],
    name: str | None,
    prefix: str,
    largest_component: bool,
    upstream: bool,
    replace: bool,
    corrections: str | None = None,
    route_servers: str | None = None,
) -> Summary:
    """Store in `db` what `read_caida` gives for these arguments.

    `replace` lets it take the place of different data under the same names.
    """
    with importer_errors():
        imported = read_caida(
            as_rel,
            countries=countries,
            country=country,
            name=name,
            prefix=prefix,
            largest_component=largest_component,
            upstream=upstream,
            corrections=corrections,
            route_servers=route_servers,
        )
    return store_ases(db, imported, replace, "caida")


def store_ases(db: str | None, imported: Imported, replace: bool, format: str) -> Summary:
    """Store `imported` as `store_imported` does, and count the links to its upstream apart."""
    networks, observed, notes = imported.networks, imported.observed, imported.notes
    summary = store_imported(db, networks, observed, notes, replace, format=format)
    if imported.upstream is not None:
        summary.upstream = name = imported.upstream.graph["name"]
        upstream_links = sum(name in (link[0], link[2]) for link in observed)
        summary.observed_links -= upstream_links
        summary.notes.append(
            f"{name}: the countries' providers, their providers and so on, "
            f"with {counted(upstream_links, 'link')} to the countries"
        )
    return summary
