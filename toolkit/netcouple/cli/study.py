"""`study`."""

import inspect
import json
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple.cli import options
from netcouple.cli.flags import Command, flag_for, with_flags
from netcouple.cli.output import err, note, number, print_json, print_table, say
from netcouple.coupling import METHODS
from netcouple.coupling.question import Question
from netcouple.model.options import Model
from netcouple.options import Option

if TYPE_CHECKING:
    from netcouple.studies import StudyResult
    from netcouple.studies.sweep import StudyProgress, Sweep
    from netcouple.workflows.study import StoredStudy

LOG_SECONDS = 60  # between lines of progress where there is no terminal to draw a bar on


def _option(panel: str, metavar: str, text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=text, rich_help_panel=panel)


def _running(metavar: str, text: str, *flags: str) -> Any:
    return _option("Where it runs", metavar, text, *flags)


Target = Annotated[
    str | None,
    typer.Argument(
        metavar="paper|FILE.toml|NAME",
        help="'paper' for the protocol of Wu, Zhong and Chen (2017), a file of settings, or "
        "a stored study's name. Flags override its settings.",
    ),
]


# The study's own settings: name -> flag, metavar and help, or help alone
_SWEPT = {
    "models": (
        "--model",
        "M",
        "The networks to generate: ba, er, ws, or a mix like ba-er or ba-er-ws.",
    ),
    "pairs": ("--pair", "A,B", "The stored networks to join. Name as many as --networks says."),
    "probabilities": (
        "--probability",
        "P",
        "The number of links, as a share of the smallest network's nodes: a list such as "
        "0.1,0.5, or FIRST:LAST:STEP. Default: 0.1:1:0.1.",
    ),
    "methods": (
        "--method",
        "M",
        f"The methods to compare: {', '.join(METHODS)}. Default: sa,as,dis,rd.",
    ),
}
_COUNTS = {
    "repetitions": "How many trials to run for each pair, probability and method. Default: 10.",
    "moves": "How many sets of links each search tries. Default: 10000.",
    "seed": "The seed from which all others derive. Default: 0.",
    "nodes": "Nodes in each generated network. Default: 500.",
    "degree": "Mean degree of each generated network. Default: 6.",
    "networks": "How many networks each trial joins. Default: 2.",
}
_OWN = {"probability", "method", *_COUNTS}  # options of `optimize` that have a flag above
_SHARED = "Settings of every trial"
# A study takes less than `optimize` does. For example, a file of capacities would fit one pair.
_HELP = {
    "capacity": "A node's capacity, in packets forwarded in each step: a number, or 'degree'.",
    "traffic": "Who sends how much: a stored attribute such as degree or users, or one file.",
}


def _for_a_study(declared: Option) -> Option:
    if declared.name in _HELP:
        declared = replace(declared, help=_HELP[declared.name], choices={})
    return replace(declared, repeats=False)


def _with_settings(command: Command) -> Command:
    """The flags of a study's settings, in place of the parameter `changes`."""

    def flag(name: str, kind: Any, option: Any) -> inspect.Parameter:
        keyword = inspect.Parameter.KEYWORD_ONLY
        return inspect.Parameter(
            name, keyword, default=None, annotation=Annotated[kind | None, option]
        )

    panel = "What to sweep (repeat a flag to give several)"
    every = [*Model.options(), *Question.options()]
    shared = [each for each in every if each.in_study]
    flags = [
        *(
            flag(name, list[str], _option(panel, shown, text, said))
            for name, (said, shown, text) in _SWEPT.items()
        ),
        *(flag(name, int, _option(_SHARED, "N", text)) for name, text in _COUNTS.items()),
        *(flag_for(_for_a_study(each), _SHARED) for each in shared),
        # The other flags of `optimize` are taken only to say why not.
        *(
            flag(
                each.name, bool if each.parse is bool else str, typer.Option(each.flag, hidden=True)
            )
            for each in every
            if each.metavar and not each.in_study and each.name not in _OWN
        ),
    ]

    def changes(values: dict[str, Any]) -> dict[str, Any]:
        with suppress(TypeError, ValueError):
            values["capacity"] = float(values["capacity"])
        return {name: value for name, value in values.items() if value not in (None, [])}

    return with_flags(command, flags, {"changes": changes})


