"""Dumps, restores, and the rescue of runs that could not be stored."""

from __future__ import annotations

import shlex
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace as with_fields
from pathlib import Path
from typing import TYPE_CHECKING

from netcouple.errors import InputError, NetcoupleError
from netcouple.runs import Run
from netcouple.store import dump_checks, dump_file
from netcouple.store.additions import finding, restoring
from netcouple.store.engine import Reader, Writer
from netcouple.store.errors import StoreError
from netcouple.store.location import locate
from netcouple.store.merging import merge
from netcouple.store.plan import Plan
from netcouple.store.records import networks, observed, runs, studies, upstream
from netcouple.store.records.changes import Changes, Contents
from netcouple.store.records.damage import whole
from netcouple.store.store import open_engine, open_store

if TYPE_CHECKING:
    import networkx as nx


def dump(db: str | Path | None, path: str | Path, *, everything: bool = False) -> Changes:
    """Write `db`, with its users' additions, to the file `path`, gzipped if it ends in .gz.

    On Neo4j, other applications' data is left out unless `everything`, and the remarks say so.
    """
    path, place = Path(path), locate(db)
    if isinstance(place, Path) and not place.exists():
        raise StoreError(f"nothing to dump: there is no database {place}")
    if path.is_file():
        with path.open("rb") as file:
            if file.read(4) == b"LBUG":
                raise InputError(f"{path} is a database, and the dump would overwrite it")
    with closing(open_engine(db)) as engine:
        contents, remarks = engine.read(lambda reader: _read_all(reader, everything))
    dump_file.write(path, contents)
    return Changes(
        networks=[network.name for network in contents.networks],
        observed_links=len(contents.observed),
        runs=[run.id for run in contents.runs],
        studies=[study.name for study in contents.studies],
        trials=sum(len(study.trials) for study in contents.studies),
        additions=len(contents.additions),
        remarks=remarks,
    )


def _read_all(reader: Reader, everything: bool) -> tuple[Contents, list[str]]:
    # Runs are listed first: one that is stored meanwhile must not come without its networks.
    index = reader.fetch("run_index")
    headers = networks.headers(reader)
    # Upstream networks come in the order of their import, which a restore then repeats.
    in_order = sorted(headers.values(), key=lambda head: head["precedence"] or 0)
    contents = Contents(
        networks=[networks.read(reader, head) for head in in_order],
        observed=observed.read(reader, headers),
        runs=[runs.read(reader, row["id"]) for row in index],
        studies=[
            studies.StudyRecord(
                name,
                whole(head, "study", name)["spec"],
                head["created"],
                studies.read_trials(reader, name),
            )
            for name, head in studies.headers(reader).items()
        ],
    )
    remarks = finding.find(reader, contents, everything)
    for network in contents.networks:
        if network.fingerprint != (imported := headers[network.name]["fingerprint"]):
            network.imported_as = imported
    dump_checks.check(contents)
    return contents, remarks


def restore(db: str | Path | None, path: str | Path, *, replace: bool = False) -> Changes:
    """Add the dump or rescue file at `path` to `db`, all or nothing. What `db` has stays.

    `path` may be an http(s) URL. A different network or study under a used name needs `replace`.
    """
    contents = dump_file.read(path)

    def work(writer: Writer) -> Changes:
        plan = Plan(writer)
        merge(plan, contents, replace)
        changes = plan.carry_out()
        if contents.additions:
            restoring.restore(writer, contents.additions, replace, changes)
        return changes

    with closing(open_engine(db)) as engine:
        changes, detached = engine.write(work)
    return with_fields(changes, detached=detached)


def save_or_rescue(
    db: str | Path | None, runs: Iterable[Run], networks: Iterable[nx.Graph] = ()
) -> None:
    """Store `runs` in `db`, or else write them to a rescue file and raise an error that names it.

    `networks` are the runs' graphs, as `Store.network` and `Store.upstream` gave them. With them,
    the runs are refused if that data has been replaced since, and the rescue file restores into
    any database.
    """
    runs = list(runs)
    graphs = {graph.graph["name"]: graph for graph in networks}
    read_as = {name: graph.graph["fingerprint"] for name, graph in graphs.items()}
    try:
        with open_store(db) as store:
            marked = [with_fields(run, fingerprints=run.fingerprints | read_as) for run in runs]
            store.save_runs(marked, used=graphs)
    except (Exception, KeyboardInterrupt) as error:
        if not runs:
            raise
        cause = str(error) if isinstance(error, NetcoupleError) else f"saving failed ({error!r})"
        contents = _contents_of(graphs)
        # Networks in the file speak for themselves.
        contents.runs = [with_fields(run, fingerprints={}) for run in runs] if graphs else runs
        for folder in _rescue_folders():
            path = folder / f"netcouple-rescue-{runs[0].id}.json"
            try:
                dump_file.write(path, contents)
            except StoreError:
                continue
            raise StoreError(
                f"{cause}; the result is in a rescue file, to be stored with: "
                f"netcouple restore {shlex.quote(str(path))}"
            ) from error
        raise StoreError(f"{cause}; no rescue file could be written either") from error


def _contents_of(graphs: dict[str, nx.Graph]) -> Contents:
    contents = Contents()
    for name, graph in graphs.items():
        part = graph.graph.get(upstream.STORED_AS) or Contents.of({name: graph})
        contents.networks += part.networks
        contents.observed += part.observed
    return contents


def _rescue_folders() -> Iterator[Path]:
    """The disk that failed the database may fail the first of these too."""
    for find in (Path.cwd, Path.home, lambda: Path(tempfile.gettempdir())):
        try:
            yield find()
        except (OSError, RuntimeError):
            continue
