"""One write, worked out from what is stored while no other writer can change that."""

from collections.abc import Collection
from copy import deepcopy

from netcouple.store import model
from netcouple.store.edits import Edit, Record, Removal, Update
from netcouple.store.engine import Writer
from netcouple.store.errors import not_found
from netcouple.store.records import networks, run_index, runs, studies
from netcouple.store.records.changes import Changes
from netcouple.store.records.former_attributes import Geometry
from netcouple.store.records.network_record import NetworkRecord


class Plan:
    """Gathers an edit for `writer`. `headers` and `runs` are the database as it will be."""

    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.edit = Edit()
        self.changes = Changes()
        self.headers = networks.headers(writer)
        self.headers_before = deepcopy(self.headers)
        self._index_before = writer.fetch("run_index")
        self.runs = {row["id"]: row for row in self._index_before}
        self.records: dict[str, NetworkRecord] = {}  # the networks that are in memory, whole
        self.geometries: dict[str, Geometry] = {}  # of stored networks that were given again
        self._ids: dict[str, Collection[str]] = {}
        self._details: dict[str, Record] = {}

    def carry_out(self) -> Changes:
        """Make the edit, if there is anything to do."""
        edit, changes = self.edit, self.changes
        self._write_headers()
        if staying := [run_id for run_id in self._details if run_id not in changes.deleted_runs]:
            texts = [model.to_json(self._details[run_id]) for run_id in staying]
            edit.updates.append(Update("Run", "details", staying, texts))
        if changes.deleted_runs:
            for statement in ("delete_coupling", "delete_circuit_loads"):
                edit.statements.append((statement, {"runs": changes.deleted_runs}))
        for removal in (
            Removal("Run", "id", changes.deleted_runs),
            Removal("Failure", "run", changes.deleted_runs),
            Removal("Network", "name", changes.deleted_networks),
            Removal("Node", "network", changes.deleted_networks),
            Removal("Study", "name", changes.deleted_studies),
            Removal("Trial", "study", changes.deleted_studies),
        ):
            if removal.values:
                edit.removals.append(removal)
        if edit:
            self.writer.apply(edit)
        if changes.runs or changes.deleted_runs:
            run_index.refresh_loads(self.writer, self._index_before, changes.runs)
        return changes

    def _write_headers(self) -> None:
        for name, head in self.headers.items():
            row = networks.header_row(head)
            if name in self.changes.networks:
                self.edit.add("Network", [row])
                continue
            before = networks.header_row(self.headers_before[name])
            for column, value in row.items():
                if value != before[column]:
                    self.edit.updates.append(Update("Network", column, [name], [value]))

    def header(self, name: str) -> Record:
        """The header of the network `name`. A change to it is stored."""
        if name not in self.headers:
            raise not_found("network", name, self.headers, self.writer.location)
        return self.headers[name]

    def details(self, run_id: str) -> Record:
        """The fields of the stored run `run_id` that have no column. A change to them is stored."""
        if run_id not in self._details:
            self._details[run_id] = runs.read_row(self.writer, run_id)["details"]
        return self._details[run_id]

    def record(self, name: str) -> NetworkRecord:
        """The whole of the network `name`."""
        if name not in self.records:
            self.records[name] = networks.read(self.writer, self.header(name))
        return self.records[name]

    def ids(self, name: str) -> Collection[str]:
        """The nodes of the network `name`."""
        if name in self.records:
            return self.records[name].nodes
        if name not in self._ids:
            nodes = networks.read_nodes(self.writer, self.header(name)["name"])
            self._ids[name] = {node for node, _, _ in nodes}
        return self._ids[name]

    def runs_of(self, names: Collection[str]) -> list[str]:
        """The runs that use any of the networks `names`."""
        return [
            run_id
            for run_id, row in self.runs.items()
            if any(name in names for name in run_index.networks_of(row).values())
        ]

    def delete_network(self, name: str) -> None:
        """Delete the network `name`, its runs and observed links, and an upstream left idle."""
        head = self.header(name)
        for run_id in self.runs_of([name]):
            self.delete_run(run_id)
        for row in self.writer.fetch("observed_counts"):
            ends = row["source_network"], row["target_network"]
            if name in ends and not set(ends) & set(self.changes.deleted_networks):
                self.delete_observed(*ends)
                self.changes.deleted_observed_links += row["links"]
        # Whatever the nodes then carry beyond the schema is someone else's.
        self.edit.cleared += [(name, stored) for stored in head["attributes"].values()]
        del self.headers[name]
        self.records.pop(name, None)
        self.changes.deleted_networks.append(name)
        for upstream in [one for one in self.headers.values() if name in one["upstream_of"]]:
            upstream["upstream_of"] = [other for other in upstream["upstream_of"] if other != name]
            if len(upstream["upstream_of"]) < 2 and upstream["name"] in self.headers:
                self.delete_network(upstream["name"])

    def delete_observed(self, source: str, target: str) -> None:
        """Delete the observed links that point from the network `source` to `target`."""
        self.edit.statements.append(("delete_observed", {"source": source, "target": target}))

    def delete_run(self, run_id: str) -> None:
        """Delete the run `run_id`, if it is still there."""
        if self.runs.pop(run_id, None):
            self.changes.deleted_runs.append(run_id)

    def delete_study(self, name: str) -> None:
        """Delete the study `name` and its trials."""
        self.changes.deleted_trials += studies.header(self.writer, name)["trials"]
        self.changes.deleted_studies.append(name)
