"""A run's failures and its circuits' loads, for Cypher. The run itself has them in `details`."""

from collections.abc import Callable

from netcouple.runs import Run
from netcouple.store import model
from netcouple.store.edits import Edit, Record


def add(edit: Edit, run: Run, key_of: Callable[[str], str]) -> None:
    """Put those of `run` into `edit`. `key_of` gives the key of the node that has a label."""
    prefix = model.key_prefix(run.id)
    failures = [
        failure | {"id": f"{prefix}{position}", "run": run.id, "position": position}
        for position, failure in enumerate(run.failures or ())
    ]
    edit.add("Failure", [model.row("Failure", failure) for failure in failures])

    loads = run.circuit_loads or []
    properties: Record = {"run": run.id, "position": list(range(len(loads)))}
    for column in model.table("CIRCUIT_LOAD").columns:
        if column not in properties:
            properties[column] = [
                model.cell("CIRCUIT_LOAD", column, row.get(column)) for row in loads
            ]
    properties["circuit"] = [name or None for name in properties["circuit"]]  # as on CIRCUIT
    sources, targets = ([key_of(row[end]) for row in loads] for end in ("from", "to"))
    edit.connect("CIRCUIT_LOAD", sources, targets, properties)
