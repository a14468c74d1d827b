"""Reads one network from a file of any format."""

from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx

from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.additions import Additions, complete, conclude
from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.options import ReadOptions, parse_columns, parse_separator
from netcouple_importers.graphs.recognition import read_document
from netcouple_importers.graphs.registry import FORMATS, format_named
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.source import PathLike, load

__all__ = ["FORMATS", "Reading", "read_file", "read_network", "read_options"]


@dataclass
class Reading:
    """A network, and how its file was understood."""

    graph: nx.Graph
    format: str  # as --format takes it
    description: str  # the same in words, with the separator and the columns of a table
    first_link: tuple[str, str, int | None] | None  # its ends, and its line if that is known


def read_network(
    path: PathLike,
    *,
    format: str | None = None,
    layer: str | int | None = None,
    largest_component: bool = False,
    columns: str | Sequence[str | int] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    nodes: PathLike | None = None,
    positions: str | None = None,
    demands: PathLike | None = None,
    planned: bool = False,
) -> nx.Graph:
    """The simple, undirected network in a file, with text ids and its numeric attributes.

    Args:
        path: A file or an http(s) URL. It may be compressed, or in a zip or tar archive.
        format: A format's name, such as 'edges', 'matrix' or 'adjlist'. By default it is known by
            the file's content.
        layer: A multiplex's layer by id or name, or 'all' to merge the layers.
        largest_component: Keep only that. Otherwise a network that is not connected is returned
            whole, with a note.
        columns: An edge list's columns, by name or by position from 1, as a list or as text with
            commas: node,node or layer,node,node or node,layer,node,layer[,weight].
        sheet: The sheet of an xlsx workbook. By default it is the one with links.
        encoding: The text's code page, such as 'cp949', where it is not Unicode or Latin-1.
        separator: What stands between a table's cells: a character, or 'comma', 'semicolon',
            'tab', 'bar' or 'space'. By default it is found from the rows.
        header: Whether a table's first row is a header, where the row leaves that in doubt.
        nodes: A table with a column of ids or names. Its numeric columns become attributes of
            those nodes, and prevail over the file's own.
        positions: What the nodes' positions are, where the file leaves that open or has it wrong:
            'degrees' (x is longitude and y latitude), 'swapped' (degrees the other way round) or
            'plane' (not degrees).
        demands: A file of Repetita's or SNDlib's demands, or rows of source, target and amount.
            They become the network's matrix, and give each node its `demand`.
        planned: Count as built the links whose status is planned, decommissioned or the like.

    Returns:
        The graph. `graph.graph` has its `source`, the file's `sha256`, and `notes` on what was
        dropped or ignored and on any other reading that fits the file. It has `circuits` and
        `demands` where the file gives them; see `netcouple_importers.circuits`.

    Raises:
        ImporterError: The file cannot be read. The message names the file, line and cause.
    """
    options = read_options(format, layer, columns, separator, header, sheet, encoding)
    additions = Additions(nodes, positions, demands, planned)
    return read_file(path, options, largest_component, additions).graph


def read_options(
    format: str | None,
    layer: str | int | None,
    columns: str | Sequence[str | int] | None,
    separator: str | None,
    header: bool | None,
    sheet: str | None,
    encoding: str | None,
) -> ReadOptions:
    """The arguments of `read_network` that have these names, checked."""
    return ReadOptions(
        None if format is None else format_named(format),
        None if layer is None else str(layer),
        None if columns is None else parse_columns(columns),
        None if separator is None else parse_separator(separator),
        header,
        sheet,
        encoding,
    )


@collector_paused()
@vetting()
def read_file(
    path: PathLike,
    options: ReadOptions,
    largest_component: bool = False,
    additions: Additions | None = None,
) -> Reading:
    """As `read_network`, with the rest of its arguments in `options` and `additions`."""
    additions = additions or Additions()
    source = load(path)
    document = Document(source, options)
    graph, format = read_document(document)
    complete(graph, source, additions, document.xy_in_degrees)
    columns = " ".join(options.columns or ())
    choices = {"sheet": options.sheet, "layer": options.layer, "columns": columns}
    origin = "".join(f", {option} {value}" for option, value in choices.items() if value)
    conclude(graph, source, (source.url or source.name) + origin, largest_component, additions)
    details = f" ({'; '.join(document.details)})" if document.details else ""
    kept = (link for link in source.first_links if graph.has_edge(*link[:2]))
    return Reading(graph, format.name, format.title + details, next(kept, None))
