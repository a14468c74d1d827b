"""Numeric attributes of nodes and links, from each format that has them."""

import io

import networkx as nx
import numpy as np
import pytest

from netcouple_importers import read_network, read_traffic
from tests.importers.files import cases, notes, read, refusal, write
from tests.importers.test_source import zipped
from tests.support import real_data

PLACE = {"latitude": 50.5, "longitude": 4.25}
DRAWN = {"x": 4.25, "y": 50.5}
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (
  1 ( 4.25 50.5 )
  2 ( 5.5 51 )
  3
)
LINKS (
  L1 ( 1 2 ) 10.00 0.00 2.00 0.00 ( 40.00 99.00 )
  L2 ( 2 3 ) 0.00 0.00 1.00 0.00 ( )
)
DEMANDS (
  D1 ( 1 2 ) 1 7.00 UNLIMITED
  D2 ( 2 1 ) 1 1.50 UNLIMITED
)
"""
SNDLIB_XML = """<network><networkStructure><nodes coordinatesType="geographical">
<node id="1"><coordinates><x>4.25</x><y>50.5</y></coordinates></node><node id="2"/></nodes>
<links><link id="L"><source>1</source><target>2</target><routingCost>2</routingCost>
<preInstalledModule><capacity>10</capacity><cost>0</cost></preInstalledModule>
<additionalModules><addModule><capacity>40</capacity></addModule></additionalModules></link></links>
</networkStructure><demands><demand id="D"><source>1</source><target>2</target>
<demandValue> 8.5 </demandValue></demand></demands></network>"""
REPETITA = """NODES 3
label x y
a 0.0 0.0
b 4.25 50.5
c 5.5 51.5

