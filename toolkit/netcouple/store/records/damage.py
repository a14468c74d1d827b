"""Noticing where a user's Cypher has spoilt what netcouple stored.

A listing shows what is left of a damaged network, run or study, so that it can be deleted and bars
nothing else. Whatever needs the whole of it is refused.
"""

import json
import shlex
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress

from netcouple.errors import NetcoupleError
from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.errors import StoreError

DAMAGE = "damage"  # only in a row that has any: the first flaw, in words
_BLANKS = {"STRING": "", "INT64": 0, "DOUBLE": 0.0, "BOOLEAN": False}


def damaged(kind: str, name: str, cause: object) -> StoreError:
    """The error for the network, run or study (`kind`) called `name`."""
    return StoreError(
        f"{kind} {name} was damaged by a change in Cypher: {cause}. Undo that change, or run: "
        f"netcouple delete {kind} {shlex.quote(name)}"
    )


@contextmanager
def naming_damage(kind: str, name: str) -> Iterator[None]:
    """A block that reads the `kind` called `name`, and that its flaws would trip."""
    try:
        yield
    except NetcoupleError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise damaged(kind, name, "a value is missing, or is of the wrong kind") from None


def salvaged(
    table: str, row: Record, needed: Collection[str] = (), as_json: Mapping[str, type] = {}
) -> Record:
    """A `row` of `table`, with its JSON read, and a blank in place of each spoilt value.

    The `needed` columns may not be null. `as_json` says whether a column holds a list or a dict.
    """
    sound, kinds = dict(row), model.table(table).columns
    for column in (column for column in kinds if column in row):
        value, kind = row[column], kinds[column]
        if value is None and column not in needed:
            continue
        if column in as_json:
            sound[column] = None
            with suppress(TypeError, ValueError):
                sound[column] = json.loads(value)
            if isinstance(sound[column], as_json[column]):
                continue
            sound[column] = as_json[column]()
        elif model.is_of_type(value, kind):
            continue
        else:
            sound[column] = _BLANKS[kind] if column in needed else None
        found = "missing" if value is None else f"{value!r:.40}"
        sound.setdefault(DAMAGE, f"the property {column} of a {table} is {found}")
    return sound


def whole(row: Record, kind: str, name: str) -> Record:
    """A `row` from `salvaged`, unless it shows that the `kind` called `name` is damaged."""
    if DAMAGE in row:
        raise damaged(kind, name, row[DAMAGE])
    return row
