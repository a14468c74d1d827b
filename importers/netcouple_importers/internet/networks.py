"""Cuts countries' networks, and their upstream, out of the Internet's AS relationships."""

from collections import Counter
from dataclasses import dataclass, field

import networkx as nx

from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.building.finishing import finish, keep_largest_component
from netcouple_importers.graphs.formats.relationships import Link, as_graph
from netcouple_importers.internet.countries import Registry
from netcouple_importers.internet.selection import Selection
from netcouple_importers.internet.upstream import upstream_ases
from netcouple_importers.suggest import nearest
from netcouple_importers.text.source import Source
from netcouple_importers.wording import shown

_ALIASES = {"UK": "GB", "EL": "GR"}


@dataclass
class Imported:
    """Networks of ASes, and the links between them.

    Attributes:
        networks: The graphs by name. With `upstream=True` the last is the upstream network.
        observed: The links between two of them, as (network, id, network, id, relationship), the
            provider first.
        notes: What was dropped or ignored.
        upstream: With `upstream=True`, one graph of the countries' ASes and their upstream, with
            all the links among them. `Pair` takes it for BGP routing.
    """

    networks: dict[str, nx.Graph]
    observed: list[tuple[str, str, str, str, str]]
    notes: list[str]
    upstream: nx.Graph | None = None


@dataclass(kw_only=True)
class AsTopology:
    """The whole Internet as one source gives it."""

    source: Source
    origin: str  # the provenance that each network records
    links: list[Link]
    registry: Registry
    users: dict[str, float] = field(default_factory=dict)  # of each AS, in its own country

    def graph(self, links: list[Link], about: str) -> nx.Graph:
        """A network of `links`, in which a link from an AS to itself stands for a lone AS."""
        graph = as_graph(links, self.registry.names)
        nx.set_node_attributes(graph, self.users, "users")
        graph.graph.update(source=self.origin + about, sha256=self.source.sha256, notes=[])
        return graph


def select_networks(topology: AsTopology, selection: Selection) -> Imported:
    """The networks of `topology` that `selection` asks for."""
    source, registry = topology.source, topology.registry
    by = ", ".join(registry.sources)
    if not selection.codes:
        whole = topology.graph(topology.links, f", names from {by}" if by else "")
        finish(whole, source, whole.graph["source"], selection.largest_component)
        name = selection.network_name("internet")
        return Imported({name: whole}, [], source.notes + registry.notes)

    imported = Imported({}, [], source.notes + registry.notes)
    homes = {}
    for code, inside in _links_by_country(topology, selection.codes).items():
        graph = topology.graph(inside, f", country {code} by {by}")
        name = selection.network_name(code)
        graph.graph["country"] = code
        if selection.upstream and graph:
            graph.graph["all_ases"] = True
        elif not graph.number_of_edges():
            cause = "no link joins two ASes" if graph else "no link has an AS"
            raise ImporterError(f"{by}: {cause} of {code}, so it has no network")
        elif dropped := keep_largest_component(graph):
            graph.graph["notes"].append(f"{name}: {dropped}")
        imported.networks[name] = graph
        imported.notes += graph.graph["notes"]
        homes.update(dict.fromkeys(graph, name))
    imported.observed = [
        (homes[first], first, homes[second], second, relationship)
        for first, second, relationship in topology.links
        if first in homes and second in homes and homes[first] != homes[second]
    ]
    if selection.upstream:
        _add_upstream(imported, topology, selection, homes)
    return imported


def _links_by_country(topology: AsTopology, codes: tuple[str, ...]) -> dict[str, list[Link]]:
    registry = topology.registry
    sizes = Counter(registry.countries.values())
    for code in codes:
        if code not in sizes:
            hint = nearest(_ALIASES.get(code, code), [known for known, _ in sizes.most_common()])
            by = ", ".join(registry.sources)
            raise ImporterError(f"{by}: no AS is in the country {shown(code)}{hint}")
    inside: dict[str, list[Link]] = {code: [] for code in codes}
    home = registry.countries.get
    for link in topology.links:
        first, second = home(link[0]), home(link[1])
        if first == second and first in inside:
            inside[first].append(link)
            continue
        # An AS with only foreign links enters as a lone node.
        if first in inside:
            inside[first].append((link[0], link[0], ""))
        if second in inside:
            inside[second].append((link[1], link[1], ""))
    return inside


def _add_upstream(
    imported: Imported, topology: AsTopology, selection: Selection, homes: dict[str, str]
) -> None:
    """`homes` gives the network of each AS of the countries."""
    name, countries = selection.upstream_name, list(imported.networks)
    upstream = upstream_ases(topology.links, [set(graph) for graph in imported.networks.values()])
    kept = upstream | homes.keys()
    links = [link for link in topology.links if link[0] in kept and link[1] in kept]
    inside = [(number, number, "") for number in sorted(upstream)]
    for first, second, relationship in links:
        if first in upstream and second in upstream:
            inside.append((first, second, relationship))
        if homes.get(first) != homes.get(second):
            if first in homes and second in upstream:
                imported.observed.append((homes[first], first, name, second, relationship))
            if first in upstream and second in homes:
                imported.observed.append((name, first, homes[second], second, relationship))
    by = ", ".join(topology.registry.sources)
    about = f", upstream of {', '.join(sorted(selection.codes))} by {by}"
    imported.networks[name] = topology.graph(inside, about)
    imported.networks[name].graph["upstream_of"] = sorted(countries)
    # An AS whose only links are peerings abroad has none left, and is still its country's.
    imported.upstream = topology.graph([*((number, number, "") for number in homes), *links], about)
    imported.upstream.graph["name"] = name
