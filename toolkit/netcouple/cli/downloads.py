"""What standard error shows of inputs that are URLs: a progress bar, and notes on the cache."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from netcouple.cli.output import err, note, plain
from netcouple_importers.text.downloads import fetching_once, noting, watching

if TYPE_CHECKING:
    from rich.progress import Progress


class DownloadBar:
    """Drawn only while bytes arrive, since the command may go on to draw a bar of its own."""

    def __init__(self) -> None:
        self._display: Progress | None = None

    def update(self, name: str, done: int, total: int | None) -> None:
        if self._display is None and done != total:
            self._display = _start(name)
        if self._display is not None:
            self._display.update(self._display.task_ids[0], completed=done, total=total)
        if done == total:
            self.close()

    def interrupt(self, line: str) -> None:
        """A download that breaks off may give way to a cached copy, and never reach its total."""
        self.close()
        note(line)

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()
            self._display = None


def _start(name: str) -> "Progress":
    from rich import progress as bars

    display = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=20),
        bars.DownloadColumn(),
        bars.TransferSpeedColumn(),
        console=err,
        transient=True,
        redirect_stdout=False,
        disable=not err.is_terminal,
    )
    if not err.is_terminal:
        note(f"Fetching {name}")
    display.add_task(plain(f"Fetching {name}"), total=None)
    display.start()
    return display


@contextmanager
def showing_downloads() -> Iterator[None]:
    """Around a command: fetch each URL once, with a bar. Off a terminal, each gets one line."""
    bar = DownloadBar()
    try:
        with fetching_once(), watching(bar.update), noting(bar.interrupt):
            yield
    finally:
        bar.close()
