"""The formats that are read. To add one, write its module and list its `Format` here."""

from netcouple_importers.errors import OptionError
from netcouple_importers.graphs.document import ANY_TABLE
from netcouple_importers.graphs.formats import (
    adjacency_lists,
    apoc,
    arrays,
    as2rel,
    brite,
    dimacs,
    gdf,
    geojson,
    gml,
    gnpy,
    gnpy_workbooks,
    graph6,
    inet,
    infomap,
    konect,
    lgl,
    matrix_market,
    metis,
    multiline,
    multinet,
    netzschleuder,
    node_link,
    ofds,
    pajek,
    pyntm,
    relationships,
    repetita,
    rocketfuel,
    sif,
    sndlib,
    tgf,
    ucinet,
    xml_graphs,
)
from netcouple_importers.graphs.tables import edge_lists, matrix_tables
from netcouple_importers.suggest import nearest
from netcouple_importers.text.headers import key

# Known by a mark in their bytes or text. The first that fits is taken.
SIGNED = (
    arrays.NUMPY,
    sndlib.NATIVE,
    sndlib.XML,
    xml_graphs.GEXF,
    xml_graphs.GRAPHML,
    as2rel.AS2REL,
    gnpy.GNPY,
    geojson.GEOJSON,
    ofds.OFDS,
    node_link.JSON,
    node_link.BY_ID,
    node_link.BY_POSITION,
    gml.GML,
    infomap.INFOMAP,
    pajek.PAJEK,
    matrix_market.MATRIX_MARKET,
    konect.KONECT,
    netzschleuder.NETZSCHLEUDER,
    multinet.MPX,
    gnpy_workbooks.GNPY_WORKBOOK,
    pyntm.PYNTM,
    repetita.REPETITA,
    rocketfuel.MAPS,
    rocketfuel.WEIGHTS,
    brite.BRITE,
    dimacs.DIMACS,
    gdf.GDF,
    ucinet.DL,
    graph6.GRAPH6,
    apoc.APOC,
    multiline.MULTILINE,
    tgf.TGF,
)
# Of these, the signature is a whole line that no edge list has, so it counts below a title too.
UNMISTAKABLE = (
    sndlib.NATIVE,
    matrix_market.MATRIX_MARKET,
    repetita.REPETITA,
    rocketfuel.MAPS,
    brite.BRITE,
    dimacs.DIMACS,
    gdf.GDF,
    ucinet.DL,
)
# Known by how their rows agree with one another. The best fit is taken, and the first of equals.
SHAPED = (
    relationships.CAIDA,
    inet.INET,
    metis.METIS,
    matrix_tables.MATRIX,
    matrix_tables.BIADJACENCY,
    lgl.LGL,
    sif.SIF,
    adjacency_lists.ADJACENCY_LIST,
)
# Never known for sure, so they come last.
EDGE_LISTS = (edge_lists.EDGES, edge_lists.MULTIPLEX, edge_lists.BIPARTITE)

REGISTRY = {format.name: format for format in (*EDGE_LISTS, *SHAPED, *SIGNED)}
FORMATS = (*ANY_TABLE, *REGISTRY)


def format_named(name: str) -> str:
    """The entry of `FORMATS` for `name`, which may be an alias and in any letter case."""
    names = {key(known): known for known in FORMATS}
    names |= {alias: format.name for format in REGISTRY.values() for alias in format.aliases}
    if key(name) not in names:
        raise OptionError(
            f"unknown format {name!r}{nearest(name, FORMATS)}; use one of {', '.join(FORMATS)}"
        )
    return names[key(name)]
