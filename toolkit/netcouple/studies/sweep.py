"""Runs the trials that a study still lacks, here or on a cluster."""

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

import networkx as nx

from netcouple import checks
from netcouple.errors import InputError, UsageError, warn
from netcouple.limits import cores
from netcouple.model.options import UNIFORM, Model
from netcouple.model.pair import system_under
from netcouple.model.system import System
from netcouple.studies.cluster import connect, run_on_cluster
from netcouple.studies.estimate import expected_seconds
from netcouple.studies.finished import check_finished
from netcouple.studies.local import run_locally
from netcouple.studies.results import StudyResult
from netcouple.studies.study import Study
from netcouple.studies.trial import PackedPair, Record, Source, pack, trials_of
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import joined_by_and

SAVE_SECONDS = 1.0  # between saves, at least
SAVE_SHARE = 0.1  # of the time that may go on saving


class StudyProgress(NamedTuple):
    """So many trials are `finished` of the `total`, those of an earlier start included, on so many
    `workers`. `work_done` of this start's `work` is in expected seconds on one core."""

    finished: int
    total: int
    workers: int
    work_done: float
    work: float

    @property
    def expected_seconds(self) -> float:
        """For what is left, if each worker is as fast as a core here."""
        sharing = max(1, min(self.workers, self.total - self.finished))
        return (self.work - self.work_done) / sharing


Progress = StudyProgress  # its name in the first release
Networks = Mapping[Any, nx.Graph | System]


def run_study(
    study: Study,
    networks: Networks | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    finished: Iterable[Record] = (),
    save: Callable[[list[Record]], None] | None = None,
    progress: Callable[[StudyProgress], None] | None = None,
) -> StudyResult:
    """Run `study`. The results do not depend on where it runs, or in what order.

    networks:  the graphs that `study.pairs` names. For an upstream or for traffic from a file,
               give instead a `Pair` with the study's routing, under the key (A, B).
               The study's capacity and tie seed count, and not the pair's.
    workers:   processes on this machine; by default one for each core.
    scheduler: the address of a Dask scheduler, or its scheduler file, to run on instead.
    save:      called with the records of trials as they finish.
    finished:  records that an earlier start of this study saved. Those trials are not run again.
               A record that was made with other settings or networks is refused.
    progress:  called before the first trial, and then as trials finish.
    """
    with Sweep(study, networks or {}, finished, workers, scheduler) as sweep:
        return sweep.run(save, progress)


class Sweep(ExitStack):
    """A study that is checked, timed and ready to run."""

    def __init__(
        self,
        study: Study,
        networks: Networks,
        finished: Iterable[Record],
        workers: int | None,
        scheduler: str | None,
        vouched_for: bool = False,
        note: Callable[[str], None] = warn,
    ) -> None:
        """`vouched_for` says that the `finished` records are known to be this study's."""
        super().__init__()
        if workers is not None and scheduler is not None:
            raise UsageError("give workers or a scheduler, not both")
        workers = cores() if workers is None else checks.whole(1)("workers", workers)
        self._study, self._trials = study, list(trials_of(study))
        given = {record["key"]: record for record in finished}
        self._records = {one.key: given[one.key] for one in self._trials if one.key in given}
        self._pending = [trial for trial in self._trials if trial.key not in given]
        needed = self._pending if vouched_for else self._trials
        self._networks = _pack_all(study, {trial.source for trial in needed}, networks)
        _note_unused(study, networks, note)
        for trial in () if vouched_for else self._trials:
            if trial.key in given:
                check_finished(trial, given[trial.key], self._networks.get(trial.source))
        self._expected = expected_seconds(self._pending, self._networks)
        self._work, self._work_done = sum(self._expected.values()), 0.0
        self._workers, self._client = min(workers, len(self._pending)), None
        if scheduler is not None and self._pending:
            self._client = self.enter_context(connect(scheduler))
            self._workers = sum(self._client.nthreads().values())

    @property
    def progress(self) -> StudyProgress:
        counts = len(self._records), len(self._trials), self._workers
        return StudyProgress(*counts, self._work_done, self._work)

    def run(
        self,
        save: Callable[[list[Record]], None] | None,
        progress: Callable[[StudyProgress], None] | None,
    ) -> StudyResult:
        if progress:
            progress(self.progress)
        if self._client:
            batches = run_on_cluster(self._pending, self._networks, self._client)
        else:
            batches = run_locally(self._pending, self._networks, self._workers)
        with closing(_Saver(save)) as saver, closing(batches):
            for records in batches:
                saver.add(records)
                for record in records:
                    self._records[record["key"]] = record
                    self._work_done += self._expected[record["key"]]
                if progress and records:
                    progress(self.progress)
        return StudyResult(self._study, [self._records[trial.key] for trial in self._trials])


