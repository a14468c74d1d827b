"""What a database holds, and what a write did to it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from netcouple.runs import Run
from netcouple.store.errors import counted_runs
from netcouple.store.records.additions import Additions
from netcouple.store.records.network_record import NetworkRecord, from_graph
from netcouple.store.records.observed import Observed
from netcouple.store.records.studies import StudyRecord
from netcouple_importers.wording import counted


@dataclass
class Contents:
    """Anything from one run to a whole database."""

    networks: list[NetworkRecord] = field(default_factory=list)
    observed: list[Observed] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    studies: list[StudyRecord] = field(default_factory=list)
    additions: Additions = field(default_factory=Additions)

    @classmethod
    def of(cls, graphs: Mapping[str, Any], observed: Iterable[Sequence[Any]] = ()) -> Self:
        """The networks `graphs`, by name, and the `observed` links among them."""
        networks = [from_graph(name, graph) for name, graph in graphs.items()]
        return cls(networks, [tuple(link) for link in observed])


@dataclass
class Changes:
    """What was stored and what went. What was replaced is both stored and deleted.

    Stored: `networks`, `runs` and `studies` by name, and counts of `observed_links` and `trials`.
    Gone: `deleted_networks`, `deleted_runs`, `deleted_studies`, `deleted_observed_links` and
    `deleted_trials`. Networks that were there already are `unchanged`, or `extended` in place, and
    `remarks` say how. `detached` counts deleted nodes that stay on Neo4j, as they carry other
    people's data. `additions` counts the nodes and relationships whose users' data was stored.
    """

    networks: list[str] = field(default_factory=list)
    observed_links: int = 0
    runs: list[str] = field(default_factory=list)
    studies: list[str] = field(default_factory=list)
    trials: int = 0
    unchanged: list[str] = field(default_factory=list)

    deleted_networks: list[str] = field(default_factory=list)
    deleted_observed_links: int = 0
    deleted_runs: list[str] = field(default_factory=list)
    deleted_studies: list[str] = field(default_factory=list)
    deleted_trials: int = 0
    detached: int = 0

    extended: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    additions: int = 0

    def stored(self) -> str:
        """'2 networks, 13 observed links, 1 run'; empty if nothing was stored."""
        counts = {
            "network": len(self.networks),
            "observed link": self.observed_links,
            "run": len(self.runs),
            "study": len(self.studies),
            "trial": self.trials,
        }
        parts = [counted(count, noun) for noun, count in counts.items() if count]
        if self.additions:
            parts.append(f"{counted(self.additions, 'addition')} of your own")
        if self.extended:
            parts.append(f"additions to {counted(len(self.extended), 'network')}")
        return ", ".join(parts)

    def notes(self) -> list[str]:
        """Lines on what was there already and what went."""
        lines = [f"Network {name} is already stored with the same data." for name in self.unchanged]
        lines += self.remarks
        for kind, deleted, stored in (
            ("network", self.deleted_networks, self.networks),
            ("study", self.deleted_studies, self.studies),
        ):
            lines += [
                f"{'Replaced' if name in stored else 'Deleted'} {kind} {name}." for name in deleted
            ]
        if self.deleted_runs:
            lines.append(f"Deleted {counted_runs(self.deleted_runs)}.")
        if self.deleted_observed_links:
            stored_now = f", and stored {self.observed_links:,}" if self.observed_links else ""
            gone = counted(self.deleted_observed_links, "observed link")
            lines.append(f"Deleted {gone}{stored_now}.")
        if self.deleted_trials:
            lines.append(f"Deleted {counted(self.deleted_trials, 'trial')}.")
        if self.detached:
            lines.append(
                f"Kept {counted(self.detached, 'node')} with data that is not netcouple's, "
                "under the label Detached."
            )
        return lines
