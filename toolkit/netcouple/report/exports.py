"""A run in the formats of other tools: GraphML, GEXF and CSV."""

import csv
import io
import json
import re
from collections import Counter
from typing import Any, BinaryIO

import networkx as nx
from networkx.readwrite.graphml import GraphMLWriter

from netcouple.model import WORST, WORST_FIGURES
from netcouple.report.export_circuits import ALWAYS
from netcouple.report.export_graph import coupling_edges
from netcouple.runs import FIGURES, Run
from netcouple_importers.text.cells import protect

SETTINGS = ("a", "b", "method", "routing", "traffic", "upstream", "minimize", "length")
OF_A_LINK = ("capacity", "utilisation", "km")
AT_WORST = tuple(WORST + name for name in WORST_FIGURES)
DIRECTIONS = ("load_a_to_b", "load_b_to_a")
POSITION = ("latitude", "longitude", "x", "y")
# What XML 1.0 cannot hold, and the carriage return, which its parsers turn into a line feed
NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# As the first cell of a row, such an id would be read as a comment, or hide the separator.
BAD_START = re.compile(r'^(# |")|[,;]$')


def write_links(run: Run, joined: nx.Graph, file: BinaryIO) -> None:
    """Write the links of `run` to `file` as CSV. Its first columns make it a coupling file.

    `joined` is the run's graph, as `Store.run_graph` gives it and `export_graph` adds to it.
    """
    # Unlike labels, the networks' names still hold when they are given in another order.
    naming = ["a_network", "a", "b_network", "b"] if run.labelled else ["a", "b"]
    rows: list[dict[str, Any]] = []
    for link, data in zip(run.links, coupling_edges(run, joined), strict=True):
        a, b = run.ends(link)
        ends = {"a": joined.nodes[a], "b": joined.nodes[b]}
        named = dict(zip(("a_network", "a"), run.network_and_id(a), strict=True))
        named |= zip(("b_network", "b"), run.network_and_id(b), strict=True)
        loads = [data.get("load"), data.get("load_back")]
        rows.append(
            {column: named[column] for column in naming}
            | {f"{side}_{key}": ends[side][key] for key in ("name", "load") for side in ends}
            | {"kept": bool(data.get("kept")), "load": loads[0]}
            | {"place": data.get("place")}
            | dict(
                zip(DIRECTIONS, loads if data.get("load_from") == a else loads[::-1], strict=True)
            )
            | {key: data.get(key) for key in OF_A_LINK}
            | {f"{side}_{key}": ends[side].get(key) for side in ends for key in POSITION}
            | {key: data.get(key) for key in ("traffic_has_unit", "cost", "length", "worst_load")}
        )
    # `capacity` is a result under the run's model, so a quote needs its own column to be read back.
    for row, quoted in zip(rows, run.link_capacities or (), strict=False):
        row["quoted_capacity"] = quoted
    if any(BAD_START.search(row[naming[0]]) for row in rows):
        rows = [{"kept": None} | row for row in rows]
    _write_csv(rows, [*naming, "a_name", "b_name", "a_load", "b_load", "kept"], file)


def write_all_links(run: Run, joined: nx.Graph, file: BinaryIO) -> None:
    """Write a row of CSV to `file` for each link of `joined`, the graph of `run`; fullest first.

    A link is written in its busier direction.
    """
    rows: list[dict[str, Any]] = []
    for one, other, link in joined.edges.data():
        labels = (other, one) if link.get("load_from") == other else (one, other)
        ends = {end: joined.nodes[label] for end, label in zip(("from", "to"), labels, strict=True)}
        rows.append(
            {f"{end}_{key}": ends[end][key] for end in ends for key in ("network", "id", "name")}
            | {"kind": link["kind"], "kept": bool(link["kept"])}
            | {key: link.get(key) for key in ("load", "load_back", *OF_A_LINK, "place")}
            | {f"{end}_{key}": ends[end].get(key) for end in ends for key in POSITION}
            | {key: link.get(key) for key in ("traffic_has_unit", "capacity_back", "circuit_count")}
        )
    rows.sort(key=lambda row: (-(row["utilisation"] or 0), -row["load"]))
    _write_csv(rows, ["from_network", "from_id", "to_network", "to_id", "load"], file)


def write_circuits(rows: list[dict[str, Any]], file: BinaryIO) -> None:
    """Write the `rows` that `circuit_rows` gives to `file` as CSV."""
    _write_csv(rows, ALWAYS, file)


