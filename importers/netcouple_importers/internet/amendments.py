"""Changes to the AS relationships of a file, and the record of them that each network keeps."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx

from netcouple_importers.graphs.formats.relationships import Link
from netcouple_importers.internet.corrections import Correction, Ends, ends_of, read_corrections
from netcouple_importers.internet.networks import AsTopology, Imported
from netcouple_importers.internet.route_servers import route_server_pairs
from netcouple_importers.internet.selection import Selection
from netcouple_importers.internet.upstream import upstream_ases
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, joined_by_and

MOST_SPELT_OUT = 10  # changes, by which people can tell a misreading


class _Change(NamedTuple):
    """One correction that differs from the file."""

    file: str
    correction: Correction
    before: Link | None

    @property
    def verb(self) -> str:
        return "removed" if not self.correction.link else "relabelled" if self.before else "added"

    def __str__(self) -> str:
        link, line = self.correction.link, self.correction.line
        shown = ", in place of ".join(_in_words(one) for one in (link, self.before) if one)
        return f"{self.file}, line {line}: {self.verb} {shown}"


@dataclass
class Amendments:
    """Amends the links of a `topology` in place, and then tells its networks what was done."""

    topology: AsTopology
    _sources: list[Source] = field(default_factory=list)
    _origins: list[str] = field(default_factory=list)
    _changes: list[_Change] = field(default_factory=list)
    _corrected: set[Ends] = field(default_factory=set)
    _peerings: list[Ends] = field(default_factory=list)  # that route servers add

    def correct(self, source: Source) -> None:
        """Add, relabel and remove the links that `source` names."""
        links = {ends_of(*link[:2]): link for link in self.topology.links}
        known = {number for ends in links for number in ends}
        for correction in read_corrections(source):
            before = links.get(correction.ends)
            self._check(source, correction, before, known)
            self._corrected.add(correction.ends)
            if before and correction.link == _as_corrections_give(before):
                source.note(f"{self.topology.source.name} says so already", correction.line)
                continue
            self._changes.append(_Change(source.name, correction, before))
            if correction.link:
                links[correction.ends] = correction.link
            else:
                del links[correction.ends]
        if not links:
            raise source.error("removes every link")
        self.topology.links = list(links.values())
        self._note_cycles(source)
        self._sources.append(source)
        self._origins.append(f"corrected by {source.name}")

    def add_route_servers(self, source: Source, selection: Selection) -> None:
        """Add the peerings in PeeringDB's `source` among the ASes that `selection` needs. A pair
        that has a link, or a correction, stays as it is."""
        links = self.topology.links
        pairs = route_server_pairs(source, self._selected_ases(selection))
        self._peerings = sorted(pairs - {ends_of(*link[:2]) for link in links} - self._corrected)
        links += [(*ends, "peer") for ends in self._peerings]
        self._sources.append(source)
        self._origins.append(f"route servers from {source.name}")

    def record_in(self, imported: Imported) -> None:
        """Put the changes in the `source`, `notes` and `corrections` of each imported network."""
        if not self._sources:
            return
        added = {change.correction.ends for change in self._changes if not change.before}
        added.update(self._peerings)
        between = _between_countries(imported, added)
        for name, graph in imported.networks.items():
            origin = "".join(f", {one}" for one in self._origins) + _company(name, imported)
            notes = self._notes_on(graph, imported)
            record = {
                "files": {source.name: source.sha256 for source in self._sources},
                "added_links": [
                    [own, other]
                    for ends in between
                    for own, other in (ends, ends[::-1])
                    if own in graph and "upstream_of" not in graph.graph
                ],
            }
            part = {"networks": sorted(imported.networks), "origin": origin, "notes": notes}
            graph.graph["source"] += origin
            graph.graph["notes"] = [*graph.graph["notes"], *notes]
            graph.graph["corrections"] = record | {"imports": [record | part]}
        imported.notes += [note for source in self._sources for note in source.notes]
        imported.notes += self._summary(imported, between)

    def _check(
        self, source: Source, correction: Correction, before: Link | None, known: set[str]
    ) -> None:
        name, line = self.topology.source.name, correction.line
        for number in correction.ends:
            if number in known:
                continue
            if number not in self.topology.registry.countries:
                cause = f"AS{number} is not in {name}; if it is new, list it in --countries"
                raise source.error(cause, line)
            source.note(f"AS{number} is new: {name} has no link of it", line)
        if not before and not correction.link:
            one, other = correction.ends
            raise source.error(f"{name} has no link of AS{one} and AS{other} to remove", line)

    def _note_cycles(self, source: Source) -> None:
        """Each cycle of providers that the changes close, once, at its last line."""
        corrections = (change.correction for change in reversed(self._changes))
        sold = [(one.link, one.line) for one in corrections if one.link and "transit" in one.link]
        if not sold:
            return
        customers = nx.DiGraph(link[:2] for link in self.topology.links if link[2] == "transit")
        seen = set()
        for (provider, customer, _), line in sold:
            try:
                down = nx.shortest_path(customers, customer, provider)
            except nx.NetworkXNoPath:
                continue
            if frozenset(down) not in seen:
                seen.add(frozenset(down))
                cycle = ", ".join(f"AS{number}" for number in (provider, *down))
                cause = f"closes a cycle in which each AS is a provider of the next: {cycle}"
                source.note(f"{cause}. One of these labels is probably wrong", line)

    def _selected_ases(self, selection: Selection) -> set[str]:
        links, home = self.topology.links, self.topology.registry.countries.get
        linked = {number for link in links for number in link[:2]}
        if not selection.codes:
            return linked
        countries = [{one for one in linked if home(one) == code} for code in selection.codes]
        upstream = upstream_ases(links, countries) if selection.upstream else set()
        return upstream.union(*countries)

    def _notes_on(self, graph: nx.Graph, imported: Imported) -> list[str]:
        """A change that leaves an AS out of the import is noted in its country, or everywhere."""
        home, country = self.topology.registry.countries.get, graph.graph.get("country", "")
        notes = [
            str(change)
            for change in self._changes
            if any(end in graph or home(end) == country for end in change.correction.ends)
            or len(imported.networks) == 1
        ]
        kept = _ases_of(imported)
        peerings = sum(
            (one in graph and other in kept) or (other in graph and one in kept)
            for one, other in self._peerings
        )
        if peerings:
            added = counted(peerings, "peering")
            notes.append(f"{self._sources[-1].name}: route servers add {added} of its ASes")
        return notes

    def _summary(self, imported: Imported, between: list[Ends]) -> list[str]:
        kept, lines = _ases_of(imported), list[str]()
        if len(self._changes) <= MOST_SPELT_OUT:
            lines += map(str, self._changes)
        else:
            verbs = Counter(change.verb for change in self._changes)
            done = joined_by_and([f"{verb} {counted(n, 'link')}" for verb, n in verbs.items()])
            lines.append(f"{self._changes[0].file}: {done}")
        lines += [
            f"{change.file}, line {change.correction.line}: this link lies outside the import"
            for change in self._changes
            if change.correction.link and not kept.issuperset(change.correction.ends)
        ]
        if self._origins[-1].startswith("route servers"):
            added = counted(sum(map(kept.issuperset, self._peerings)), "peering")
            across = len(set(between).intersection(self._peerings))
            of_them = f", {across:,} of them between the countries" if across else ""
            lines.append(f"{self._sources[-1].name}: route servers add {added}{of_them}")
        return lines


def _company(name: str, imported: Imported) -> str:
    """A stored country may be imported again with other partners, and other corrections."""
    countries = [one for one, graph in imported.networks.items() if "country" in graph.graph]
    if name not in countries:
        return ""
    others = sorted(set(countries) - {name})
    return f" (as imported with {joined_by_and(others)})" if others else " (as imported alone)"


def _ases_of(imported: Imported) -> set[str]:
    return set().union(*imported.networks.values())


def _between_countries(imported: Imported, added: set[Ends]) -> list[Ends]:
    upstream = imported.upstream.graph["name"] if imported.upstream is not None else None
    observed = {
        ends_of(one, other)
        for network, one, other_network, other, _ in imported.observed
        if upstream not in (network, other_network)
    }
    return sorted(observed & added)


def _as_corrections_give(link: Link) -> Link:
    return link if link[2] == "transit" else (*ends_of(*link[:2]), link[2])


def _in_words(link: Link) -> str:
    first, second, relationship = link
    role = "provider" if relationship == "transit" else relationship
    return f"AS{first} as a {role} of AS{second}"
