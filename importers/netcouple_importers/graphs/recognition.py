"""Chooses a file's format, and deals with doubt.

A signature decides. Failing that, the format whose rules the rows agree with best is taken, and an
edge list comes last. Readers write no advice about other readings themselves. They offer
alternatives, and each is tried here: it reaches the user only if it reads the file, and gives
another network than the one that was taken.
"""

from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.graphs.formats.unread import refuse_lookalikes, refuse_unread
from netcouple_importers.graphs.registry import EDGE_LISTS, REGISTRY, SHAPED, SIGNED, UNMISTAKABLE
from netcouple_importers.graphs.tables.edge_lists import EDGES, MULTIPLEX
from netcouple_importers.graphs.tables.matrix_tables import MATRIX
from netcouple_importers.text.tables import TITLE_LINES

# Past this many links a warning is given untried, as a trial would double the time of an import.
_TRIED_UP_TO = 50_000


def read_document(document: Document) -> tuple[nx.Graph, Format]:
    """The network in `document`, and the format that it was read in."""
    try:
        graph, format = _read(document)
    except ImporterError as error:
        if advice := list(_advice(document, None)):
            error.args = ("; ".join([str(error), *advice]),)
        raise
    for other in _advice(document, graph):
        document.source.note(f"was read as {format.title}, but another reading fits: {other}")
    return graph, format


def _read(document: Document) -> tuple[nx.Graph, Format]:
    format = _choose(document)
    for option in document.options.given():
        if option in format.ignores:
            document.source.note(f"is {format.title}, so --{option} was not needed or used")
        elif option not in ("format", "encoding", *format.takes):
            raise document.source.error(f"is {format.title}, so --{option} does not apply")
    graph = format.read(document)
    return graph, MULTIPLEX if document.has_layers else format


def _choose(document: Document) -> Format:
    options, source = document.options, document.source
    if not source.is_workbook and (options.sheet is not None or options.format == "xlsx"):
        raise source.error("is not an xlsx workbook")
    refuse_lookalikes(document)
    named = REGISTRY.get(options.format or "")
    signed = next((format for format in SIGNED if format.fit(document)), None)
    if signed and options.format in (None, signed.name, *signed.accepts):
        return signed
    if named and not named.is_table and document.text and (named in SIGNED or not signed):
        return named
    if signed or (named and not named.is_table):
        raise _other_content(document, signed.name if signed else "xlsx")
    refuse_unread(document)
    _refuse_displaced(document)
    if named and named not in EDGE_LISTS:
        return named
    return _by_shape(document, named)


def _refuse_displaced(document: Document) -> None:
    """With text above its signature, a file would otherwise pass for an edge list with a title."""
    below = document.under(document.options)
    below.text = document.text[:10_000]
    for line in range(2, TITLE_LINES):
        below.text = below.text.partition("\n")[2]
        if not below.text:
            return
        if format := next((format for format in UNMISTAKABLE if format.fit(below)), None):
            cause = f"{format.title} starts here; remove the lines above"
            raise document.source.error(cause, line)


def _by_shape(document: Document, named: Format | None) -> Format:
    options = document.options
    fits = []
    for format in SHAPED:
        fits.append((format.fit(document), format))
        if fits[-1][0] == Verdict.CERTAIN:
            break
    best, format = max(fits, key=lambda pair: pair[0])
    if named or options.columns or options.layer is not None:  # the user speaks of an edge list
        if best == Verdict.CERTAIN and options.columns:
            document.offer(f"it is {format.title}", replace(options, format=None, columns=None))
        elif best == Verdict.CERTAIN and named:
            raise _other_content(document, format.name)
        elif best == Verdict.CERTAIN or (best == Verdict.LIKELY and format is MATRIX and not named):
            return format  # and --layer is refused
        return named or EDGES
    if best == Verdict.CERTAIN:
        return format
    taken = format if best == Verdict.LIKELY else EDGES
    for fit, other in [*fits, (Verdict.POSSIBLE, EDGES)]:
        if fit and other is not taken:
            document.offer(f"it is {other.title}", replace(options, format=other.name))
    return taken


def _other_content(document: Document, seen: str) -> ImporterError:
    stated = document.options.format
    return document.source.error(f"its content is {seen}, not {stated}; leave --format out")


def _advice(document: Document, taken: nx.Graph | None) -> Iterator[str]:
    """The alternatives that lead somewhere else than to an error or to the `taken` network."""
    if not document.alternatives:
        return
    seen = [] if taken is None else [_links(taken)] if _is_small(taken) else None
    for condition, options in document.alternatives:
        if seen is not None:
            try:
                links = _links(_read(document.under(options))[0])
            except ImporterError:
                continue
            if links in seen:
                continue
            seen.append(links)
        yield f"if {condition}, {document.options.steps_to(options)}"


def _is_small(graph: nx.Graph) -> bool:
    return graph.number_of_edges() <= _TRIED_UP_TO


def _links(graph: nx.Graph) -> set[frozenset[str]]:
    return set(map(frozenset, graph.edges))
