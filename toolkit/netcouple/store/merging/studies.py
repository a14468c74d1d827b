"""Adding studies and their trials."""

import json

from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.errors import ConflictError
from netcouple.store.plan import Plan
from netcouple.store.records import studies
from netcouple.store.records.studies import StudyRecord


def add_study(plan: Plan, study: StudyRecord, replace: bool) -> None:
    """Add `study` and its trials to `plan`. One with another spec goes only if `replace`."""
    stored = studies.headers(plan.writer).get(study.name)
    if stored and stored["spec"] != json.loads(model.to_json(study.spec)):
        if not replace:
            raise ConflictError(
                f"a different study is already stored as {study.name!r}: choose another "
                "database, or give --replace, which deletes its trials"
            )
        plan.delete_study(study.name)
        stored = None
    if not stored:
        studies.add(plan.edit, study)
        plan.changes.studies.append(study.name)
    add_trials(plan, study.name, study.trials)


def set_study(plan: Plan, study: StudyRecord) -> None:
    """Have `plan` start `study`, or give it a new spec and keep its trials."""
    stored = studies.headers(plan.writer).get(study.name)
    spec = model.to_json(study.spec)
    if not stored:
        add_study(plan, study, replace=False)
    elif stored["spec"] != json.loads(spec):
        plan.edit.statements.append(("set_spec", {"study": study.name, "spec": spec}))


def add_trials(plan: Plan, study: str, trials: list[Record]) -> None:
    """Add to `plan` those of `trials` whose key the study called `study` lacks."""
    stored: set[str] = set()
    if study not in plan.changes.studies:
        stored = studies.trial_keys(plan.writer, studies.header(plan.writer, study)["name"])
    plan.changes.trials += studies.add_trials(plan.edit, study, trials, stored)
