"""`netcouple query`: saved queries and Cypher."""

import io
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli import options
from netcouple.cli.cypher_notes import cypher_notes
from netcouple.cli.encoding import read_input
from netcouple.cli.output import note, print_json, print_table, say
from netcouple.errors import UsageError

if TYPE_CHECKING:
    from netcouple.store import Rows


def query(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="The name of a saved query.")
    ] = None,
    cypher: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Your own query, or - to read it from standard input."),
    ] = None,
    param: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUE", help="A parameter of the query. May be repeated."),
    ] = None,
    write: Annotated[bool, typer.Option("--write", help="Let --cypher change data.")] = False,
    show: Annotated[
        bool, typer.Option("--show", help="Print the saved query's Cypher without running it.")
    ] = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print the result as CSV.")] = False,
    as_json: options.Json = False,
    db: options.Db = None,
) -> None:
    """Run a saved query or your own Cypher.

    With no arguments, it lists the saved queries and their parameters.

    $ netcouple query bottlenecks --param limit=5
    $ netcouple query --cypher "MATCH (n:Node) RETURN n.network, max(n.load)"
    """
    if name is not None and cypher is not None:
        raise UsageError("give a saved query's name or --cypher, not both")
    if as_csv and (as_json or show):
        raise UsageError("--csv goes with neither --json nor --show")
    if write and cypher is None:
        raise UsageError("--write goes with --cypher: saved queries only read")
    if name is None and (show or (param and cypher is None)):
        raise UsageError(f"{'--show' if show else '--param'} needs a saved query's name")
    if name and len(name.split()) > 1:
        raise UsageError("a saved query's name is one word: Cypher goes after --cypher")

    from netcouple.queries import asking, text

    parameters = text.split_parameters(param or ())
    if cypher is not None:
        cypher = read_input() if cypher == "-" else cypher
        with cypher_notes():
            answer = asking.ask_cypher(cypher, text.typed_parameters(parameters, cypher), db, write)
    elif name is None:
        return _list(as_json, as_csv)
    elif show:
        return _show(name, as_json)
    else:
        with cypher_notes():
            answer = asking.ask_saved(name, parameters, db)

    if as_json:
        print_json([dict(zip(answer.columns, row, strict=True)) for row in answer.rows])
    elif as_csv:
        _print_csv(answer)
    elif answer.rows:
        print_table(answer.columns, ([text.cell(value) for value in row] for row in answer.rows))
    else:
        note("Done." if write else "No rows.")


def _print_csv(answer: "Rows") -> None:
    from netcouple.queries.text import write_csv

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors, newline="")
    write_csv(answer, sys.stdout)


def _show(name: str, as_json: bool) -> None:
    from netcouple.queries.saved import saved_query

    saved = saved_query(name)
    if as_json:
        print_json(asdict(saved))
    else:
        print(saved.cypher, end="")


def _list(as_json: bool, as_csv: bool) -> None:
    from netcouple.queries.saved import saved_queries
    from netcouple.store import Rows

    saved = saved_queries().values()
    if as_json:
        return print_json([asdict(each) for each in saved])
    if as_csv:
        rows = [[each.name, each.question] for each in saved]
        return _print_csv(Rows(["name", "question"], rows))
    for each in saved:
        say(f"{each.name:<20}{each.question}")
        meanings = {f"{one.name}={one.default}": one.meaning for one in each.parameters}
        for setting, meaning in meanings.items():
            say(f"{'':<22}{setting:<{max(map(len, meanings))}}  {meaning}")
    note("Run one with: netcouple query NAME [--param KEY=VALUE]")
