"""Demands apart from their network: Repetita's `.demands`, and SNDlib's matrices."""

from netcouple_importers.graphs.building.demands import ListedDemand
from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.formats import repetita, sndlib
from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.text.source import Source


def read_demands(source: Source, text: str = "") -> list[ListedDemand]:
    """The demands in `source`, which must have some. `text` is as for `Document`."""
    document = Document(source, ReadOptions(), text)
    if repetita.DEMANDS.match(document.text):
        demands = repetita.read_demands(document)
    else:
        demands = sndlib.read_demands(document) if sndlib.fits(document.text) else []
    if not demands:
        raise source.error(
            "has no demands in Repetita's or SNDlib's format; give a table of nodes to --nodes, "
            "and any other matrix to --traffic"
        )
    return demands
