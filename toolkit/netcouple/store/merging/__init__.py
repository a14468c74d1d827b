"""Adding to a database. What it has already is left out, so a write tried again adds nothing."""

from netcouple.store.merging.networks import add_networks
from netcouple.store.merging.observed import add_observed
from netcouple.store.merging.runs import add_runs_made_on
from netcouple.store.merging.studies import add_study
from netcouple.store.plan import Plan
from netcouple.store.records.changes import Contents


def merge(plan: Plan, contents: Contents, replace: bool = False) -> None:
    """Add `contents` to `plan`. What differs from the stored data is refused, unless `replace`."""
    add_networks(plan, contents.networks, replace)
    add_observed(plan, contents, replace)
    add_runs_made_on(plan, contents.runs, contents.networks)
    for study in contents.studies:
        add_study(plan, study, replace)
