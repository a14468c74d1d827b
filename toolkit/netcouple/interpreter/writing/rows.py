"""What the clauses that write share."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator
from typing import Any

import numpy as np

from netcouple.interpreter import syntax as s
from netcouple.interpreter.columns import Batch
from netcouple.interpreter.comparing import TYPE_NAMES, group_key
from netcouple.interpreter.errors import QueryError

Change = Callable[[Batch], Batch]  # takes all the rows of a clause, and gives those after it

_READS_ANYTHING = ("properties", "keys", "labels")


def single_rows(batch: Batch) -> Iterator[Batch]:
    return (batch.take(np.array([row])) for row in range(batch.size))


def rounds(batch: Batch, subjects: list[Any]) -> Iterator[Batch]:
    """The first row of each of `subjects`, then the second of each, and so on."""
    seen: Counter[Hashable] = Counter()
    rows: dict[int, list[int]] = defaultdict(list)
    for row, key in enumerate(map(group_key, subjects)):
        seen[key] += 1
        rows[seen[key]].append(row)
    return (batch.take(np.array(each)) for each in rows.values())


def may_read(parts: Any, keys: Collection[str] | None, but: s.Syntax | None = None) -> bool:
    """Whether expressions may see a change to labels or to `keys`. None stands for any key.

    The properties of `but` do not count.
    """
    for part in s.walk(parts):
        match part:
            case s.Property(subject, key) if subject != but and (keys is None or key in keys):
                return True
            case (
                s.Subquery() | s.HasLabels() | s.Operation("index") | s.MapLiteral(everything=True)
            ):
                return True
            case s.Call(name) if name in _READS_ANYTHING:
                return True
    return False


def wrong_type(needs: str, value: Any) -> QueryError:
    return QueryError(f"{needs}, not {TYPE_NAMES.get(type(value), 'this value')}")


def checked_name(name: Any) -> str:
    """Of a label, a type or a property."""
    if type(name) is not str:
        raise wrong_type("a label or a property is named by text", name)
    if not name or "\0" in name:
        raise QueryError("the name of a label, type or property cannot be empty or hold a NUL")
    return name


def checked_names(given: list[Any]) -> list[str]:
    """Each of `given` is a label, or a list of labels."""
    lists = (each if type(each) is list else [each] for each in given)
    return [checked_name(name) for names in lists for name in names]