def write_loads(run: Run, joined: nx.Graph, file: BinaryIO) -> None:
    """Write a row of CSV to `file` for each node of `joined`, the graph of `run`; busiest first."""
    always = ["network", "id", "name", "degree", "coupling_links", "capacity", "load"]
    nodes = sorted(_nodes(run, joined).values(), key=lambda node: -node["load"])
    rows = [{key: node.get(key) for key in (*always, "weight", *POSITION)} for node in nodes]
    _write_csv(rows, always, file)


def write_graphml(run: Run, joined: nx.Graph, file: BinaryIO) -> None:
    """Write `joined`, the graph of `run`, to `file` as GraphML, with the model and the figures."""
    graph = _for_xml(run, joined)
    settings = {key: getattr(run, key) for key in (*SETTINGS, "cross_traffic", "worst_failure")}
    settings["networks"] = json.dumps(run.names, ensure_ascii=False)
    names = (*FIGURES, *AT_WORST, "total_traffic", "km", "cost", "headroom_bound")
    figures = ((name, getattr(run, name)) for name in names)
    graph.graph |= _xml_values(
        {"run": run.id, **settings, "traffic_has_unit": run.traffic_has_unit}
    )
    graph.graph |= {name: float(value) for name, value in figures if value is not None}
    writer = GraphMLWriter(graph)
    # networkx puts the graph's attributes last, where Cytoscape takes them for the last edge's.
    element = writer.xml.find("graph")
    element[:] = sorted(element, key=lambda child: child.tag != "data")
    writer.dump(file)


def write_gexf(run: Run, joined: nx.Graph, file: BinaryIO) -> None:
    """Write `joined`, the graph of `run`, to `file` as GEXF."""
    graph = _for_xml(run, joined)
    graph.graph["name"] = _xml_text(f"{run.title}, run {run.id}")
    for _, node in graph.nodes(data=True):
        node["label"] = node["name"]
    nx.write_gexf(graph, file)


def _nodes(run: Run, joined: nx.Graph) -> dict[str, dict[str, Any]]:
    """Numbers are made floats, since in XML an attribute has one type."""
    gateways = Counter(label for link in run.links for label in run.ends(link))
    limited = joined if run.capacity_given is None else set(run.capacity_given)
    nodes = {}
    for label, node in joined.nodes(data=True):
        nodes[label] = node | {"load": float(node["load"]), "coupling_links": gateways[label]}
        if label.startswith("u:"):  # an upstream AS only forwards
            continue
        if label in limited:
            nodes[label]["capacity"] = float(run.capacity or (run.capacities or {})[label])
        if run.weights:
            nodes[label]["weight"] = float(run.weights.get(label, 0))
    return nodes


def _for_xml(run: Run, joined: nx.Graph) -> nx.Graph:
    graph, keys = type(joined)(), {}
    for label, node in _nodes(run, joined).items():
        key = _xml_text(label)
        while key != label and (key in joined or key in graph):
            key += "_"
        keys[label] = key
        node["node_id"] = node.pop("id")  # igraph and GEXF both keep `id` for the element's own
        graph.add_node(key, **_xml_values(node))
    for number, (one, other, link) in enumerate(joined.edges.data()):
        start = {"load_from": keys.get(link.get("load_from"))}
        key_of_edge = [number] * graph.is_multigraph()  # it becomes an id, which must be unique
        graph.add_edges_from([(keys[one], keys[other], *key_of_edge, _xml_values(link | start))])
    return graph


def _xml_values(attributes: dict[str, Any]) -> dict[str, Any]:
    return {
        name: _xml_text(value) if isinstance(value, str) else value
        for name, value in attributes.items()
        if value is not None
    }


def _xml_text(text: str) -> str:
    return NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)


def _write_csv(rows: list[dict[str, Any]], always: list[str], file: BinaryIO) -> None:
    """A column that is empty in every row is left out, unless it is `always` there."""
    columns = [
        column
        for column in (rows[0] if rows else always)
        if column in always or any(row[column] is not None for row in rows)
    ]

    def cell(value: Any) -> Any:
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, str | None):
            return protect(value or "")
        return int(value) if value == int(value) and abs(value) < 2**53 else value

    text = io.StringIO()
    csv.writer(text).writerow(columns)
    # Quotes keep a spreadsheet that splits at semicolons from finding a formula inside a cell.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([cell(row[column]) for column in columns] for row in rows)
    file.write(text.getvalue().encode())
