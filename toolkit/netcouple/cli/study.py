"""`study`."""

import json as json_text
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple.cli import options
from netcouple.cli.output import err, note, number, print_json, print_table, say
from netcouple.coupling import METHODS

if TYPE_CHECKING:
    from netcouple.studies import StudyResult
    from netcouple.studies.sweep import Progress, Sweep
    from netcouple.workflows.study import StoredStudy

LOG_SECONDS = 60  # between lines of progress where there is no terminal to draw a bar on


def _option(panel: str, metavar: str, text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=text, rich_help_panel=panel)


def _sweep(flag: str, metavar: str, text: str) -> Any:
    return _option("What to sweep (repeat a flag to give several)", metavar, text, flag)


def _setting(metavar: str, text: str) -> Any:
    return _option("Settings of every trial", metavar, text)


def _running(metavar: str, text: str, *flags: str) -> Any:
    return _option("Where it runs", metavar, text, *flags)


Texts = list[str] | None
Target = Annotated[
    str | None,
    typer.Argument(
        metavar="[paper|FILE.toml|NAME]",
        help="The paper's protocol, a file of settings, or a study's name. Flags go on top.",
    ),
]


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel="Study")(study)


def study(
    target: Target = None,
    models: Annotated[Texts, _sweep("--model", "M", "ba, er, ws, or a mix like ba-er.")] = None,
    pairs: Annotated[Texts, _sweep("--pair", "A,B", "Two stored networks.")] = None,
    probabilities: Annotated[
        Texts, _sweep("--probability", "P", "As 0.1,0.5 or FIRST:LAST:STEP. Default: 0.1:1:0.1.")
    ] = None,
    methods: Annotated[
        Texts, _sweep("--method", "M", f"{', '.join(METHODS)}. Default: sa,as,dis,rd.")
    ] = None,
    repetitions: Annotated[int | None, _setting("N", "Trials for each point. Default: 10.")] = None,
    moves: Annotated[int | None, _setting("N", "Budget of each search. Default: 10000.")] = None,
    seconds: Annotated[float | None, typer.Option(hidden=True)] = None,  # to say why not
    seed: Annotated[
        int | None, _setting("N", "All other seeds derive from it. Default: 0.")
    ] = None,
    nodes: Annotated[int | None, _setting("N", "Of a model's network. Default: 500.")] = None,
    degree: Annotated[int | None, _setting("K", "Its mean degree. Default: 6.")] = None,
    routing: Annotated[str | None, _setting("R", "single (default) or split.")] = None,
    tie_seed: Annotated[
        int | None, _setting("N", "Breaks ties between routes. Default: 0.")
    ] = None,
    capacity: Annotated[str | None, _setting("R", "A number (default: 1000) or 'degree'.")] = None,
    max_links_per_node: Annotated[int | None, _setting("N", "Limits every method.")] = None,
    gamma: Annotated[float | None, _setting("G", "Exponent of the hm- methods.")] = None,
    form: Annotated[str | None, _setting("F", "power-law or poisson, for the hm- methods.")] = None,
    workers: Annotated[int | None, _running("N", "Local processes. Default: one a core.")] = None,
    scheduler: Annotated[
        str | None, _running("ADDRESS", "A Dask scheduler, or its scheduler file (.json).")
    ] = None,
    name: Annotated[str | None, typer.Option(help="What to store the study as.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Default: NAME-results."),
    ] = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="With 'paper': fewer repetitions and moves.")
    ] = False,
    extend: Annotated[
        bool, typer.Option("--extend", help="Add repetitions or points to a stored study.")
    ] = False,
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Say how long it would take, and stop.")
    ] = False,
    db: options.Db = None,
    json: options.Json = False,
) -> None:
    """Sweep pairs, probabilities, methods and repetitions; write CSV tables and figures.

    Trials are stored as they finish. To resume, run the same command again.
    """
    given = dict(locals())
    from netcouple.cli.progress import task
    from netcouple.studies.study import SETTINGS
    from netcouple.workflows.study import load_study

    with suppress(TypeError, ValueError):
        given["capacity"] = float(given["capacity"])
    changes = {key: given[key] for key in (*SETTINGS, "seconds") if given[key] not in (None, [])}
    stored = load_study(db, target, changes, name=name, quick=quick, extend=extend)
    with task("Timing a few trials"):
        sweep = stored.sweep(workers, scheduler)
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
        (say if estimate and not json else note)(_plan(stored.name, start))
        if estimate:
            return print_json(document) if json else None
        folder = output or stored.folder
        folder.mkdir(parents=True, exist_ok=True)  # now, rather than fail after hours
        result = _run(stored, sweep)
    files = result.write(folder)
    if json:
        summary = json_text.loads(result.summary.to_json(orient="records", double_precision=15))
        return print_json(document | {"files": list(map(str, files)), "summary": summary})
    _print_capacities(result)
    say(f"Wrote {len(files)} files to {folder}: tables as CSV, figures as PNG, SVG and PDF.")


def _run(stored: "StoredStudy", sweep: "Sweep") -> "StudyResult":
    from netcouple.cli.progress import task

    for version in stored.other_versions:
        note(f"Some stored trials come from netcouple {version}, which may search differently.")
    logged = time.monotonic()

    def show(progress: "Progress") -> None:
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


def _plan(name: str, start: "Progress") -> str:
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


def _print_capacities(result: "StudyResult") -> None:
    methods = result.study.methods
    rates = result.summary[result.summary["figure"] == "lambda_c"]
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
        print_table(["P", *methods], rows, title=f"{pair}: mean lambda_c, with its 95% interval")
        say()
