"""Sets a stored run against altered data, or another month's. The answers are stored with it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

from netcouple.coupling.objectives.registry import DETOUR
from netcouple.errors import InputError, UsageError, importer_errors
from netcouple.model.nodes import Link
from netcouple.model.system import System
from netcouple.model.upstream import HOW_TO_IMPORT
from netcouple.planning.rescoring import rescore
from netcouple.planning.sensitivity import sensitivity
from netcouple.planning.sequence import ShareDone
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import Run
from netcouple.store import NotFoundError, open_store
from netcouple.workflows.references import is_file, name_of_file
from netcouple.workflows.systems import node_name, system_of_run
from netcouple_importers import read_caida
from netcouple_importers.wording import counted, joined_by_and

Document = dict[str, Any]


class Month(NamedTuple):
    name: str
    graphs: list[nx.Graph]
    upstream: nx.Graph


def find_sensitivity(
    db: str | Path | None, run_id: str, minimize: str | None, busiest: int, watch: ShareDone
) -> tuple[Run, Document]:
    run, system = _run_under_bgp(db, run_id)
    minimize = minimize or run.minimize or DETOUR.name
    found = sensitivity(
        system, run.links, watch, today=_today(run), minimize=minimize, busiest=busiest
    )
    each = (*found.alterations, *found.stranding, *found.cycles)
    names = _names(system, [end for one in each for end in one.link])
    has_new_links = set(_as_labels(system, run.links)) != set(_as_labels(system, _today(run)))
    document = {"run": run.id, "minimize": minimize.lower(), "has_new_links": has_new_links}
    return run, _saved(db, run, "sensitivity", document | found.as_dict() | {"names": names})


def find_rescoring(
    db: str | Path | None, run_id: str, sources: Sequence[str], countries: Sequence[str]
) -> tuple[Run, Document]:
    """`sources` are one file of AS relationships, or the names of stored networks."""
    run, system = _run_under_bgp(db, run_id)
    if countries:
        month = _month_in_file(system, sources, countries)
    else:
        month = _stored_month(db, run, sources)
    minimize = run.minimize or DETOUR.name
    found = rescore(
        system, run.links, month.graphs, month.upstream, today=_today(run), minimize=minimize
    )
    names = _names(system, [end for one in found.links for end in one.link])
    document = {"run": run.id, "on": month.name, **found.as_dict(), "names": names}
    return run, _saved(db, run, "rescore", document | _compared_corrections(db, run, month))


def _compared_corrections(db: str | Path | None, run: Run, month: Month) -> Document:
    """By the upstream networks, each of which has the corrections of one import alone."""
    assert run.upstream is not None
    with open_store(db) as store:
        upstreams = store.network(run.upstream), month.upstream
    own, other = (one.graph.get("corrections", {}).get("files", {}) for one in upstreams)
    differ = set(own.values()) != set(other.values())
    ours, theirs = (
        f"amended by {joined_by_and(list(files))}" if files else "not amended"
        for files in (own, other)
    )
    note = (
        f"The run's networks were {ours}, and the other month's were {theirs}"
        f"{', with other contents' * (ours == theirs)}. So that difference counts here as the "
        "month's change. To compare like with like, import both with the same --corrections and "
        "--route-servers, one with --prefix, and name the other month's networks."
    )
    return {"corrections": {"own": own, "other": other, "differ": differ}, "notes": [note] * differ}


def _run_under_bgp(db: str | Path | None, run_id: str) -> tuple[Run, System]:
    with open_store(db) as store:
        run = store.run(run_id)
        if not ROUTINGS[run.routing].follows_policy:
            raise InputError(
                f"run {run.id} is under {run.routing} routing, which heeds no AS relationships. "
                f"For CAIDA's data, first: netcouple evaluate {' '.join(run.names)} --coupling "
                f"{run.id} --routing bgp"
            )
        return run, system_of_run(store, run)


def _today(run: Run) -> Sequence[Link] | None:
    """What it kept; with `--keep none` it is set against the observed links."""
    return run.kept or None


def _as_labels(system: System, links: Sequence[Link] | None) -> list[Link]:
    numbered = system.number_links(system.observed if links is None else links)
    return system.name_links(numbered, as_labels=True)


def _names(system: System, labels: list[str]) -> dict[str, str]:
    return {label: name for label in dict.fromkeys(labels) if (name := node_name(system, label))}


def _saved(db: str | Path | None, run: Run, kind: str, document: Document) -> Document:
    with open_store(db) as store:
        store.save_analysis(run.id, kind, document)
    return document


def _month_in_file(system: System, sources: Sequence[str], countries: Sequence[str]) -> Month:
    if len(sources) > 1:
        raise UsageError(f"--countries goes with one file of AS relationships, not {len(sources)}")
    codes = [graph.graph.get("country") for graph in system.graphs]
    if not all(codes):
        raise InputError(
            f"the countries of {system.title} are not known: import the other month with "
            "--prefix, and give its networks' names in place of the file"
        )
    with importer_errors():
        read = read_caida(sources[0], countries=countries, country=codes, upstream=True)
    assert read.upstream is not None
    return Month(name_of_file(sources[0]), [read.networks[code] for code in codes], read.upstream)


def _stored_month(db: str | Path | None, run: Run, names: Sequence[str]) -> Month:
    with open_store(db) as store, store.reading():
        try:
            graphs = [store.network(name) for name in names]
        except NotFoundError:
            if not is_file(names[0]):
                raise
            raise UsageError(
                f"{name_of_file(names[0])} needs --countries, a file with the country of each AS"
            ) from None
        if len(set(names)) != len(names) or len(names) != len(run.names):
            raise UsageError(
                f"run {run.id} is of {run.title}: name the other month's "
                f"{counted(len(run.names), 'network')}, or give its file with --countries"
            )
        if (upstream := store.upstream_of(names)) is None:
            raise InputError(f"no upstream of {joined_by_and(names)} is stored: {HOW_TO_IMPORT}")
    return Month(joined_by_and(names), graphs, upstream)
