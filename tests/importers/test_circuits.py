"""Circuits, matrices and planned links, as import keeps them."""

import gzip

import networkx as nx
import pytest

from netcouple.workflows.user_graphs import simple
from netcouple_importers import Circuit, read_network, read_traffic
from netcouple_importers.graphs.building.link_text import MOST_LINKS
from tests.importers.files import cases, links, notes, read, refusal, write

HEADER = "source,target,metric\n"
GML = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 2 target 3 ] {} ]"
GRAPHML = '<graphml><graph><node id="P"/><node id="Q"/>{}</graph></graphml>'
REPETITA = """NODES 3
label x y
P 6.9 50.9
Q 7.1 50.7
R 8.7 50.1

EDGES 4
label src dest weight bw delay
there 0 1 1 10 1
back 1 0 1 10 1
on 1 2 1 10 1
home 2 1 1 10 1
"""
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (
 A ( 1.5 50.5 )
 B ( 2.5 51.5 )
 C ( 3.5 50.2 )
)
LINKS (
 L1 ( A B ) 1000 0 0 0 ( )
 L2 ( B C ) 1000 0 0 0 ( )
)
DEMANDS (
 D1 ( A C ) 155 4 UNLIMITED
 D2 ( A B ) 2 4 UNLIMITED
)
"""


def metrics(graph):
    """Each circuit as 'PQ 10', or 'PQ 10/20' where the way back differs."""
    return [
        f"{each.source}{each.target} {each.values['metric']:g}"
        + (f"/{each.back['metric']:g}" if each.back else "")
        for each in graph.graph.get("circuits", [])
    ]


@cases(
    {
        "each once": (HEADER + "P,Q,1\nQ,R,2\n", []),
        "alike both ways": (HEADER + "P,Q,1\nQ,P,1\nQ,R,2\nR,Q,2\n", []),
        "stated one way": (HEADER + "P,Q,1\nQ,P,\nQ,R,2\nR,Q,2\n", []),
        "bare repeats": ("source,target\nP,Q\nP,Q\nQ,R\n", []),
        "parallel": (HEADER + "P,Q,1\nQ,Q,5\nP,Q,9\nQ,R,2\n", ["PQ 1", "PQ 9", "QR 2"]),
        "few are reversed": (HEADER + "P,Q,1\nQ,P,9\nQ,R,2\n", ["PQ 1", "QP 9", "QR 2"]),
        "unequal ways": (HEADER + "P,Q,9\nQ,P,1\nQ,R,2\nR,Q,2\n", ["PQ 9/1", "QR 2"]),
        "by value, then order": (HEADER + "P,Q,1\nP,Q,2\nQ,P,3\nQ,P,1\n", ["PQ 1", "PQ 2/3"]),
        "no answer": (HEADER + "P,Q,1\nP,Q,2\nQ,P,2\n", ["PQ 1", "PQ 2"]),
        "by id": (
            "source,target,metric,circuit_id\nP,Q,1,7\nP,Q,2,8\nQ,P,1,8\nQ,P,2,7\n",
            ["PQ 1/2", "PQ 2/1"],
        ),
        "ids differ": ("source,target,metric,circuit\nP,Q,1,x\nQ,P,1,y\n", ["PQ 1", "QP 1"]),
        "one id reversed": (
            "source,target,metric,circuit\nP,Q,1,x\nQ,P,3,x\nQ,R,1,y\nR,S,1,z\n",
            ["PQ 1/3", "QR 1", "RS 1"],
        ),
    }
)
def test_lists_circuits_where_links_do_not_say_it_all(content, expected):
    assert metrics(read(content)) == expected


def test_names_and_text_go_to_circuits_and_links_stay_merged():
    graph = read(
        "Circuit ID,from,to,capacity,srlg,provider\nc1,P,Q,10,4,x\nc2,P,Q,40,n,x\nc3,Q,R,5,,x\n"
    )
    assert [
        (each.name, each.values["capacity"], each.text) for each in graph.graph["circuits"]
    ] == [
        ("c1", 10, {"srlg": "4"}),
        ("c2", 40, {"srlg": "n"}),
        ("c3", 5, {}),
    ]
    assert graph.edges["P", "Q"]["capacity"] == 50
    assert "kept the circuits' 'srlg' as text" in notes(graph)


@cases(
    {
        "GML": (GML.format("edge [ source 1 target 2 ] edge [ source 2 target 1 ]"), ["", "", ""]),
        "GML's label": (GML.format('edge [ source 1 target 2 label "x" ]'), ["", "x"]),
        "serial ids": (GRAPHML.format('<edge id="e0" source="P" target="Q"/>'), []),
        "own ids": (GRAPHML.format('<edge id="P-Q" source="P" target="Q"/>'), ["P-Q"]),
        "Repetita": (REPETITA, []),
        "Repetita unequal": (REPETITA.replace("1 0 1 10", "1 0 5 10"), ["there", "on"]),
        "SNDlib": (SNDLIB, ["L1", "L2"]),
    }
)
def test_formats_that_declare_links(content, expected):
    assert [each.name for each in read(content).graph.get("circuits", [])] == expected


def test_circuits_follow_labels_that_become_ids():
    nx.write_gml(nx.MultiGraph(["PQ", "PQ", "QR"]), "data")
    assert [each[:2] for each in read_network("data").graph["circuits"]] == [
        *[("P", "Q")] * 2,
        ("Q", "R"),
    ]


@pytest.mark.slow
def test_a_large_network_keeps_no_text():
    graph = read("from,to,duct\n" + "".join(f"{n},{n + 1},x\n" for n in range(MOST_LINKS + 1)))
    assert "circuits" not in graph.graph and "not a plain number: 'duct'" in notes(graph)


def test_the_largest_component_takes_its_circuits_and_demands():
    matrix = write("source,target,amount\nP,R,1\nP,X,2\nX,Y,3\n", "tm.csv")
    graph = read(HEADER + "P,Q,1\nQ,R,1\nX,Y,1\nX,Y,2\n", demands=matrix, largest_component=True)
    assert "circuits" not in graph.graph and graph.graph["demands"] == {"P": {"R": 1}}
    assert "2 nodes, 1 link and 2 demands outside" in notes(graph)


def test_sndlib_counts_demands_in_their_routing_unit():
    graph = read(SNDLIB)
    assert graph.graph["demands"] == {"A": {"C": 620, "B": 8}}
    assert graph.nodes["A"]["demand"] == 628 and "in one direction only" in notes(graph)
    assert sum(read_traffic("data.txt", networks=["x"], nodes=[graph]).values()) == 628
    xml = (
        "<network><networkStructure/><demands><demand><source>C</source><target>A</target>"
        "<routingUnit>2</routingUnit><demandValue>3</demandValue></demand></demands></network>"
    )
    assert read(SNDLIB, demands=write(xml, "tm.xml")).graph["demands"] == {"C": {"A": 6}}
    assert "line 12: the routing unit 'x'" in refusal(read, SNDLIB.replace("155", "x"))


def test_repetita_takes_the_first_matrix_beside_it():
    def matrix(amount):
        return f"DEMANDS 2\nlabel src dest bw\nd 0 1 {amount}\nd 0 1 {amount}\n".encode()

    write(REPETITA, "x.graph")
    write(matrix(9), "x.0001.demands")
    write(matrix(9), "xx.0000.demands")
    write(gzip.compress(matrix(2)), "x.0000.demands.gz")
    graph = read_network("x.graph")
    assert graph.graph["demands"] == {"0": {"1": 4}}
    assert "took 'x.0000.demands.gz' of the 2 matrices" in notes(graph)
    write(matrix(3), "x.demands")
    assert read_network("x.graph").graph["demands"] == {"0": {"1": 6}}


@pytest.mark.parametrize("table", ["P Q 1.5\n", "Mbps;To;From\n1,5;Q;P\n"])
def test_demands_in_a_table(table):
    assert read("P Q\nQ R\n", demands=write(table, "tm")).graph["demands"] == {"P": {"Q": 1.5}}


@cases(
    {
        "unknown node": ("from,to,amount\nP,Z,1\n", "line 2: a demand names 'Z'"),
        "no number": ("from,to,amount\nP,Q,x\n", "line 2: the demand 'x'"),
        "no amount": ("from,to,amount\nP,Q,\n", "line 2: a demand needs"),
        "two amounts": ("from,to,day,night\nP,Q,1,2\n", "head it 'amount'"),
    }
)
def test_refuses_a_bad_table_of_demands(content, expected):
    assert expected in refusal(read, "P Q\nQ R\n", demands=write(content, "tm"))


STATUS = "from,to,capacity,Status\nP,Q,10,Active\nQ,R,10,\n"


@cases(
    {
        "a shortcut": (STATUS + "P,R,1,Planned 2027\n", ("P-Q Q-R", "--planned counts them")),
        "a spur": (STATUS + "R,S,1,underConstruction\n", ("P-Q Q-R", "reach: 1 node ('S')")),
        "an island": (STATUS + "R,S,1,proposed\nS,T,1,live\n", ("P-Q Q-R", "2 nodes and 1 link")),
        "apart": (STATUS + "S,T,1,Decommissioned\n", ("P-Q Q-R", "reach: 2 nodes")),
        "works": (STATUS + "P,R,1,planned maintenance\n", ("P-Q P-R Q-R", "as text")),
        "idle": (STATUS + "P,R,1,Down\n", ("P-Q P-R Q-R", "as built 1 circuit marked 'Down'")),
        "unknown": (STATUS + "P,R,1,Staged\n", ("P-Q P-R Q-R", "as built 1 circuit marked 'Sta")),
        "all of it": ("from,to,status\nP,Q,planned\n", ("P-Q", "as it has no others")),
        "a legend": (
            GML.format('edge [ source 1 target 2 LinkLabel "Liaison projets a venir" ]'),
            ("2-3", "left out 1 circuit"),
        ),
    }
)
def test_planned_links_are_left_out(content, expected):
    graph = read(content)
    assert links(graph) == expected[0] and expected[1] in notes(graph)


@pytest.mark.parametrize(
    "status",
    [
        "Disconnected",
        "Ceased",
        "Terminated",
        "Decom",
        "Pending Install",
        "Deprovisioning",
        "Offline",
    ],
)
def test_statuses_that_are_not_built(status):
    assert links(read(f"{STATUS}P,R,1,{status}\n")) == "P-Q Q-R"


def test_an_active_status_or_a_province_needs_no_remark():
    content = "from,to,Status,State\nP,Q,In Service,Ohio\nQ,R,live,OK\n"
    assert "as built" not in notes(read(content))


def test_a_planned_circuit_adds_no_capacity_unless_asked():
    content = STATUS + "P,Q,100,planned\n"
    for planned, capacity, circuits in ((False, 10, 2), (True, 110, 3)):
        graph = read(content, planned=planned)
        assert graph.edges["P", "Q"] == {"capacity": capacity}
        assert len(graph.graph["circuits"]) == circuits


def test_the_edges_of_a_users_graph_are_its_circuits():
    graph = nx.MultiDiGraph(demands={1: {2: 5.0, 9: 1.0}})
    graph.add_weighted_edges_from([(1, 2, 1), (1, 2, 2), (2, 1, 2), (2, 1, 7), (2, 2, 1)], "metric")
    stored = simple(graph)
    assert metrics(stored) == ["12 1/7", "12 2"] and stored.graph["demands"] == {"1": {"2": 5}}
    assert "circuits" not in graph.graph
    assert not simple(nx.DiGraph([(1, 2), (2, 1)])).graph


def test_circuits_follow_changes_to_an_imported_graph():
    graph = read(HEADER + "P,Q,1\nP,Q,2\nQ,R,3\nR,S,4\n")
    assert simple(graph).graph == simple(nx.MultiDiGraph(graph)).graph == graph.graph
    graph.remove_node("S")
    graph.add_edge("P", "R", metric=8)
    graph.edges["Q", "R"]["metric"] = 5
    graph.edges["P", "Q"]["capacity"] = 20
    stored = simple(graph)
    assert metrics(stored) == ["PQ 1", "PQ 2", "QR 5", "PR 8"]
    assert stored.graph["circuits"][0] == Circuit("P", "Q", {"metric": 1, "capacity": 10})
