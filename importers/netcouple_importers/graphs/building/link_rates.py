"""Turns the links' rates that are written with units into numbers of one unit."""

import math
import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from netcouple_importers.coordinates import is_capacity
from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.building.attributes import Attributes, as_text, is_link_attribute
from netcouple_importers.graphs.building.link_text import ZOO_LEGENDS, is_circuit_id
from netcouple_importers.text.headers import key
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.text.rates import GIGA, UNITS, Rate, power_in_name, power_of, split_rate
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import listed, shown

_UNIT_COLUMN = re.compile(r"(.*?)(?:units?|uom)")
_QUANTITY = re.compile(r"quantity|qty|(?:number|num|no)(?:of)?circuits|circuitcount|circuits")
_NOT_PLAIN = re.compile(r"[^\d.]|\.000$")


def is_quantity(name: str) -> bool:
    """Whether a column of this `name` says how many circuits a row stands for."""
    return bool(_QUANTITY.fullmatch(key(name)))


def read_rates(found: Attributes[int]) -> None:
    """Put numbers in the place of each column of rates in `found`, and say in which unit."""
    if "LinkSpeedRaw" in found.columns:  # the Topology Zoo has read its own
        return
    _heed_unit_columns(found)
    for name, cells in found.columns.items():
        if _may_hold_rates(name, cells):
            _convert(found, name, as_text(cells))
    _note_quantities(found)


def _may_hold_rates(name: str, cells: Mapping[int, Any]) -> bool:
    """A quick look, which spares long columns of plain numbers or of words."""
    if name in ZOO_LEGENDS or is_circuit_id(name) or not is_link_attribute(name):
        return False
    texts = (cell for cell in cells.values() if isinstance(cell, str))
    if is_capacity(name):
        return any(map(_NOT_PLAIN.search, texts))
    first = next(filter(None, (as_text({0: text}) for text in texts)), {0: ""})
    return _is_surely_a_rate(split_rate(first[0]))


def _is_surely_a_rate(rate: Rate | None) -> bool:
    """Under another name than a capacity's, 5M may be a price or a length."""
    return rate is not None and len(rate.unit) > 1


def _convert(found: Attributes[int], name: str, cells: Mapping[int, str]) -> bool:
    """Make `cells` the numbers of the column `name`, if all are rates. True if they are."""
    rates = {cell: rate for cell in dict.fromkeys(cells.values()) if (rate := split_rate(cell))}
    if not rates or any(cell not in rates for cell in cells.values()):
        return False
    if not (is_capacity(name) or all(map(_is_surely_a_rate, rates.values()))):
        return False
    named = power_in_name(name)
    powers = {cell: power_of(rate.unit) if rate.unit else named for cell, rate in rates.items()}
    known = {power for power in powers.values() if power is not None}
    has_units = any(rate.unit for rate in rates.values())
    marks = _thousands_marks(rates.values(), found.separator)
    if (known and None in powers.values()) or not (has_units or marks):
        return False
    if not (numbers := _numbers(found, name, rates, marks)):
        return False
    common = named if named is not None else min(known) if len(known) == 1 else GIGA
    shifts = {cell: 0 if power is None else power - common for cell, power in powers.items()}
    values = {cell: float(numbers[cell].scaleb(shifts[cell])) for cell in rates}
    found.columns[name] = {at: values[cell] for at, cell in cells.items()}
    example = max(rates, key=lambda cell: (bool(shifts[cell]), rates[cell].times, len(cell)))
    how = f"in {UNITS[common]}" if has_units else "with marks between thousands"
    found.source.note(f"read {shown(name)} {how}: {shown(example)} is {values[example]:.12g}")
    return True


def _thousands_marks(rates: Collection[Rate], separator: str) -> set[str]:
    """Nobody writes 1,000 for 1, except a program that gives each number three decimals."""
    return {
        mark
        for mark in (",." if separator == ";" else ",")
        if any(re.fullmatch(rf"[1-9]\d?\d?[{mark}]000", rate.number) for rate in rates)
        and any(rate.unit or mark not in rate.number for rate in rates)
    }


def _numbers(
    found: Attributes[int], name: str, rates: Mapping[str, Rate], marks: set[str]
) -> dict[str, Decimal]:
    """Each of `rates` in its own unit, or none if one is in doubt."""
    written = [rate.number for rate in rates.values()]
    reader = NumberReader(Table(found.source, found.separator), name, written, thousands=marks)
    try:
        values = {cell: reader.read(rate.number, None) for cell, rate in rates.items()}
    except ImporterError as error:
        if any(rate.unit for rate in rates.values()):  # bare numbers get this note later
            found.source.notes.append(str(error))
        return {}
    if not all(map(math.isfinite, values.values())):
        return {}
    return {cell: Decimal(str(value)) * rates[cell].times for cell, value in values.items()}


def _heed_unit_columns(found: Attributes[int]) -> None:
    """Where a column of units mixes them, the capacities beside it cannot be compared as is."""
    capacities = list(filter(is_capacity, found.columns))
    for column in list(found.columns) if capacities else ():
        if not (match := _UNIT_COLUMN.fullmatch(key(column))):
            continue
        units = as_text(found.columns[column])
        powers = set(map(power_of, set(units.values())))
        names = [name for name in capacities if match[1] in key(name)] or capacities
        names = [name for name in names if power_in_name(name) is None]
        if len(powers) < 2 or not names:
            continue
        cells = as_text(found.columns[names[0]])
        joined = {at: f"{cell} {units.get(at, '')}".strip() for at, cell in cells.items()}
        if len(names) == 1 and _convert(found, names[0], joined):
            del found.columns[column]  # it is no longer true
        else:
            mixed = listed(dict.fromkeys(units.values()), 4)
            found.source.note(f"the capacities ignore {shown(column)}, which mixes {mixed}")


def _note_quantities(found: Attributes[int]) -> None:
    for name in filter(is_quantity, found.columns if any(map(is_capacity, found.columns)) else ()):
        if any(cell.isdigit() and cell != "1" for cell in as_text(found.columns[name]).values()):
            found.source.note(f"the capacities ignore {shown(name)}: each row is one circuit")