class _Saver:
    """Saves quick trials in batches, as a save can cost more than a trial."""

    def __init__(self, save: Callable[[list[Record]], None] | None) -> None:
        self._save, self._due = save, 0.0
        self._unsaved: list[Record] = []

    def add(self, records: list[Record]) -> None:
        self._unsaved += records
        if self._unsaved and (began := time.monotonic()) >= self._due:
            self.close()
            self._due = began + max(SAVE_SECONDS, (time.monotonic() - began) / SAVE_SHARE)

    def close(self) -> None:
        records, self._unsaved = self._unsaved, []
        if self._save and records:
            self._save(records)


def _pack_all(study: Study, sources: set[Source], networks: Networks) -> dict[Source, PackedPair]:
    return {names: pack(_pair(study, names, networks)) for names in study.pairs if names in sources}


def _pair(study: Study, names: tuple[str, ...], networks: Networks) -> System:
    if isinstance(pair := networks.get(names), System):
        _check_model(study, pair, f"the pair {','.join(names)}")
        return pair
    graphs = []
    for name in names:
        if not isinstance(graph := networks.get(name), nx.Graph):
            hint = "" if name in networks else nearest(name, list(networks))
            raise InputError(f"no network {name!r} was given as a networkx graph{hint}")
        graphs.append(graph.copy())
        graphs[-1].graph["name"] = name
    return system_under(study.model, graphs)


def _check_model(study: Study, pair: System, title: str) -> None:
    """Trials take only the networks and the traffic of `pair`, and none of its other options."""
    is_same_traffic = (pair.model.traffic == UNIFORM) == (study.traffic == UNIFORM)
    if pair.routing != study.routing or not is_same_traffic:
        raise UsageError(f"{title} has another routing or traffic than the study")
    if not pair.topology.is_plain:
        raise UsageError(
            f"{title} has links with lengths or capacities, "
            "and a study counts hops and nodes' loads only"
        )
    if pair.model.bundle:
        raise UsageError(f"{title} bundles its circuits, and a study cannot")


def _unused_options(study: Study, pair: System) -> list[str]:
    """Those that `pair` was given, and that its trials will have another value of."""
    names = ["capacity", "tie_seed"]
    if study.total_traffic is not None or not pair.traffic.is_matrix:  # a matrix travels scaled
        names.append("total_traffic")
    return [
        name
        for name in names
        if getattr(pair.model, name) not in (getattr(Model(), name), getattr(study, name))
    ]


def _note_unused(study: Study, networks: Networks, note: Callable[[str], None]) -> None:
    """Programs for the first release pass pairs with such options, so those are not refused."""
    for names in study.pairs:
        pair = networks.get(names)
        if isinstance(pair, System) and (unused := _unused_options(study, pair)):
            note(
                f"The study does not use the {joined_by_and(unused)} of the pair "
                f"{','.join(names)}. Its trials take the study's own settings, so set "
                f"{'them' if unused[1:] else 'it'} there."
            )
