"""The lists that span a study's grid, from flags, TOML or Python."""

import csv
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from netcouple.checks import one_of, positive, several
from netcouple.errors import UsageError
from netcouple_importers.generators import MODELS
from netcouple_importers.sides import SIDES
from netcouple_importers.wording import counted

MOST_STEPS = 10_000  # in a range of probabilities
Value = TypeVar("Value")


def each_once(values: Any, read: Callable[[Any], Value]) -> tuple[Value, ...]:
    """One value or several; text may hold several, with commas between them."""
    return tuple(dict.fromkeys(map(read, _items(values))))


def model(value: Any, networks: int) -> str:
    """A model for each network. One alone stands for so many `networks`: 'ba' for 'ba-ba'."""
    models = [one_of(MODELS)("model", side) for side in str(value).split("-")]
    if len(models) > len(SIDES):
        raise UsageError(f"a system has at most {len(SIDES)} networks, and {value} has more")
    return "-".join(models * networks if len(models) == 1 else models)


def pairs(values: Any, networks: int) -> tuple[tuple[str, ...], ...]:
    """Each is the names of so many `networks`, as a sequence or as text such as 'A,B'."""
    found = []
    for value in several(values):
        names = next(csv.reader([value], skipinitialspace=True)) if _is_line(value) else value
        names = list(several(names))
        if len(names) != networks or not all(isinstance(name, str) and name for name in names):
            wanted = "two networks, as in KR,JP" if networks == 2 else counted(networks, "network")
            hint = f" (--networks {len(names)} allows so many)" * (0 < len(names) != networks)
            raise UsageError(f"a pair is the names of {wanted}, not {value!r}{hint}")
        found.append(tuple(names))
    return tuple(dict.fromkeys(found))


def probabilities(values: Any) -> tuple[float, ...]:
    """Numbers, or ranges as the text 'FIRST:LAST:STEP'."""
    found = (number for item in _items(values) for number in _numbers(item))
    # Rounded, so that 0.1 * 3 and 0.3 name the same trials.
    return tuple(sorted({float(f"{positive('a probability', number):.10g}") for number in found}))


def _numbers(item: Any) -> list[Any]:
    if not isinstance(item, str):
        return [item]
    try:
        numbers = [float(part) for part in item.split(":")]
        if len(numbers) == 1:
            return numbers
        first, last, step = numbers
        if step > 0 and 0 <= (steps := (last - first) / step) <= MOST_STEPS:
            return [first + index * step for index in range(int(steps + 1e-9) + 1)]
    except ValueError:
        pass
    raise UsageError(f"a probability is a number or a range such as 0.1:1:0.1, not {item!r}")


def _is_line(value: Any) -> bool:
    return isinstance(value, str) and value.isprintable()


def _items(values: Any) -> Iterator[Any]:
    for value in several(values):
        yield from map(str.strip, value.split(",")) if isinstance(value, str) else [value]
