"""What the page is about: a run, its networks, and the coupling that it is set against."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import LOAD
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedSystem
from netcouple.model.system import System
from netcouple.report.fullness import Fullness
from netcouple.report.link_table import LinkTable, link_table
from netcouple.report.naming import baseline_titles, ends_need_networks
from netcouple.runs import Run
from netcouple.runs.findings import limit_at_home
from netcouple_importers.wording import name_to_show


@dataclass(frozen=True)
class Subject:
    """A run and its system. Arrays are in the order of `system.labels`, with upstream ASes last."""

    run: Run
    system: System
    baselines: dict[str, dict[str, Any]]  # as `Run.baselines`, with only those worth a mention
    before: str  # 'kept', 'observed' or 'random'
    before_figures: Figures
    caveats: tuple[str, ...] = ()  # what the command that made the run would say of it

    @property
    def alone(self) -> bool:
        """Whether it is of one network."""
        return len(self.system.networks) == 1

    @property
    def compared(self) -> bool:
        """Whether it has a "before". A system that was scored with no link added has none."""
        return bool(self.baselines)

    @property
    def titles(self) -> dict[str, str]:
        """The heading of each baseline."""
        return baseline_titles(self.run.names)

    @property
    def before_title(self) -> str:
        """That of the coupling before."""
        return self.titles[self.before]

    @property
    def before_loads(self) -> np.ndarray:
        """The load on each node before."""
        return self.before_figures.load_array

    @cached_property
    def figures(self) -> Figures:
        """The run's, routed again. Its worst case is in the run, and may take long to find anew."""
        return self.system.evaluate(self.run.links)

    @cached_property
    def numbered_links(self) -> np.ndarray:
        """The run's, in order."""
        return self.system.number_coupling(self.run.links)

    @property
    def is_kept(self) -> np.ndarray:
        """A mask of the run's links. The kept come first, and a new one may lie beside one."""
        return np.arange(len(self.run.links)) < len(self.run.kept)

    @cached_property
    def link_table(self) -> LinkTable:
        """All links, with their loads in the run and before it."""
        return link_table([self.figures.circuits, self.before_figures.circuits])

    @cached_property
    def fullness(self) -> Fullness:
        """How its links' load over capacity is shown. Before and after share the scale."""
        return Fullness.among(self.link_table.utilisation[0], self.has_unit)

    @property
    def has_unit(self) -> bool:
        """Whether the traffic can be said to fit, or to fill a share of a link."""
        return self.system.traffic.has_unit

    @property
    def by_links(self) -> bool:
        """Whether links have capacities. Headroom then takes the critical rate's place."""
        return self.run.has_link_capacities

    @property
    def nodes_congest(self) -> bool:
        """Whether any node's capacity counts."""
        return bool(congesting_nodes(self.system).any())

    @property
    def minimised(self) -> Measure:
        """What shows how well the run met its objective."""
        return self.run.measure()

    @property
    def capacity(self) -> Measure:
        """What shows how much traffic it can carry."""
        return self.run.measure(LOAD)

    @property
    def assured_capacity(self) -> Measure:
        """The same in the worst of its failures, if it was to survive any."""
        return self.capacity.at_worst if self.run.survive else self.capacity

    @cached_property
    def limit_at_home(self) -> str | None:
        """The finding that a link inside a network leaves a coupling nothing to gain."""
        return limit_at_home(self.run, self.name_of)

    @property
    def limit(self) -> list[int]:
        """The number of the node that congests first, or those of the two ends of the link."""
        return [self.numbers[label] for label in self.limit_labels(vars(self.run))]

    def limit_labels(self, figures: Mapping[str, Any]) -> list[str]:
        """`limit_of` the bottlenecks in the `figures` of the run, or of one of its failures."""
        return limit_of(self.system, figures["bottleneck"], figures.get("bottleneck_link"))

    @property
    def baseline(self) -> dict[str, Any]:
        """The figures of the coupling before."""
        return self.rivals.get(self.before, {})

    @cached_property
    def rivals(self) -> dict[str, dict[str, Any]]:
        """`baselines`, with the share that has no route where an older release left it out."""
        rivals = dict(self.baselines)
        if self.before in rivals and self.before != "random":  # which is a mean of several draws
            stranded = {"unreachable": self.before_figures.unreachable}
            rivals[self.before] = stranded | rivals[self.before]
        return rivals

    @cached_property
    def loads(self) -> np.ndarray:
        """The run's load on each node."""
        return np.array([self.run.loads[label] for label in self.system.labels], float)

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each label's place in the arrays."""
        return {label: number for number, label in enumerate(self.system.labels)}

    @cached_property
    def unequal(self) -> bool:
        """Whether the nodes that can congest differ in capacity."""
        return len(np.unique(self.system.capacities[congesting_nodes(self.system)])) > 1

    @property
    def total_traffic(self) -> float:
        """All the traffic, in the units of the loads."""
        return self.system.traffic.total

    @cached_property
    def carriers(self) -> list[int]:
        """The numbers of the upstream ASes that carry traffic, before or after; busiest first."""
        upstream = range(self.system.size, len(self.loads))
        used = (number for number in upstream if self.loads[number] or self.before_loads[number])
        return sorted(used, key=lambda number: (-self.loads[number], -self.before_loads[number]))

    def node(self, label: str) -> dict[str, Any]:
        """All that a table says of the node with this `label`. `name` is empty if it has none."""
        number, (network, node) = self.numbers[label], self.run.network_and_id(label)
        inside = number < self.system.size
        graph = (
            self.system.graphs[self.system.network_of[number]] if inside else self.system.upstream
        )
        assert graph is not None
        return {
            "side": label[0],
            "network": network,
            "with_network": inside and ends_need_networks(self.run.names, self.run.labelled),
            "id": node,
            "name": name_to_show(node, graph.nodes[node].get("name")) or "",
            "degree": int(self.system.degrees[number]) if inside else None,
            "capacity": float(self.system.capacities[number]) if inside else None,
            "load": float(self.loads[number]),
            "before": float(self.before_loads[number]),
        }

    def name_of(self, label: str) -> str:
        """That of the node with this `label`, or else its id."""
        node = self.node(label)
        return node["name"] or node["id"]

    def ends(self, link: Link) -> list[dict[str, Any]]:
        """The `node` at each end of a coupling `link`."""
        return [self.node(label) for label in self.run.ends(link)]

    def as_labels(self, links: Iterable[Link]) -> list[Link]:
        """`links` of its options or its searches, which need not be in the form of its own."""
        return self.system.name_links(self.system.number_links(links), as_labels=True)

    def title(self, labels: list[str]) -> str:
        """The node or the link with these `labels`, in a sentence.

        'Korea Telecom (KR 4766)', 'node 7 of KR', or 'the link from Ulm to Munich in de'.
        """
        first, *rest = map(self.node, labels)
        if not rest:
            pattern = "{name} ({network} {id})" if first["name"] else "node {id} of {network}"
            return pattern.format_map(first)
        start, end = map(self.name_of, labels)
        where = "" if first["side"] == rest[0]["side"] else f" in {first['network']}"
        network = "" if self.alone and not where else f" in {rest[0]['network']}"
        return f"the link from {start}{where} to {end}{network}"


def congesting_nodes(system: RoutedSystem) -> np.ndarray:
    """Whether each network's node can congest. Beside links, only if its capacity was given."""
    return system.capacity_given if system.has_link_capacities else np.ones(system.size, bool)


def limit_in(figures: Figures) -> list[str]:
    """`limit_of` the bottlenecks in `figures`."""
    link = figures.bottleneck_link
    return limit_of(figures.system, figures.bottleneck, link.as_dict() if link else None)


def limit_of(system: RoutedSystem, node: str | None, link: Mapping[str, Any] | None) -> list[str]:
    """The labels of the ends of the bottleneck `link` if there is one. Otherwise the `node`'s, if
    the `system`'s nodes can congest."""
    if link:
        return [link["from"], link["to"]]
    return [node] if node and congesting_nodes(system).any() else []
