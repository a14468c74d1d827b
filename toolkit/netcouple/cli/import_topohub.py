"""`import topohub`."""

from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.import_options import DemandsFile, Largest, NodesFile, Positions, Replace, report
from netcouple.cli.output import note, print_json, print_table
from netcouple.errors import UsageError, importer_errors

_SYNTHETIC = "gabriel/"  # hundreds of them, which would bury the real ones


def topohub(
    key: Annotated[
        str,
        typer.Argument(
            metavar="NETWORK",
            help="The network to import, such as sndlib/germany50. To list some networks, give "
            "the start of their names instead.",
        ),
    ] = "",
    name: Annotated[
        str | None,
        typer.Option("--name", metavar="NAME", help="The name to store the network under."),
    ] = None,
    nodes: NodesFile = None,
    positions: Positions = None,
    demands: DemandsFile = None,
    largest_component: Largest = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """List or import TopoHub's backbones, such as SNDlib's and the Topology Zoo's.

    They come with netcouple, so nothing is downloaded. Without --name, the command lists them.

    $ netcouple import topohub sndlib
    $ netcouple import topohub sndlib/germany50 --name de
    """
    from netcouple.workflows.imports import import_topohub
    from netcouple_importers.graphs.additions import Additions

    if name is None:
        _list(key, as_json)
        return
    if not key:
        raise UsageError("say which network to import; `netcouple import topohub` lists them")
    with importer_errors():
        additions = Additions(nodes, positions, demands)
    summary = import_topohub(
        db, key, name, largest_component=largest_component, replace=replace, additions=additions
    )
    report(summary, as_json)


def _list(prefix: str, as_json: bool) -> None:
    from netcouple_importers.graphs.topohub_networks import list_topohub, names_one_network

    with importer_errors():
        if names_one_network(prefix):
            raise UsageError(f"give --name NAME to store {prefix} under")
        entries = list_topohub(prefix)
    if as_json:
        print_json([entry._asdict() for entry in entries])
        return
    rows = [entry for entry in entries if prefix or not entry.key.startswith(_SYNTHETIC)]
    print_table(("Network", "Nodes", "Links", "Demands"), rows)
    if hidden := len(entries) - len(rows):
        note(f"`netcouple import topohub gabriel` lists {hidden:,} more, which are synthetic.")
    example = "sndlib/germany50" if not prefix else rows[0].key
    note(f"Import one with: netcouple import topohub {example} --name NAME")
