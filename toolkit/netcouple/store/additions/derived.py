"""Users' edits to the properties of a node that `restore` works out: its degree and its load."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.records.changes import Contents

DERIVED = ("degree", "load", "load_run")


def worked_out(contents: Contents) -> Iterator[tuple[str, Record]]:
    """The key of each node, with the values that it gets when `contents` are restored."""
    # A network that is coupled to itself shows side A, so that comes last.
    latest = {
        name: (run, side) for run in contents.runs for side, name in reversed(run.networks.items())
    }
    for network in contents.networks:
        degrees = Counter(end for link in network.links() for end in link)
        prefix = model.key_prefix(network.name)
        run, side = latest.get(network.name, (None, ""))
        for node in network.nodes:
            load = run.loads.get(f"{side}:{node}") if run else None
            shown = run.id if run and load is not None else None
            yield prefix + node, {"degree": degrees[node], "load": load, "load_run": shown}


def can_hold(name: str, value: Any) -> bool:
    """Whether netcouple can read `value` as the property `name` of a node."""
    return value is None or model.is_of_type(value, model.table("Node").columns[name])
