"""Making sure that `restore` will take a dump, whatever Cypher has done to the database."""

import json

from netcouple.errors import InputError
from netcouple.runs import Run
from netcouple.store import dump_networks, model
from netcouple.store.records import run_checks
from netcouple.store.records.changes import Contents
from netcouple.store.records.damage import damaged, naming_damage
from netcouple.store.records.network_record import NetworkRecord


def check(contents: Contents) -> None:
    """Raise an error that names the first network or run in `contents` that is damaged."""
    networks = {network.name: network for network in contents.networks}
    for network in contents.networks:
        _check_network(network, networks)
    for run in contents.runs:
        _check_run(run, networks)


def _check_network(network: NetworkRecord, networks: dict[str, NetworkRecord]) -> None:
    if gone := [country for country in network.upstream_of if country not in networks]:
        raise damaged("network", network.name, f"its country {gone[0]} is gone")
    # Plain links that are as they were imported need no trial, and may be the whole Internet's.
    if network.imported_as or network.circuits or network.demands:
        try:
            dump_networks.from_document(
                json.loads(model.to_json(dump_networks.to_document(network)))
            )
        except (TypeError, ValueError) as error:
            raise damaged("network", network.name, error) from None


def _check_run(run: Run, networks: dict[str, NetworkRecord]) -> None:
    with naming_damage("run", run.id):
        if gone := {*run.networks.values(), *(run.borrowed or ())} - networks.keys():
            raise damaged("run", run.id, f"its network {min(gone)} is gone")
        try:
            run_checks.check_problem(run)
            run_checks.check_nodes(
                run, lambda name: networks[name].nodes, lambda name: networks[name].all_ases
            )
        except InputError as error:
            raise damaged("run", run.id, str(error).replace(f"run {run.id}", "it")) from None
