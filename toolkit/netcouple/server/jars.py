"""Keeping Neo4j's jars in the user's cache. They are under the GPL, so they are never bundled."""

import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING

from filelock import FileLock

from netcouple.errors import NetcoupleError
from netcouple.resources import cache_folder
from netcouple.server.maven_settings import MavenSettings
from netcouple.server.pins import VERSION, Jar, pinned_jars

if TYPE_CHECKING:
    from netcouple.server.repository import Repository

CONNECTIONS = 6
TICK_SECONDS = 0.1
PARTING_SECONDS = 1  # for the other downloads to notice a failure, or Ctrl-C

Progress = Callable[[int, int], None]  # the bytes so far, and their total


def fetch_jars(
    notify: Callable[[str], None], progress: Progress = lambda done, total: None
) -> Path:
    """The folder of jars. Any that is missing or damaged is fetched, and enters it once checked.

    `notify` is told of a download, and `progress` how far it is.
    """
    lib = cache_folder().resolve() / f"neo4j-{VERSION}" / "lib"
    jars = pinned_jars()
    if not _missing(jars, lib) and not _strays(jars, lib):
        return lib
    try:
        lib.mkdir(parents=True, exist_ok=True)
        with FileLock(lib.with_name("lock")):
            _tidy(jars, lib)
            with tempfile.TemporaryDirectory(
                prefix="download-", dir=lib.parent, ignore_cleanup_errors=True
            ) as scratch:
                _complete(jars, lib, Path(scratch), notify, progress)
    except OSError as error:
        raise NetcoupleError(
            f"cannot fetch Neo4j into {lib.parent}: {error.strerror or error}"
        ) from None
    return lib


def _missing(jars: list[Jar], lib: Path) -> list[Jar]:
    return [jar for jar in jars if not jar.matches(lib / jar.name)]


def _strays(jars: list[Jar], lib: Path) -> set[Path]:
    """Java would load these too."""
    return set(lib.glob("*.jar")) - {lib / jar.name for jar in jars}


def _tidy(jars: list[Jar], lib: Path) -> None:
    for stray in _strays(jars, lib):
        stray.unlink()
    for leftover in lib.parent.glob("download-*"):  # of a process that was killed
        shutil.rmtree(leftover, ignore_errors=True)


def _complete(
    jars: list[Jar], lib: Path, scratch: Path, notify: Callable[[str], None], progress: Progress
) -> None:
    settings = MavenSettings()
    wanted = []
    for jar in _missing(jars, lib):
        if jar.matches(local := settings.local_repository() / jar.path):
            shutil.copyfile(local, scratch / jar.name).replace(lib / jar.name)
        else:
            wanted.append(jar)
    if not wanted:
        return
    from netcouple.server.repository import Repository  # jgo is slow to import

    repository = Repository(settings)
    megabytes = sum(jar.size for jar in wanted) / 1e6
    notify(
        f"Fetching Neo4j Community {VERSION} (GPL, {megabytes:.1f} MB)"
        f" from {repository.name} into {lib.parent}"
    )
    with repository.in_use():
        _download(repository, wanted, lib, scratch, progress)


def _download(
    repository: "Repository", jars: list[Jar], lib: Path, scratch: Path, progress: Progress
) -> None:
    """Several at a time. The first failure, or Ctrl-C, ends the others at their next piece."""
    arrived = dict.fromkeys(jars, 0)
    total = sum(jar.size for jar in jars)
    waiting: SimpleQueue[Jar | None] = SimpleQueue()
    failures: list[Exception] = []
    ended = threading.Event()

    def bring(jar: Jar) -> None:
        def advance(size: int) -> None:
            if ended.is_set():
                raise CancelledError
            # A jar is complete only once it is checked, and a second attempt counts no further.
            arrived[jar] = min(arrived[jar] + size, jar.size - 1)

        repository.download(jar, scratch, advance).replace(lib / jar.name)
        arrived[jar] = jar.size

    def work() -> None:
        while not ended.is_set() and (jar := waiting.get()):
            try:
                bring(jar)
            except Exception as error:
                failures.append(error)
                return

    for item in (*jars, *[None] * CONNECTIONS):  # a None ends each thread
        waiting.put(item)
    # Daemons, as a pool's threads would hold Ctrl-C up for as long as a server is silent.
    threads = [threading.Thread(target=work, daemon=True) for _ in range(CONNECTIONS)]
    try:
        for thread in threads:
            thread.start()
        is_busy = True
        while is_busy:
            is_busy = not _end_within(threads, TICK_SECONDS)
            if failures:
                raise failures[0]
            progress(sum(arrived.values()), total)
    finally:
        ended.set()
        _end_within(threads, PARTING_SECONDS)


def _end_within(threads: list[threading.Thread], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    for thread in filter(threading.Thread.is_alive, threads):
        thread.join(deadline - time.monotonic())
    return not any(thread.is_alive() for thread in threads)
