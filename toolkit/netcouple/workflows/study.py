"""Studies that the database keeps, so that they resume."""

import hashlib
import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from netcouple.errors import InputError, UsageError, importer_errors
from netcouple.model.options import OWN
from netcouple.model.portable import fingerprint
from netcouple.model.system import System
from netcouple.options import Reference
from netcouple.store import ConflictError, NotFoundError, Store, check_name, open_store
from netcouple.studies import Study, StudyResult
from netcouple.studies.study import TRIAL_OPTIONS
from netcouple.studies.sweep import StudyProgress, Sweep
from netcouple.studies.trial import Record
from netcouple.version import __version__
from netcouple.workflows.references import Note, ignore, is_file, name_of_file, without_secrets
from netcouple.workflows.systems import stored_system
from netcouple_importers.text.downloads import local_copy

FORMAT = 1  # of the stored spec, and of how keys and seeds derive from it


@dataclass
class StoredStudy:
    """A study with what the database holds for it. Nothing is written before `run`."""

    db: str | None
    name: str
    study: Study
    pairs: dict[tuple[str, ...], System]
    finished: list[Record] = field(default_factory=list)

    @property
    def folder(self) -> Path:
        """Where the files go unless the user says."""
        return Path(re.sub(r"[^\w-]", "_", self.name)[:100] + "-results")

    @property
    def fingerprints(self) -> dict[str, str]:
        """Of each network; and of each pair, if an upstream or its traffic also decides it."""
        found: dict[str, str] = {}
        for names, pair in self.pairs.items():
            found |= {net.name: net.whole.graph["fingerprint"] for net in pair.networks}
            if pair.upstream is not None or not pair.traffic.is_uniform:
                found[",".join(names) + " with its upstream and traffic"] = fingerprint(pair)
        return found

    @property
    def other_versions(self) -> list[str]:
        """Other releases that made some of the stored trials, and may have searched otherwise."""
        return sorted({record["details"]["version"] for record in self.finished} - {__version__})

    def sweep(self, workers: int | None, scheduler: str | None, note: Note = ignore) -> Sweep:
        return Sweep(
            self.study, self.pairs, self.finished, workers, scheduler, vouched_for=True, note=note
        )

    def run(self, sweep: Sweep, progress: Callable[[StudyProgress], None]) -> StudyResult:
        if len(self.finished) < self.study.size:
            spec = self.study.as_dict() | {"format": FORMAT, "fingerprints": self.fingerprints}
            with open_store(self.db) as store:
                store.save_study(self.name, spec)
        return sweep.run(self._save, progress)

    def _save(self, records: list[Record]) -> None:
        with open_store(self.db) as store:
            store.save_trials(self.name, records)


def load_study(
    db: str | None,
    target: str | None,
    changes: dict[str, Any],
    *,
    name: str | None = None,
    quick: bool = False,
    extend: bool = False,
    note: Note = ignore,
) -> StoredStudy:
    """`target` is 'paper', a TOML file or a study's name; `changes` go on top of its settings."""
    if quick and target != "paper":
        raise UsageError("--quick goes with 'study paper'")
    with open_store(db) as store:
        study, usual_name = _choose(store, target, name, changes, quick, extend)
        if study.traffic == OWN and study.pairs and study.networks > 1:
            raise UsageError(
                "--traffic own needs --cross-traffic, which a study does not take: run optimize "
                "with both, and give the study that run's id as --traffic"
            )
        model = replace(study.model, traffic=Reference(study.traffic))
        study = Study.of(study.as_dict(), traffic=without_secrets(study.traffic))
        name = usual_name if name is None else name
        check_name(name)
        pairs = {names: stored_system(store, names, model, note) for names in study.pairs}
        stored = StoredStudy(db, name, study, pairs)
        with suppress(NotFoundError):
            _check_unchanged(stored, store.study(name)["spec"], extend)
            stored.finished = store.trials(name)
    return stored


def _choose(
    store: Store,
    target: str | None,
    name: str | None,
    changes: dict[str, Any],
    quick: bool,
    extend: bool,
) -> tuple[Study, str]:
    """The study, and its name unless the user gives one."""
    if target == "paper":
        return Study.paper(quick, **changes), "paper-quick" if quick else "paper"
    known = target or name
    if target and (target.lower().endswith(".toml") or is_file(target)):
        with importer_errors(), local_copy(target) as path:
            return Study.from_toml(path, **changes), Path(name_of_file(target)).stem
    if known and (extend or not changes.keys() & {"models", "pairs"}):
        return Study.of(_settings(known, store.study(known)["spec"]) | changes), known
    study = Study.of(changes)
    digest = hashlib.sha256(json.dumps(study.as_dict()).encode()).hexdigest()
    return study, known or f"study-{digest[:6]}"


def _settings(name: str, spec: dict[str, Any]) -> dict[str, Any]:
    if spec.get("format") != FORMAT:
        raise InputError(f"study {name!r} is in a format that netcouple {__version__} cannot run")
    return {key: value for key, value in spec.items() if key not in ("format", "fingerprints")}


def _check_unchanged(stored: StoredStudy, spec: dict[str, Any], extend: bool) -> None:
    """Trials made under other settings, or from other networks, must not pass for ours."""
    before = Study.of(_settings(stored.name, spec))
    way_out = f"use another --name, or delete the stored study {stored.name!r}"
    for network, ours in stored.fingerprints.items():
        if spec["fingerprints"].get(network, ours) != ours:
            raise ConflictError(f"network {network!r} has changed since the study began: {way_out}")
    grown = stored.study.includes(before)
    if grown and (extend or before.includes(stored.study)):
        return
    defaults = {each.name: each.default for each in TRIAL_OPTIONS}
    old, new = defaults | before.as_dict(), defaults | stored.study.as_dict()
    differences = "; ".join(
        f"{key} {old[key]}, not {new[key]}" for key in old if old[key] != new[key]
    )
    if grown:
        way_out = f"add the new trials with --extend, {way_out}"
    raise ConflictError(f"study {stored.name!r} is stored with {differences}: {way_out}")
