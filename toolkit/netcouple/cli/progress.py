"""A progress bar on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from netcouple.cli import start_up
from netcouple.cli.output import err, plain


@contextmanager
def task(description: str, total: float | None = None) -> Iterator[Callable[..., None]]:
    """Yields `update(completed=, total=, description=)` for a bar that starts with `description`
    and `total`. Off a terminal, nothing is drawn."""
    with _bar(description, total) if err.is_terminal else nullcontext(lambda **_: None) as update:
        yield update
    start_up.end()  # a command's first task loads what it needs


@contextmanager
def _bar(description: str, total: float | None) -> Iterator[Callable[..., None]]:
    from rich import progress as bars

    display = bars.Progress(
        bars.SpinnerColumn("line" if err.options.ascii_only else "dots"),
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=20),
        bars.TimeRemainingColumn(),
        console=err,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=5,
    )
    with display:
        identifier = display.add_task(plain(description), total=total)

        def update(**changes: Any) -> None:
            if changes.get("description"):
                changes["description"] = plain(changes["description"])
            display.update(identifier, **changes)

        yield update


@contextmanager
def watching_share(description: str) -> Iterator[Callable[[float], None]]:
    """A `task` that is told the share that is done."""
    with task(description, total=1) as update:
        yield lambda done: update(completed=done)
