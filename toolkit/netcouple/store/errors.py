"""The store's errors."""

from collections.abc import Collection, Sequence

from netcouple.errors import InputError, NetcoupleError
from netcouple_importers.suggest import nearest
from netcouple_importers.wording import counted

RUNS_NAMED = 20


class StoreError(NetcoupleError):
    """The database cannot be opened, read or written, or it rejects a query."""


class NotFoundError(InputError):
    """No network, run or study has that name."""


class ConflictError(InputError):
    """What is to be stored does not agree with what is stored."""


class NeedsWriteError(InputError):
    """A query that was to be read-only would write, or is several statements."""


class MissingParameterError(InputError):
    """A query has a $parameter that was given no value."""


def not_found(kind: str, name: str, known: Collection[str], location: str) -> NotFoundError:
    """The database at `location` has no `kind` called `name`. Suggests the nearest of `known`."""
    hint = nearest(name, list(known)) if known else ", which holds none"
    return NotFoundError(f"no {kind} {name!r} in {location}{hint}")


def counted_runs(ids: Sequence[str]) -> str:
    """'2 runs (r1, r2)' for these `ids`."""
    shown = ", ".join(ids[:RUNS_NAMED]) + (", ..." if len(ids) > RUNS_NAMED else "")
    return f"{counted(len(ids), 'run')} ({shown})"
