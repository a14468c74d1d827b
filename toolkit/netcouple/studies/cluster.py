"""Trials on a Dask cluster. The scheduler gives a lost worker's trials to the others."""

import logging
import time
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from netcouple.errors import NetcoupleError
from netcouple.studies.local import TICK_SECONDS
from netcouple.studies.trial import Record, Source, Trial, perform
from netcouple_importers.errors import ImporterError

CONNECT_SECONDS = 10
MOST_SUBMITTED = 10_000


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """A client of the scheduler at `address`, or of the one that a scheduler file names."""
    try:
        from distributed import Client
    except ImportError:
        raise NetcoupleError("a scheduler needs Dask: pip install 'netcouple[cluster]'") from None
    is_file = address.endswith(".json")
    if is_file and not Path(address).is_file():  # Dask would wait for it for ever
        raise NetcoupleError(f"there is no scheduler file {address}")
    # Dask logs tracebacks for the failures that are raised here in one line.
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        try:
            place = {"scheduler_file" if is_file else "address": address}
            client = Client(**place, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            raise NetcoupleError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            yield client
        finally:
            client.close()
    finally:
        logger.setLevel(level)


def run_on_cluster(
    trials: Sequence[Trial], networks: Mapping[Source, bytes], client: Any
) -> Generator[list[Record], None, None]:
    """Yield the records that have finished since last time, which may be none."""
    try:
        yield from _run(trials, networks, client)
    except (NetcoupleError, ImporterError):
        raise
    except Exception as error:
        if client.status != "running":
            raise NetcoupleError("the connection to the Dask scheduler was lost") from None
        raise NetcoupleError(
            f"the cluster failed with {type(error).__name__}: {error} "
            "(the scheduler and every worker need the same netcouple and Dask as this machine)"
        ) from None


def _run(
    trials: Sequence[Trial], networks: Mapping[Source, bytes], client: Any
) -> Iterator[list[Record]]:
    # A task rather than scattered data, which would be lost with the workers that held it.
    shared = {source: client.submit(bytes, data, pure=False) for source, data in networks.items()}
    waiting = iter(enumerate(trials))
    running: set[Any] = set()
    while True:
        for place, trial in islice(waiting, MOST_SUBMITTED - len(running)):
            data = shared.get(trial.source)
            running.add(client.submit(perform, trial, data, pure=False, priority=-place))
        if not running:
            return
        time.sleep(TICK_SECONDS)
        if client.status != "running":
            raise ConnectionError
        done = [future for future in running if future.done()]
        running.difference_update(done)
        failed = [future for future in done if future.status in ("error", "cancelled")]
        yield client.gather([future for future in done if future not in failed])
        if failed:
            yield client.gather(failed)
