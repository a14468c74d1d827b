"""From a file of routes to one AS path for each first AS and origin."""

import os
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass

from netcouple_importers import limits
from netcouple_importers.garbage import collector_paused
from netcouple_importers.internet.routes.as_paths import AsPath, Flaw, parse_path
from netcouple_importers.internet.routes.lines import text_entries
from netcouple_importers.internet.routes.mrt import is_mrt, mrt_entries
from netcouple_importers.internet.routes.unpacking import Dump, open_dump
from netcouple_importers.text import downloads
from netcouple_importers.text.archives import is_archive
from netcouple_importers.text.source import PathLike, Source
from netcouple_importers.wording import counted, joined_by_and

_FLAWS = {Flaw.AS_SET: "an AS set", Flaw.LOOP: "a loop", Flaw.PRIVATE_AS: "a private AS"}


@dataclass
class Routes:
    """What some files of routes hold.

    Attributes:
        paths: For each first AS and origin, the path that most prefixes use, less prepending.
        read: The number of routes in the files.
        left_out: How many of those had `as_sets`, `loops` and `private_ases`.
        cut_off: Whether a file ends early.
        notes: The same in words, and anything else that was skipped.
    """

    paths: list[AsPath]
    read: int
    left_out: dict[str, int]
    cut_off: bool
    notes: list[str]


@collector_paused()
@downloads.vetting()
def read_routes(
    files: PathLike | Iterable[PathLike], *, among: Container[str] | None = None
) -> Routes:
    """Read real BGP routes.

    Args:
        files: One or several of: an MRT dump, the text of `bgpdump -m`, or an AS path on each line.
        among: AS numbers, as text. Only the routes from one of them to another are kept.
    """
    routes = Routes([], 0, {flaw.value: 0 for flaw in Flaw}, False, [])
    prefixes: dict[AsPath, set[str]] = defaultdict(set)
    for file in [files] if isinstance(files, str | os.PathLike) else files:
        with open_dump(_source(file)) as dump:
            _gather(dump, among, routes, prefixes)
    # A tie goes to the first in the file. Taking the shortest would lean towards the model.
    best: dict[tuple[str, str], AsPath] = {}
    for path in sorted(prefixes, key=lambda path: -len(prefixes[path])):
        best.setdefault((path[0], path[-1]), path)
    routes.paths = sorted(best.values())
    if flawed := [
        f"{count:,} with {words}"
        for flaw, words in _FLAWS.items()
        if (count := routes.left_out[flaw])
    ]:
        routes.notes.append(
            f"Of {counted(routes.read, 'route')}, left out {joined_by_and(flawed)}."
        )
    return routes


def _source(file: PathLike) -> Source:
    with limits.allowing(limits.ROUTES_BYTES):
        local = downloads.local_path(file)
    return Source(os.fsencode(local.name).decode(errors="replace"), "", b"", path=local)


def _gather(
    dump: Dump, among: Container[str] | None, routes: Routes, prefixes: dict[AsPath, set[str]]
) -> None:
    """Count the routes of `dump` in `routes`, and add those `among` the ASes to `prefixes`."""
    source, start, count = dump.source, dump.content.peek(512), 0
    if is_archive(start):
        raise source.error("is a zip or tar archive, or a workbook; give the routes as a file")
    for text, prefix in mrt_entries(dump) if is_mrt(start) else text_entries(dump):
        count += 1
        path = parse_path(text)
        if isinstance(path, Flaw):
            routes.left_out[path] += 1
        elif path and len(path) > 1 and (among is None or (path[0] in among and path[-1] in among)):
            prefixes[path].add(prefix)
    if not count:
        raise source.error("is cut off before its first route" if dump.cut_off else "has no routes")
    if dump.cut_off:
        source.note(f"is cut off after {counted(count, 'route')}, so the figures cover only those")
    routes.read += count
    routes.cut_off |= dump.cut_off
    routes.notes += source.notes
