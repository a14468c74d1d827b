"""Formats of networks that are known but not read, so that none passes for an edge list."""

import re
from collections.abc import Collection

from netcouple_importers.graphs.document import COMMENT_LINES, Document
from netcouple_importers.graphs.formats.customer_cones import refuse_cones

_CONVERT = "convert it to GraphML, GML or an edge list"
_SAVE = "save the network as GraphML, GML or an edge list"
_UNREAD = {
    r"(?:\s*+(?:/\*(?s:.*?)\*/|//.*+|#.*+))*+\s*+(strict\s++)?(di)?graph\b[^\n{]*+\s*+\{(?!['}])": (
        f"a Graphviz file; {_CONVERT}, as gv2gml does"
    ),
    COMMENT_LINES + r"LEDA\.GRAPH": "a LEDA graph; convert it with networkx's read_leda and "
    "write_graphml",
    r".*+\n[ \d]++\n[RCPI][SUHZR][AE] {5}": "a Harwell-Boeing matrix; convert it with SciPy's "
    "hb_read and mmwrite",
    r"\s*+\*(node data|node properties|tie data)": f"a VNA file; {_CONVERT}",
    r'\s*+\(tlp\s+"': f"a Tulip file; {_CONVERT}",
    r"\s*+33D32945\b": f"a SteinLib STP file; {_CONVERT}",
    r"\s*+(Weighted)?AdjacencyGraph\n": f"a Ligra adjacency graph; {_CONVERT}",
    r"\s*+GRAPH \(#nodes": f"a GT-ITM graph; {_CONVERT}",
    r"\s*+NAME ?:.*+\n(.*+\n){0,5}?DIMENSION ?:": f"a TSPLIB problem; {_CONVERT}",
    r"(t # ?\d.*+\n)?v [01]\b.*+\n(v \d.*+\n)++(e \d+ \d|v.*\Z|\Z)": (
        f"in gSpan's format; {_CONVERT}"
    ),
    r"# Export from BRITE": "BRITE's export for a simulator; import its .brite file",
    r"\s*+DEMANDS \d+\n": "Repetita's demands, not a network; import its .graph file",
    r"\s*+[╙╟]── ": f"a drawing of a network in text; {_SAVE}",
    r"\s*+\\(documentclass|begin)\b": f"LaTeX; {_SAVE}",
    r"\s*+<table[\s>]": "an HTML table; save it as CSV",
    r"%!PS": f"a PostScript drawing; {_SAVE}",
    r"(---\s*+)?!!python/": f"YAML of Python objects, which is never loaded; {_SAVE}",
}

_NET2PLAN = re.compile(
    r"\s*+(<[?!][^>]*+>\s*+)*+<network\b(?s:.*?)"
    r"(<physicalTopology|<demandSet|<layer\s|\s(xCoord|nextElementId|ingressNodeId)=)"
)
_NETGRAPH = re.compile(
    r"^(network|blueprints):[ \t]*+(#.*+)?\n"
    r"(([ \t#].*+)?\n)*?[ \t]++(nodes|links|groups|adjacency):",
    re.M,
)
# GNPy's other JSON files, by a key that each has at its top.
_GNPY = {
    "path-request|gnpy-path-computation:services": "service requests",
    "response|gnpy-path-computation:responses": "computed paths",
    "edfa|roadm|transceiver|si|gnpy-eqpt-config:equipment": "equipment library",
    "nf_ripple|gain_ripple|gnpy-edfa-config:edfa-config": "amplifier settings",
    "raman_params|nli_params|gnpy-sim-params:sim-params": "simulation parameters",
    "spectrum|gnpy-spectrum:spectrum": "spectrum",
    "type_variety|operational": "settings of one element",
}


def refuse_lookalikes(document: Document) -> None:
    """As `refuse_unread`, for formats that have the signature of another."""
    if _NET2PLAN.match(document.text[:100_000]):
        raise document.source.error(
            "is a Net2Plan design, which is not read; export its table of links to Excel or CSV"
        )


def refuse_unread_json(document: Document, keys: Collection[str]) -> None:
    """As `refuse_unread`, for a JSON object that has these `keys` and lists no links."""
    for names, kind in _GNPY.items():
        if any(name in keys for name in names.split("|")):
            raise document.source.error(
                f"is GNPy's {kind}, not a network; import the file of 'elements' and 'connections'"
            )
    if "workflow" in keys and ("steps" in keys or "network" in keys):
        raise document.source.error(
            f"is NetGraph's scenario or results, which is not read; {_SAVE}"
        )


def refuse_unread(document: Document) -> None:
    """Raise an error that names the format of `document`, if it is one of these."""
    start = document.text[:10_000]
    for pattern, kind in _UNREAD.items():
        if re.match(pattern, start, re.I):
            raise document.source.error(f"is {kind}")
    if document.options.format in (None, "caida"):
        refuse_cones(document.source, document.text)
    if "network:" in document.text and _NETGRAPH.search(document.text[:1_000_000]):
        raise document.source.error(f"is a NetGraph scenario, which is not read; {_SAVE}")
