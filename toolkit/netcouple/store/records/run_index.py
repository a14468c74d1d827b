"""The runs in order of time: which one a name stands for, and whose loads the nodes show."""

import json
from collections.abc import Collection
from contextlib import suppress

from netcouple.errors import InputError
from netcouple.store.edits import Record
from netcouple.store.engine import Reader, Writer
from netcouple.store.errors import NotFoundError, counted_runs, not_found
from netcouple_importers.sides import SIDES, UPSTREAM


def matching(wanted: str, ids: Collection[str]) -> list[str]:
    """`wanted` if it is among `ids`, and else those that start with it."""
    if wanted in ids:
        return [wanted]
    return [one for one in ids if wanted and isinstance(wanted, str) and one.startswith(wanted)]


def resolve(reader: Reader, wanted: str, *, whole: bool = False) -> str:
    """The id that `reader` finds for `wanted`: 'last', an id or, unless `whole`, an id's start."""
    ids = [row["id"] for row in reader.fetch("run_index")]
    if wanted == "last":
        if not ids:
            raise NotFoundError(f"no runs in {reader.location} yet: evaluate or optimize makes one")
        return ids[-1]
    found = matching(wanted, ids)
    if whole and found and wanted not in ids:
        raise NotFoundError(
            f"no run {wanted!r} in {reader.location}, and deleting needs the whole id: "
            f"did you mean {' or '.join(found[:5])}?"
        )
    if not found:
        raise not_found("run", wanted, ids, reader.location)
    if len(found) > 1:
        raise InputError(f"{wanted!r} is the start of {counted_runs(found)}: give more of the id")
    return found[0]


def names_of(row: Record) -> list[str]:
    """The networks of the run that has this `row` of the index. Formats 1 to 3 had only pairs."""
    if isinstance(row["networks"], list):
        return row["networks"]
    with suppress(TypeError, ValueError):
        return list(map(str, json.loads(row["networks"])))
    return [str(name) for name in (row["a"], row["b"]) if name]


def networks_of(row: Record) -> dict[str, str]:
    """The same by side, with any upstream; 'a' comes last."""
    upstream = {UPSTREAM: str(row["upstream"])} if row["upstream"] else {}
    return upstream | dict(reversed(list(zip(SIDES, names_of(row), strict=False))))


def _latest(index: list[Record]) -> dict[str, tuple[str, str]]:
    """Network -> its latest run, and its side there: 'a' if it is coupled to itself."""
    return {name: (row["id"], side) for row in index for side, name in networks_of(row).items()}


def refresh_loads(writer: Writer, before: list[Record], added: list[str]) -> None:
    """Have `writer` restore the rule that Node.load is that of the network's latest run.

    `before` is the index as it was, and `added` are the runs stored since.
    """
    old, new = _latest(before), _latest(writer.fetch("run_index"))
    for network in old.keys() - new.keys():
        writer.change("clear_loads", network=network, latest="")
    for network, (run_id, side) in new.items():
        if run_id in added or old.get(network) != (run_id, side):
            writer.change("show_loads", run=run_id, side=side, network=network)
            if network in old:  # this run may have no load for some of its nodes
                writer.change("clear_loads", network=network, latest=run_id)
