"""The ASes through which countries reach each other.

A valley-free route climbs from customer to provider, may cross one peering, and then descends.
So every AS on it is one of its two ends, or is above one of them in a chain of providers.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from netcouple_importers.graphs.formats.relationships import Link


def upstream_ases(links: Iterable[Link], countries: Collection[set[str]]) -> set[str]:
    """Every AS that is above one of `countries`, given by their ASes, and is not in it.

    With two countries, the ASes of both are left out. Among three or more, one that provides for
    another country stays: it is upstream of the systems that leave its own country out.
    """
    providers = defaultdict(list)
    for first, second, relationship in links:
        if relationship == "transit":
            providers[second].append(first)
    upstream = set().union(*(_above(ases, providers) for ases in countries))
    return upstream.difference(*countries) if len(countries) == 2 else upstream


def _above(ases: set[str], providers: Mapping[str, list[str]]) -> set[str]:
    """The providers of `ases`, their providers and so on, without `ases` themselves."""
    above: set[str] = set()
    level = ases
    while level:
        level = {provider for customer in level for provider in providers.get(customer, ())}
        level = level - ases - above
        above |= level
    return above
