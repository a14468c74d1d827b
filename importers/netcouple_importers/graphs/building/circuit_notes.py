"""Says what a network's circuits hold that its links do not."""

from collections import Counter
from collections.abc import Sequence

from netcouple_importers.circuits import Circuit
from netcouple_importers.graphs.building.link_merging import such_as
from netcouple_importers.text.source import Source
from netcouple_importers.wording import listed


def note_circuits(circuits: Sequence[Circuit], source: Source) -> None:
    """Note the parallel `circuits` of `source`, the directions that differ, and their text."""
    links = Counter((min(each[:2]), max(each[:2])) for each in circuits)
    if parallel := [ends for ends, count in links.items() if count > 1]:
        total = sum(links[ends] for ends in parallel)
        source.note(f"kept {total:,} parallel circuits on {such_as(parallel)}")
    if unequal := [each for each in circuits if each.back is not None]:
        names = {
            name: None
            for each in unequal
            for name, value in each.values.items()
            if each.values_back.get(name) != value
        }
        where = such_as([each[:2] for each in unequal], "circuit")
        source.note(f"kept each direction's own {listed(names, 4)} on {where}")
    if text := {name: None for each in circuits for name in each.text}:
        source.note(f"kept the circuits' {listed(text, 6)} as text")