EDGES 4
label src dest weight bw delay
e0 1 2 3 10 7
e1 2 1 3 10 7
e2 0 1 1 20 9
e3 1 0 1 20 9
"""
REPETITA_DEMANDS = "DEMANDS 3\nlabel src dest bw\nd0 0 1 5\nd1 1 2 7\nd2 1 1 100\n"
TOPOHUB = """{"graph": {"demands": {"1": {"2": 8.5}}}, "nodes": [{"id": 1, "pos": [4.25, 50.5]},
{"id": 2, "pos": [7.25, 54.5]}], "edges": [{"source": 1, "target": 2, "dist": 489,
"ecmp_fwd": {"uni": 100}}]}"""


def npy(array):
    file = io.BytesIO()
    np.save(file, np.array(array))
    return file.getvalue()


# What node 1 has, and what the link from 1 to 2 has.
SAMPLES = {
    "sndlib": (SNDLIB, (PLACE | {"demand": 8.5}, {"capacity": 10, "routing_cost": 2})),
    "sndlib xml": (SNDLIB_XML, (PLACE | {"demand": 8.5}, {"capacity": 10, "routing_cost": 2})),
    "sndlib pixels": (
        SNDLIB_XML.replace("geographical", "pixel"),
        (DRAWN | {"demand": 8.5}, {"capacity": 10, "routing_cost": 2}),
    ),
    "repetita": (REPETITA, (PLACE, {"weight": 3, "bw": 10, "delay": 7, "capacity": 10})),
    "topohub": (TOPOHUB, (PLACE | {"demand": 8.5}, {"dist": 489})),
    "topohub in a plane": (TOPOHUB.replace("489", "5"), (DRAWN | {"demand": 8.5}, {"dist": 5})),
    "pos that fits km": (TOPOHUB.replace("demands", "notes"), (PLACE, {"dist": 489})),
    "json layout": (
        '{"nodes": [{"id": "1", "pos": [4.25, 50.5]}, {"id": "2"}], "links": [["1", "2", 3]]}',
        (DRAWN, {"weight": 3}),
    ),
    "json with text and inner objects": (
        '{"nodes": [{"id": "1", "up": true, "location": {"lat": "50.5", "lng": 4.25}}, {"id": 2}],'
        '"links": [{"from": "1", "to": "2", "properties": {"km": "3", "loss": NaN}}]}',
        (PLACE, {"km": 3}),
    ),
    "json records": ('[{"src": 1, "dst": 2, "km": 3}]', ({}, {"km": 3})),
    "cytoscape": (
        '{"elements": {"nodes": [{"data": {"id": "1"}, "position": {"x": 4.25, "y": 50.5}},'
        '{"data": {"id": "2"}}], "edges": [{"data": {"source": "1", "target": "2", "km": 3}}]}}',
        (DRAWN, {"km": 3}),
    ),
    "topology zoo": (
        "graph [ node [ id 1 Longitude 4.25 Latitude 50.5 ] node [ id 2 ]\n"
        'edge [ source 1 target 2 LinkSpeed "1" LinkSpeedUnits "G" LinkSpeedRaw 1000000000.0 ]\n'
        'edge [ source 2 target 1 LinkSpeed "155" LinkSpeedUnits "M" LinkSpeedRaw 155000000.0 ] ]',
        (PLACE, {"LinkSpeedRaw": 1.155e9, "capacity": 1.155e9}),
    ),
    "gml drawing": (
        "graph [ node [ id 1 graphics [ x 4.25 y 50.5 w 9 ] ] node [ id 2 ]"
        " edge [ source 1 target 2 value 3 ] ]",
        (DRAWN, {"value": 3}),
    ),
    "graphml defaults": (
        '<graphml><key id="a" for="edge" attr.name="km"><default>3</default></key>'
        '<key id="b" for="node" attr.name="users"><default>9</default></key><graph>'
        '<node id="1"><data key="b">4</data></node><node id="2"/><edge source="1" target="2"/>'
        "</graph></graphml>",
        ({"users": 4}, {"km": 3}),
    ),
    "gexf keys of each class": (
        '<gexf><graph><attributes class="node"><attribute id="0" title="users"/></attributes>'
        '<attributes class="edge"><attribute id="0" title="km"><default>3</default></attribute>'
        '</attributes><nodes><node id="1"><attvalues><attvalue for="0" value="4"/></attvalues>'
        '<viz:position x="4.25" y="50.5"/></node><node id="2"/></nodes>'
        '<edges><edge source="1" target="2" weight="2"/></edges></graph></gexf>',
        (DRAWN | {"users": 4}, {"km": 3, "weight": 2}),
    ),
    "gdf": (
        "nodedef>name VARCHAR,lat DOUBLE,lng DOUBLE\n1,50.5,4.25\n2,,\n"
        "edgedef>km DOUBLE,node1 VARCHAR,node2 VARCHAR\n3,1,2\n",
        (PLACE, {"km": 3}),
    ),
    "pajek": ('*Vertices 2\n1 "a b" 4.25 50.5 box\n*Edges\n1 2 3 c Red\n', (DRAWN, {"weight": 3})),
    "pajek matrix": ("*Vertices 2\n*Matrix\n0 3\n3 0\n", ({}, {"weight": 3})),
    "brite": (
        "Topology: ( 2 Nodes, 1 Edges )\nNodes: ( 2 )\n1 4.25 50.5\n2 1 1\n"
        "Edges: ( 1 )\n0 1 2 3 0.5 10 -1 -1 E_RT U\n",
        (DRAWN, {"length": 3, "delay": 0.5, "bandwidth": 10, "capacity": 10}),
    ),
    "inet": ("3 2\n0 1 1\n1 4.25 50.5\n2 7 7\n0 1 9\n1 2 3\n", (DRAWN, {"weight": 3})),
    "dimacs paths": ("p sp 2 2\nv 1 4.25 50.5\na 1 2 3\na 2 1 3\n", (DRAWN, {"weight": 3})),
    "dimacs flow": ("p max 2 1\nn 1 s\nn 2 t\na 1 2 3\n", ({}, {"capacity": 3})),
    "metis": ("3 2 11\n9 2 5\n8 1 5 3 7\n7 2 7\n", ({"weight": 9}, {"weight": 5})),
    "konect": ("% sym posweighted\n1 2 3 1700\n", ({}, {"weight": 3, "column4": 1700})),
    "netzschleuder": (
        zipped(
            {
                "edges.csv": b"# source, target, km\n1,2,3\n",
                "nodes.csv": b'# index, lat, lon, _pos\n1,50.5,4.25,\n2,51,5,"array([1., 2.])"\n',
            }
        ),
        (PLACE, {"km": 3}),
    ),
    "apoc": (
        "_id,_labels,at,km,_start,_end,_type,km\n1,:A,,4,,,,\n2,:A,,,,,,\n,,,,1,2,L,3\n",
        ({"km": 4}, {"km": 3}),
    ),
    "multinet": (
        "#ACTOR ATTRIBUTES\nusers,NUMERIC\n#EDGE ATTRIBUTES\nl,km,NUMERIC\n"
        "#ACTORS\n1,4\n2,5\n#EDGES\n1,2,l,3\n",
        ({"users": 4}, {"km": 3}),
    ),
    "ucinet": ("dl n=2 format=edgelist1\ndata:\n1 2 3\n", ({}, {"weight": 3})),
    "tgf": ("1 a\n2 b\n#\n1 2 3\n", ({}, {"weight": 3})),
    "weighted edge list": ("1 2 0,5\n2 3 1,5\n3 40 2\n", ({}, {"weight": 0.5})),
    "networkx's dictionaries": (
        "1 2 {'kind': 'x: 9', 'in': {'a': 1, 'b': 2}, 'km': np.float64(3.5)}\n2 3 {}\n",
        ({}, {"km": 3.5}),
    ),
    "named columns": (
        "km;from;to;Capacity (Gbps);kind\n1.234,5;1;2;10;x\n2,5;2;3;;y\n",
        ({}, {"km": 1234.5, "Capacity (Gbps)": 10}),
    ),
    "columns of the ends": (
        "source,target,lat1,lon1,lat2,lon2,source_users,target_users\n1,2,50.5,4.25,51,5,4,9\n",
        (PLACE | {"users": 4}, {}),
    ),
    "matrix": (",1,2,x\n1,0,3,0\n2,3,0,1\nx,0,1,0\n", ({}, {"weight": 3})),
    "matrix of ones": (",1,2,x\n1,0,1,0\n2,1,0,1\nx,0,1,0\n", ({}, {})),
    "matrix with thousands": (
        ";1;2;x\n1;0;1.200;0\n2;1.200;0;2,5\nx;0;1.000,5;0\n",
        ({}, {"weight": 1200}),
    ),
    "matrix market": (
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 3\n",
        ({}, {"weight": 3}),
    ),
    "numpy links": (npy([[1, 2, 3.5], [2, 5, 1], [5, 6, 1], [6, 7, 2]]), ({}, {"weight": 3.5})),
}


@cases(SAMPLES)
def test_keeps_the_numbers(content, expected):
    graph = read(content)
    node = {name: value for name, value in graph.nodes["1"].items() if name != "name"}
    assert (node, graph.edges["1", "2"]) == expected
    assert all(type(value) is float for value in node.values())


@pytest.mark.parametrize("format", ["gml", "graphml", "gexf"])
def test_keeps_what_networkx_writes(format):
    graph = nx.MultiGraph([("a", "b", {"capacity": 10, "km": 5.5})])
    graph.add_edge("b", "a", capacity=2, km=7.5)
    graph.add_node("a", Lat=50.5, Long=4.25, city="Ghent")
    getattr(nx, f"write_{format}")(graph, "data")
    found = read_network("data")
    assert found.nodes["a"] | {"name": "a"} == PLACE | {"name": "a"}
    assert found.edges["a", "b"] == {"capacity": 12, "km": 5.5}


HEADER = "from,to,capacity,km\n"


@cases(
    {
        "parallel": ("a,b,10,5\nb,a,1,4\nb,c,1,1\n", (11, 4, "2 parallel circuits on 1 link")),
        "both ways": ("a,b,10,5\nb,a,10,5\nb,c,1,1\nc,b,1,1\n", (10, 5, "the other direction")),
        "parallel both ways": (
            "a,b,10,5\nb,a,10,5\na,b,1,4\nb,a,1,4\n",
            (11, 4, "2 parallel circuits"),
        ),
        "unequal ways": ("a,b,10,5\nb,a,8,5\n", (8, 5, "each direction's own 'capacity'")),
        "a share unknown": ("a,b,10,5\na,b,,4\n", (10, 4, "missing from some parallel")),
        "after a self-loop": ("c,c,1,1\na,b,10,5\n", (10, 5, "1 self-loop")),
        "a word": ("a,b,10,5\nb,c,10G,1\n", (10, 5, "of 1 link, as '10G' is not a number")),
        "in doubt": ('a,b,"1,500",5\n', (None, 5, "could have a decimal or a thousands mark")),
    }
)
def test_merges_links_and_says_so(content, expected):
    graph = read(HEADER + content)
    link = graph.edges["a", "b"]
    assert (link.get("capacity"), link["km"]) == expected[:2]
    assert expected[2] in notes(graph)


def test_no_column_takes_the_place_of_a_relationship_or_passes_the_limit():
    assert read("from,to,relationship\n1,2,-1\n").edges["1", "2"] == {}
    graph = read(f"from,to,{','.join(f'c{at}' for at in range(101))}\n1,2{',7' * 101}\n")
    assert len(graph.edges["1", "2"]) == 100 and "'c100', past the limit" in notes(graph)


def test_sndlib_has_no_capacity_where_none_is_installed():
    graph = read(SNDLIB)
    assert graph.edges["2", "3"] == {"routing_cost": 1}
    assert graph.nodes["3"] == {"demand": 0}


@cases(
    {
        "cut off": (SNDLIB[:-3], "no whole section of DEMANDS"),
        "negative": (SNDLIB.replace("7.00", "-7"), "line 12: the demand '-7' is not"),
        "no node": (SNDLIB.replace("D1 ( 1", "D1 ( 9"), "line 12: a demand names '9'"),
    }
)
def test_refuses_faulty_demands(content, expected):
    assert expected in refusal(read, content)


def test_repetitas_demands_come_from_beside_it_or_from_a_named_file():
    def demands(**options):
        return dict(read_network("x.graph", **options).nodes(data="demand"))

    write(REPETITA, "x.graph")
    assert demands(demands=write(REPETITA_DEMANDS)) == {"0": 5, "1": 12, "2": 7}
    write("DEMANDS 1\nlabel src dest bw\nd0 0 2 1\n", "x.demands")
    assert demands() == {"0": 1, "1": 0, "2": 1}
    assert demands(demands=write(SNDLIB)) == {"0": 0, "1": 8.5, "2": 8.5}
    assert "truncated" in refusal(demands, demands=write(REPETITA_DEMANDS[:-11]))
    assert "has no demands" in refusal(demands, demands="x.graph")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (SNDLIB, {("a:1", "b:2"): 7, ("b:2", "a:1"): 1.5}),
        (SNDLIB_XML, {("a:1", "b:2"): 8.5}),
        (REPETITA_DEMANDS, {("a:0", "a:1"): 5, ("a:1", "b:2"): 7}),
    ],
)
def test_demands_are_a_traffic_matrix_too(content, expected):
    assert read_traffic(write(content), nodes=(["0", "1"], ["2"])) == expected


def test_three_copies_of_a_real_backbone_agree():
    native, xml, topohub = (
        read_network(real_data(f"backbones/{name}.gz"))
        for name in (
            "sndlib-germany50.txt",
            "sndlib-germany50.xml",
            "topohub-sndlib-germany50.json",
        )
    )
    by_name = {data.pop("name"): data for data in topohub.nodes.values()}
    assert dict(native.nodes) == dict(xml.nodes) == by_name
    assert native.nodes["Aachen"] == {"latitude": 50.76, "longitude": 6.04, "demand": 55}
