"""GML, GraphML, GEXF, Pajek and node-link JSON."""

import json
from pathlib import Path

import igraph
import networkx as nx
import pytest

from netcouple_importers import read_network
from tests.importers.files import cases, links, notes, read, refusal

WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
    "json": lambda graph, path: Path(path).write_text(
        json.dumps(nx.node_link_data(graph, edges="edges"))
    ),
}


@pytest.mark.parametrize("ids", [["2", "0", "1"], ["4766", "1", "77"], ["Zürich", "R&D", "x"]])
@pytest.mark.parametrize("format", WRITERS)
def test_reads_what_networkx_writes(format, ids):
    graph = nx.path_graph(ids, nx.MultiDiGraph)
    graph.add_edge(ids[1], ids[0], weight=2.0)
    WRITERS[format](graph, "data")
    for options in ({}, {"format": format.upper()}):
        found = read_network("data", **options)
        assert links(found) == links(nx.path_graph(ids))
        assert all(word in notes(found) for word in ("1 reversed link", "directions", "'weight'"))
    text = Path("data").read_text()
    assert links(read(text.replace("\n", "\r\n").encode("utf-16"))) == links(found)
    if format != "pajek":  # which marks no end
        assert "truncated" in refusal(read, text[: text.rindex("target")])


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "ncol", "edgelist"])
def test_reads_what_igraph_writes(format):
    graph = igraph.Graph.Famous("Zachary")
    graph.vs["name"] = [f"member{index}" for index in range(34)]
    graph.es["weight"] = 1
    graph.write("data", format=format)
    assert nx.is_isomorphic(read_network("data"), nx.karate_club_graph())


GML_LINKS = "edge [ source 1 target 2 ] edge [ source 2 target 3 ]"
XML_NODES = '<node id="1"/><node id="2"/><node id="3"/>'
XML_LINKS = '<edge source="1" target="2"/><edge source="2" target="3"/>'
TWINS = {
    "gml repeated links": f"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] {GML_LINKS * 2} ]",
    "gml without nodes": f"graph [ {GML_LINKS} ]",
    "gml nested and commented": 'Creator "x [y]"\n# note\nGraph\n[\n'
    " node [ id 1 graphics [ id 9 ] ]\n"
    f' node [ id 2 label "a # ]\nb" ] {GML_LINKS} node [ id 3.0 ] ]',
    "pajek without vertex lines": "*Vertices 3\n*Edges\n1 2\n2 3\n",
    "pajek several sections": '*Vertices 3\n*Arcs :1 "x"\n1 2 1\n*Arcs :2 "y"\n2 3 1\n*Edges\n',
    "pajek title": "*Network Bob's \"net: a, b; *c\n% note\n"
    "*vertices 3\n*ARCS\n1 2\n\n3 2 1 c Red\n",
    "pajek bare title": "Bob's net, 1998\n*Vertices 3\n*Edges\n1 2\n2 3\n",
    "pajek lists": "*Vertices 3\n*Arcslist\n2 1 3\n3\n",
    "pajek matrix": "*Vertices 3\n*Matrix\n0 1 0\n1 0.0 2.5\n0 1 0\n",
    "pajek project": "*Network x\n*Vertices 3\n*Edges\n1 2\n2 3\n"
    "*Partition y\n*Vertices 3\n1\n1\n2\n",
    "graphml, no namespace": f"\n<graphml><graph>{XML_LINKS}{XML_NODES}</graph></graphml>",
    "graphml with doctype": '<!DOCTYPE graphml SYSTEM "graphml.dtd">'
    f"<graphml><graph>{XML_NODES}{XML_LINKS}</graph></graphml>",
    "gexf of any version": f'<gexf xmlns="x" version="9"><graph><nodes>{XML_NODES}</nodes>'
    f"<edges>{XML_LINKS}</edges></graph></gexf>",
    "json numbers and text": '{"nodes": [{"id": 1}, {"id": "2"}, {"id": 3.0}],'
    '"links": [{"source": "1", "target": 2}, {"Source": 2.0, "Target": {"id": 3}}]}',
    "json pairs": '{"edges": [[1, 2], [2, 3]]}',
}


@pytest.mark.parametrize("content", TWINS.values(), ids=TWINS)
def test_reads_like_its_clean_twin(content):
    assert links(read(content)) == "1-2 2-3"