@_with_settings
def study(
    changes: dict[str, Any],
    target: Target = None,
    workers: Annotated[
        int | None, _running("N", "How many local processes to use. Default: one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        _running("ADDRESS", "Run on Dask. Give the scheduler's address, or its .json file."),
    ] = None,
    name: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            help="The name to store the study under. Default: its file's name, or a hash of its "
            "settings.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FOLDER",
            help="Where the tables and plots go. Default: NAME-results.",
        ),
    ] = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Run 'paper' with 10 repetitions and 2000 moves.")
    ] = False,
    extend: Annotated[
        bool,
        typer.Option(
            "--extend", help="Add repetitions, probabilities, methods or pairs to a stored study."
        ),
    ] = False,
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Say how long it would take, and stop.")
    ] = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Compare methods over many networks and numbers of links, in tables and plots.

    Give --model or --pair, or name a study. Each search is called a trial, and is stored when it
    finishes. To resume a study, run the same command again.

    $ netcouple study paper --quick
    $ netcouple study --model ba --probability 0.1,0.5 --method sa,rd
    """
    from netcouple.cli.progress import task
    from netcouple.workflows.study import load_study

    stored = load_study(db, target, changes, name=name, quick=quick, extend=extend, note=note)
    with task("Timing a few trials"):
        sweep = stored.sweep(workers, scheduler, note)
    with sweep:
        start = sweep.progress
        document = {
            "study": stored.name,
            "settings": stored.study.as_dict(),
            "trials": start.total,
            "resumed": start.finished,
            "workers": start.workers,
            "expected_seconds": start.expected_seconds,
        }
        (say if estimate and not as_json else note)(_plan(stored.name, start))
        if estimate:
            return print_json(document) if as_json else None
        folder = output or stored.folder
        folder.mkdir(parents=True, exist_ok=True)  # now, rather than fail after hours
        result = _run(stored, sweep)
    files = result.write(folder)
    if as_json:
        summary = json.loads(result.summary.to_json(orient="records", double_precision=15))
        return print_json(document | {"files": list(map(str, files)), "summary": summary})
    _print_means(result)
    say(f"Wrote {len(files)} files to {folder}: tables as CSV, plots as PNG, SVG and PDF.")


def _run(stored: "StoredStudy", sweep: "Sweep") -> "StudyResult":
    from netcouple.cli.progress import task

    for version in stored.other_versions:
        note(f"Some stored trials come from netcouple {version}, which may search differently.")
    logged = time.monotonic()

    def show(progress: "StudyProgress") -> None:
        nonlocal logged
        counts = f"{progress.finished:,} of {progress.total:,} trials"
        update(description=counts, completed=progress.work_done)
        if not err.is_terminal and time.monotonic() > logged + LOG_SECONDS:
            logged = time.monotonic()
            note(counts)

    try:
        with task("Trials", total=sweep.progress.work or None) as update:
            return stored.run(sweep, show)
    except KeyboardInterrupt:
        note("Stopped. Finished trials are stored, and the same command resumes the study.")
        raise typer.Exit(130) from None


def _plan(name: str, start: "StudyProgress") -> str:
    if start.finished == start.total:
        return f"Study {name}: all {start.total:,} trials are stored already."
    stored = f", of which {start.finished:,} are stored" if start.finished else ""
    where = f"on {start.workers:,} worker{'s' * (start.workers > 1)}"
    if not start.workers:
        where = "on one worker; the scheduler has none yet"
    expected = _duration(start.expected_seconds)
    return f"Study {name}: {start.total:,} trials{stored}. Expect about {expected} {where}."


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.{int(seconds < 10 * length)}f} {unit}"
    return f"{max(seconds, 2):.0f} seconds"


def _print_means(result: "StudyResult") -> None:
    methods = result.study.methods
    figure = result.study.question.objective.criterion.measure(result.study.model).key
    rates = result.summary[result.summary["figure"] == figure]
    for pair, points in rates.groupby("pair", sort=False):
        cells = {
            (point.probability, point.method): number(point.mean)
            + (f" ±{point.high - point.mean:.2g}" if point.trials > 1 else "")
            for point in points.itertuples()
        }
        rows = (
            [f"{probability:g}", *(cells.get((probability, method)) for method in methods)]
            for probability in result.study.probabilities
        )
        print_table(["P", *methods], rows, title=f"{pair}: mean {figure}, with its 95% interval")
        say()
