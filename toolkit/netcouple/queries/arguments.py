"""Checking a saved query's arguments. Cypher answers a wrong one with no rows and no reason."""

from typing import Any

from netcouple.errors import InputError, UsageError
from netcouple.store import Store
from netcouple.store.errors import not_found
from netcouple_importers.wording import joined_by_and


def checked(store: Store, query: str, given: dict[str, Any]) -> dict[str, Any]:
    """The arguments `given` to the saved `query`, as whole names of what `store` holds."""
    values = dict(given)
    for key in ("run", "baseline"):
        if values.get(key):
            values[key] = store.run_id(values[key])
    if values.get("baseline") == "":
        _check_baseline(store, values["run"])
    if "networks" in values:
        _check_networks(store, values["networks"], [values[side] for side in "ab" if values[side]])
    if "study" in values:
        values["study"] = _study(store, values["study"])
    if check := _OF_THE_RUN.get(query):
        check(store, values["run"])
    return values


def _check_baseline(store: Store, run_id: str) -> None:
    systems = {run["id"]: sorted(run["networks"]) for run in store.runs()}
    if list(systems.values()).count(systems[run_id]) < 2:
        raise InputError(
            f"{run_id} is the only run of {joined_by_and(systems[run_id])}, so there is none to "
            "compare it with: evaluate --observed makes one"
        )


def _check_networks(store: Store, networks: list[str], sides: list[str]) -> None:
    if networks and sides:
        raise UsageError("give networks, or a and b, but not both")
    known = [network["name"] for network in store.networks()]
    for name in networks + sides:
        if name not in known:
            raise not_found("network", name, known, store.location)
    store.run_id("last")


def _check_upstream(store: Store, run_id: str) -> None:
    run = next(run for run in store.runs() if run["id"] == run_id)
    if not run["upstream"]:
        raise InputError(
            f"run {run_id} has {run['routing']} routing, which uses no upstream AS: evaluate "
            f"--coupling {run_id} --routing bgp makes a run that does"
        )


def _check_failures(store: Store, run_id: str) -> None:
    if store.run(run_id).failures is None:
        raise InputError(
            f"run {run_id} was not tried against failures: evaluate --coupling {run_id} "
            "--survive links makes a run that is"
        )


def _check_circuit_loads(store: Store, run_id: str) -> None:
    """No rows would read as nothing to upgrade."""
    run = store.run(run_id)
    if run.circuit_loads is None:
        lacks = "its circuits' loads" if run.has_link_capacities else "link capacities"
        flag = "" if run.has_link_capacities else " --link-capacity C"
        raise InputError(
            f"run {run_id} lacks {lacks}: evaluate --coupling {run_id}{flag} makes a run that "
            "has them"
        )


def _study(store: Store, name: str) -> str:
    """'' stands for the latest, and so does 'last' unless a study has that name."""
    names = [study["name"] for study in store.studies()]
    if name in names or name not in ("", "last"):
        return store.study(name)["name"]
    if not names:
        raise InputError(f"no studies in {store.location} yet: netcouple study makes one")
    return ""


# The queries that only some runs can answer
_OF_THE_RUN = {
    "upstream": _check_upstream,
    "worst-failures": _check_failures,
    "upgrades": _check_circuit_loads,
}
