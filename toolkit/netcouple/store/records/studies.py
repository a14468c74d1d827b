"""Studies and their trials: from dicts to rows, and back."""

from dataclasses import dataclass, field

from netcouple.errors import InputError
from netcouple.runs import now
from netcouple.store import model
from netcouple.store.edits import Edit, Record
from netcouple.store.engine import Reader
from netcouple.store.errors import not_found
from netcouple.store.records.damage import salvaged, whole


@dataclass
class StudyRecord:
    """A study as the store keeps it. `spec` holds its settings."""

    name: str
    spec: Record
    created: str = field(default_factory=now)
    trials: list[Record] = field(default_factory=list)


def headers(reader: Reader) -> dict[str, Record]:
    """Name, created, spec and trials (a count) of each study that `reader` finds, by name."""
    counts = {row["study"]: row["trials"] for row in reader.fetch("trial_counts")}
    return {
        row["name"]: salvaged("Study", row, ("created", "spec"), {"spec": dict})
        | {"trials": counts.get(row["name"], 0)}
        for row in reader.fetch("studies")
    }


def header(reader: Reader, name: str) -> Record:
    """The header of the study `name`, which `reader` must find."""
    stored = headers(reader)
    if name not in stored:
        raise not_found("study", name, stored, reader.location)
    return stored[name]


def read_trials(reader: Reader, study: str) -> list[Record]:
    """The trials that `reader` finds in `study`, by key."""
    as_json: dict[str, type] = {"links": list, "details": dict}
    trials = (
        whole(salvaged("Trial", trial, ("key", *as_json), as_json), "study", study)
        for trial in reader.fetch("trials", study=study)
    )
    return sorted(trials, key=lambda trial: trial["key"])


def trial_keys(reader: Reader, study: str) -> set[str]:
    """The keys of the trials that `reader` finds in `study`."""
    return {key for row in reader.fetch("trial_keys", study=study) for key in row["trial_keys"]}


def add(edit: Edit, study: StudyRecord) -> None:
    """Put `study` into `edit`, without its trials."""
    model.check_name(study.name)
    edit.add("Study", [model.row("Study", {**vars(study), "spec": model.to_json(study.spec)})])


def add_trials(edit: Edit, study: str, trials: list[Record], stored_keys: set[str]) -> int:
    """Put into `edit` those `trials` of `study` that `stored_keys` lacks, and count them."""
    names = model.table("Trial").columns.keys() - {"id", "netcouple"}
    rows: dict[str, Record] = {}
    for trial in trials:
        if unknown := trial.keys() - names:
            raise InputError(f"a trial has no field {min(unknown)!r}: put it in 'details'")
        if trial.get("key") is None:
            raise InputError(f"a trial of study {study!r} has no key")
        key = str(trial["key"])
        if key not in stored_keys and key not in rows:
            values = {
                **trial,
                "id": model.key_prefix(study) + key,
                "study": study,
                "links": model.to_json(trial.get("links", [])),
                "details": model.to_json(trial.get("details", {})),
            }
            rows[key] = model.row("Trial", values)
    edit.add("Trial", list(rows.values()))
    return len(rows)
