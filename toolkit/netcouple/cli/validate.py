"""`validate`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import note, print_json, print_table, say
from netcouple_importers.wording import counted

if TYPE_CHECKING:
    from netcouple.planning.validation import Validation

SHARES = {
    "detour_seen": "the real path passes another country",
    "detour_modelled": "the model's path does",
    "detour_agrees": "the model is right on whether it does",
    "exact": "the model has the same AS path",
}
PARTINGS_SHOWN = 10
FIRST_ASES_SHOWN = 5


def validate(
    names: Annotated[
        list[str],
        typer.Argument(metavar="NAME", help="Countries that were imported with --upstream."),
    ],
    routes: Annotated[
        list[str],
        typer.Option(
            metavar="FILE",
            help="A file of real routes: an MRT dump, the output of bgpdump -m, or one AS path on "
            "each line. May be repeated.",
        ),
    ],
    tie_seed: Annotated[
        int, typer.Option(metavar="N", help="Seed for the choice among equally good routes.")
    ] = 0,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Compare the BGP model with real routes, and name the links where the two differ.

    $ netcouple validate KR JP --routes bview.20250901.0000.gz
    """
    from netcouple.workflows import library
    from netcouple.workflows.validate import validate as validate_system

    system = library.load_system(*names, routing="bgp", tie_seed=tie_seed, db=db)
    found = validate_system(system, routes)
    for line in found.notes:
        note(line)
    if as_json:
        return print_json({"networks": names, **asdict(found)})
    _print_shares(found)
    if found.partings:
        say()
        _print_partings(found)


def _print_shares(found: "Validation") -> None:
    sources = [f"{count:,} from AS{number}" for number, count in found.first_ases.items()]
    others = sources[FIRST_ASES_SHOWN:]
    rest = f", and the rest from {len(others):,} more" if others else ""
    say(
        f"Compared {counted(found.routes, 'route')}: {', '.join(sources[:FIRST_ASES_SHOWN])}{rest}."
    )
    if found.unrouted:
        say(f"For another {found.unrouted:,}, the model has no route.")
    say("Routes from or to an AS that the file of relationships lacks are not counted.")
    say()
    print_table(
        ["Figure", "Share", "Routes for which"],
        ([name, f"{getattr(found, name):.2f}", words] for name, words in SHARES.items()),
    )


def _print_partings(found: "Validation") -> None:
    print_table(
        ["At", "The model goes to", "Real routes go to", "Routes", "Wrong on the detour"],
        (
            [
                f"AS{one.at}",
                _next_hop(one.modelled, one.modelled_is),
                _next_hop(one.seen, one.seen_is),
                one.routes,
                one.wrong_detours,
            ]
            for one in found.partings[:PARTINGS_SHOWN]
        ),
        "Where the model most often parts from them:",
    )
    say()
    say("If a link is missing or has the wrong label, give `import caida` --corrections.")


def _next_hop(number: str, role: str | None) -> str:
    return f"AS{number}, its {role}" if role else f"AS{number}, by no link of the model"
