"""From the lines that list a network's links to its circuits."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

from netcouple_importers.circuits import Circuit
from netcouple_importers.graphs.building.link_text import LinkText
from netcouple_importers.text.ids import clean_name

Ends = tuple[str, str]
Columns = Mapping[str, Mapping[int, float]]  # each attribute's values, by the place of their line
Value = TypeVar("Value")
Likeness = Callable[[int], Hashable]  # two arcs are alike if it gives the same, other than None


def list_circuits(
    links: Sequence[Ends], columns: Columns, text: LinkText, *, directed: bool, by_id_only: bool
) -> list[Circuit]:
    """A circuit for each of `links`, in their order, with its `columns` and `text`.

    If they are `directed`, an arc and its answer make one circuit, and an arc with no answer runs
    both ways. With `by_id_only`, arcs whose circuit ids differ never answer each other.
    """
    numbers = {
        name: cells for name, cells in columns.items() if name != clean_name(text.name_column)
    }
    values, words = _by_line(numbers, len(links)), _by_line(text.attributes, len(links))
    tests: list[Likeness] = [text.names.get] if text.has_circuit_ids or directed else []
    if directed:

        def is_free(at: int) -> bool:
            return not (by_id_only and at in text.names)

        tests += [
            lambda at: (*values[at].items(), *words[at].items()) if is_free(at) else None,
            lambda at: (*values[at].items(),) if is_free(at) else None,
            lambda at: is_free(at) or None,
        ]
    answers = _answers(links, tests)
    answering = set(answers.values())
    circuits = []
    for at, (source, target) in enumerate(links):
        if source == target or at in answering:
            continue
        name, answer = text.names.get(at, ""), answers.get(at)
        if answer is None:
            circuits.append(Circuit(source, target, values[at], None, name, words[at]))
            continue
        # What only one direction states holds for both.
        forth, back = values[answer] | values[at], values[at] | values[answer]
        name, both = name or text.names.get(answer, ""), words[answer] | words[at]
        circuits.append(Circuit(source, target, forth, None if back == forth else back, name, both))
    return circuits


def _by_line(columns: Mapping[str, Mapping[int, Value]], count: int) -> list[dict[str, Value]]:
    rows: list[dict[str, Value]] = [{} for _ in range(count)]
    for name, cells in columns.items():
        for at, value in cells.items():
            rows[at][name] = value
    return rows


def _answers(links: Sequence[Ends], tests: Sequence[Likeness]) -> dict[int, int]:
    """For an arc, the later one that is its other direction, by the first of `tests` to find it."""
    answers: dict[int, int] = {}
    listed = set(links) if tests else set()
    left = [at for at, (one, other) in enumerate(links) if one != other and (other, one) in listed]
    for likeness in tests:
        answers.update(_alike(links, left, likeness))
        paired = {*answers, *answers.values()}
        left = [at for at in left if at not in paired]
    return answers


def _alike(links: Sequence[Ends], arcs: list[int], likeness: Likeness) -> Iterator[tuple[int, int]]:
    waiting: dict[tuple[str, str, Hashable], deque[int]] = {}
    for at in arcs:
        if (mark := likeness(at)) is None:
            continue
        source, target = links[at]
        if earlier := waiting.get((target, source, mark)):
            yield earlier.popleft(), at
        else:
            waiting.setdefault((source, target, mark), deque()).append(at)