@cases(
    {
        "gml repeated labels": (
            f'graph [ node [ id 1 label "None" ] node [ id 2 label "None" ] node [ id 3 ] '
            f"{GML_LINKS} ]",
            {"1": "None", "2": "None", "3": None},
        ),
        "gml entities": (
            'graph [ node [ id 1 label "Z&#252;rich &amp; AT&T" ] node [ id 2 ] '
            "edge [ source 1 target 2 ] ]",
            {"1": "Zürich & AT&T", "2": None},
        ),
        "pajek phrases": (
            '*Vertices 3\n1 "St. John\'s" 0.1 0.2\n2 Oslo\n*Edges\n1 2\n',
            {"1": "St. John's", "2": "Oslo", "3": None},
        ),
        "pajek two modes": ("*Vertices 3 1\n*Matrix\n1 1\n", {"1": None, "2": None, "3": None}),
        "graphml declared code page": (
            '<?xml version="1.0" encoding="euc-kr"?><graphml><key id="k" attr.name="label"/><graph>'
            '<node id="1"><data key="k">서울</data></node><node id="2"/>'
            '<edge source="1" target="2"/></graph></graphml>'.encode("euc-kr"),
            {"1": "서울", "2": None},
        ),
        "graphml from yEd": (
            '<graphml><graph><node id="1"><data key="d"><y:ShapeNode>'
            '<y:NodeLabel>Oslo</y:NodeLabel></y:ShapeNode></data></node><node id="2"/>'
            '<edge source="1" target="2"/></graph></graphml>',
            {"1": "Oslo", "2": None},
        ),
        "json by position": (
            '{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 0, "target": 1}]}',
            {"0": "x", "1": "y"},
        ),
        "json by position with ids": (
            '{"nodes": [{"id": "x"}, {"id": "y"}], "links": [{"source": 0, "target": 1}]}',
            {"x": None, "y": None},
        ),
    }
)
def test_names(content, expected):
    assert dict(read(content).nodes(data="name")) == expected


def test_pajek_relation_as_layer():
    assert sorted(read(TWINS["pajek several sections"], layer="y").edges) == [("2", "3")]


@cases(
    {
        "gml unknown node": (
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
            "line 3: a link names '2'",
        ),
        "gml repeated id": (
            "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]",
            "line 3: the node '1' is declared twice",
        ),
        "gml no target": ("graph [\nedge [ source 1 ] ]", "line 2: the edge has no target"),
        "gml missing bracket": (
            "graph [\nnode [ id 1\nnode [ id 2 ] ] ]",
            "line 3: this node is misplaced",
        ),
        "gml early bracket": (
            f"graph [ {GML_LINKS} ]\nedge [ source 3 target 4 ]",
            "line 2: this edge",
        ),
        "gml two graphs": (f"graph [ {GML_LINKS} ]\ngraph [ ]", "line 2: holds a second graph"),
        "pajek out of range": (
            "*Vertices 2\n*Edges\n1 3\n",
            "line 3: '3' is not a vertex number from 1 to 2",
        ),
        "pajek short matrix": ("*Vertices 2\n*Matrix\n0 1\n1\n", "has 3 entries, not 2 by 2"),
        "pajek unknown section": ("*Vertices 2\n*Edgs\n1 2\n", "line 2: unknown Pajek section"),
        "xml of another kind": ('<?xml version="1.0"?>\n<svg/>', "line 2: is XML of 'svg'"),
        "xml bare ampersand": (
            '<graphml>\n<node id="AT&T"/></graphml>',
            "line 2: the XML is not well formed",
        ),
        "xml hyperedge": ("<graphml><graph><hyperedge/></graph></graphml>", "'hyperedge'"),
        "json null end": ('{"links": [{"source": 1, "target": null}]}', "link 1 has no id"),
        "json stray comma": ('{"links": [\n[1, 2],\n]}', "the JSON is not valid"),
    }
)
def test_faults_are_named(content, expected):
    assert expected in refusal(read, content)


def test_a_wrong_format_is_refused():
    assert "its content is gml, not csv" in refusal(read, TWINS["gml without nodes"], format="csv")
    assert "did you mean 'graphml'" in refusal(read, "1 2", format="grapml")
    assert "not well formed" in refusal(read, "1 2", format="gexf")
    assert "--layer does not apply" in refusal(read, TWINS["json pairs"], layer=1)
