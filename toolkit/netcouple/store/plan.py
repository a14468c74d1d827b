"""Works out one write from what is stored, while no other writer can change that.

Whatever is stored already is left out of the plan, so a write that is tried again adds nothing.
"""

import json
from collections.abc import Collection

from netcouple.errors import InputError
from netcouple.runs import Run
from netcouple.store import model, networks, runs, studies
from netcouple.store.changes import Changes, Contents
from netcouple.store.engine import Edit, Record, Removal, Writer
from netcouple.store.errors import ConflictError, listed, not_found


class Plan:
    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._edit = Edit()
        self._changes = Changes()
        self._networks = networks.headers(writer)
        self._run_index = writer.fetch("run_index")
        self._runs = {row["id"]: row for row in self._run_index}
        self._ids: dict[str, Collection[str]] = {}

    def carry_out(self) -> Changes:
        edit, changes = self._edit, self._changes
        if changes.deleted_runs:
            edit.statements.append(("delete_coupling", {"runs": changes.deleted_runs}))
        for removal in (
            Removal("Run", "id", changes.deleted_runs),
            Removal("Network", "name", changes.deleted_networks),
            Removal("Node", "network", changes.deleted_networks),
            Removal("Study", "name", changes.deleted_studies),
            Removal("Trial", "study", changes.deleted_studies),
        ):
            if removal.values:
                edit.removals.append(removal)
        if edit:
            self._writer.apply(edit)
        if changes.runs or changes.deleted_runs:
            runs.refresh_loads(self._writer, self._run_index, changes.runs)
        return changes

    def add(self, contents: Contents, replace: bool = False) -> None:
        self._add_networks(contents.networks, replace)
        self._add_observed(contents.observed, replace)
        for run in contents.runs:
            self._add_run(run)
        for study in contents.studies:
            self._add_study(study, replace)

    def delete_network(self, name: str) -> None:
        self._require_network(name)
        for run_id in self._runs_of([name]):
            self.delete_run(run_id)
        for row in self._writer.fetch("observed_counts"):
            ends = row["source_network"], row["target_network"]
            if name in ends and not set(ends) & set(self._changes.deleted_networks):
                self._delete_observed(*ends)
                self._changes.deleted_observed_links += row["links"]
        del self._networks[name]
        self._changes.deleted_networks.append(name)

    def delete_run(self, run_id: str) -> None:
        if self._runs.pop(run_id, None):
            self._changes.deleted_runs.append(run_id)

    def delete_study(self, name: str) -> None:
        self._changes.deleted_trials += studies.header(self._writer, name)["trials"]
        self._changes.deleted_studies.append(name)

    def set_study(self, study: studies.Study) -> None:
        stored = studies.headers(self._writer).get(study.name)
        spec = model.to_json(study.spec)
        if not stored:
            self._add_study(study, replace=False)
        elif stored["spec"] != json.loads(spec):
            self._edit.statements.append(("set_spec", {"study": study.name, "spec": spec}))

    def add_trials(self, study: str, trials: list[Record]) -> None:
        stored: set[str] = set()
        if study not in self._changes.studies:
            stored = studies.trial_keys(self._writer, studies.header(self._writer, study)["name"])
        self._changes.trials += studies.add_trials(self._edit, study, trials, stored)

    def _require_network(self, name: str) -> None:
        if name not in self._networks:
            raise not_found("network", name, self._networks, self._writer.location)

    def _runs_of(self, names: list[str]) -> list[str]:
        return [key for key, run in self._runs.items() if run["a"] in names or run["b"] in names]

    def _ids_of(self, name: str) -> Collection[str]:
        if name not in self._ids:
            self._require_network(name)
            self._ids[name] = {node for node, _, _ in networks.read_nodes(self._writer, name)}
        return self._ids[name]

    def _differs(self, network: networks.Network, replace: bool) -> bool:
        stored = self._networks.get(network.name)
        if stored is None or stored["fingerprint"] == network.fingerprint:
            return False
        # That fingerprint is the import's. Before refusing, allow for edits by Cypher since.
        return replace or networks.read(self._writer, stored).fingerprint != network.fingerprint

    def _add_networks(self, given: list[networks.Network], replace: bool) -> None:
        differing = [network.name for network in given if self._differs(network, replace)]
        if differing and not replace:
            lost = self._runs_of(differing)
            raise ConflictError(
                f"different data is already stored as {' and '.join(map(repr, differing))}: "
                "choose another name or database, or give --replace"
                + (f", which deletes {listed(lost, 'run')}" if lost else "")
            )
        for name in differing:
            self.delete_network(name)
        for network in given:
            self._ids[network.name] = network.nodes
            if network.name in self._networks:
                self._changes.unchanged.append(network.name)
            else:
                networks.add(self._edit, network)
                self._networks[network.name] = {"fingerprint": network.fingerprint}
                self._changes.networks.append(network.name)

    def _add_observed(self, links: list[networks.Observed], replace: bool) -> None:
        given = networks.observed_by_pair(links)
        staying = {name for pair in given for name in pair} - set(self._changes.networks)
        stored = networks.observed_by_pair(networks.read_observed(self._writer, staying))
        for pair, wanted in given.items():
            if stored.get(pair) == wanted:
                continue
            for link in wanted:
                for name, node in (link[0:2], link[2:4]):
                    if node not in self._ids_of(name):
                        raise InputError(f"an observed link names {node!r}, which {name} lacks")
            if pair in stored:
                if not replace:
                    raise ConflictError(
                        f"different observed links are already stored between {pair[0]!r} and "
                        f"{pair[1]!r}: choose other names, or give --replace, which keeps the runs"
                    )
                self._delete_observed(*pair)
                self._delete_observed(*reversed(pair))
                self._changes.deleted_observed_links += len(stored[pair])
            networks.add_observed(self._edit, wanted)
            self._changes.observed_links += len(wanted)

    def _delete_observed(self, source: str, target: str) -> None:
        self._edit.statements.append(("delete_observed", {"source": source, "target": target}))

    def _add_run(self, run: Run) -> None:
        identity = {name: getattr(run, name) for name in ("id", "created", "a", "b", "c_max")}
        if run.id in self._runs:
            if self._runs[run.id] != identity:
                raise ConflictError(f"a different run is already stored as {run.id}")
            if run.analyses and run.id not in self._changes.runs:
                self._add_analyses(run)
            return
        for name, fingerprint in run.fingerprints.items():
            if name not in self._networks:
                raise ConflictError(
                    f"run {run.id} needs network {name!r}, which is not in {self._writer.location}"
                )
            if self._networks[name]["fingerprint"] != fingerprint:
                raise ConflictError(f"network {name!r} was replaced after run {run.id} read it")
        runs.check(run, self._ids_of(run.a), self._ids_of(run.b))
        runs.add(self._edit, run)
        self._runs[run.id] = identity
        self._changes.runs.append(run.id)

    def _add_analyses(self, run: Run) -> None:
        stored = runs.read_analyses(self._writer, run.id)
        if run.analyses.keys() - stored.keys():
            merged = model.to_json(run.analyses | stored)
            self._edit.statements.append(("set_analyses", {"run": run.id, "analyses": merged}))

    def _add_study(self, study: studies.Study, replace: bool) -> None:
        stored = studies.headers(self._writer).get(study.name)
        if stored and stored["spec"] != json.loads(model.to_json(study.spec)):
            if not replace:
                raise ConflictError(
                    f"a different study is already stored as {study.name!r}: choose another "
                    "database, or give --replace, which deletes its trials"
                )
            self.delete_study(study.name)
            stored = None
        if not stored:
            studies.add(self._edit, study)
            self._changes.studies.append(study.name)
        self.add_trials(study.name, study.trials)
