"""The files of pyNTM and GNPy, and those of other planning tools, which are refused by name."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

from netcouple_importers import read_network
from tests.importers.files import cases, links, notes, read, refusal
from tests.importers.test_workbooks import workbook

MODEL = """INTERFACES_TABLE
node_object_name,remote_node_object_name,name,cost,capacity,circuit_id,failed
P,Q,p1,5,100,1
P,Q,p2,7,400,2
Q,P,q2,5,400,2
Q,P,q1,9,100,1
Q,R,q3,5,100,3
R,Q,r1,5,100,3
P,R,p3,1,100,4,True
R,P,r2,1,100,4

NODES_TABLE
name,lon,lat
P,4.9,52.4
Q,0,0

DEMANDS_TABLE
source,dest,traffic,name
P,R,20,d1
P,R,5,d2
P,R,5,d2

RSVP_LSP_TABLE
source,dest,name
P,R,lsp
"""


@pytest.mark.parametrize("separator", "\t,; ")
def test_pyntm(separator):
    graph = read(MODEL.replace(",", separator))
    assert links(graph) == "P-Q Q-R"
    costs = {c.name: (c.values["cost"], c.values_back["cost"]) for c in graph.graph["circuits"]}
    assert costs == {"1": (5, 9), "2": (7, 5), "3": (5, 5)}
    assert graph.graph["demands"] == {"P": {"R": 25}}
    assert graph.nodes["P"]["latitude"] == 52.4 and "latitude" not in graph.nodes["Q"]
    assert "1 RSVP LSP" in notes(graph) and "1 failed circuit" in notes(graph)


def test_pyntm_saved_as_a_workbook():
    path = workbook(model=[line.split(",") for line in MODEL.splitlines()])
    assert links(read_network(path)) == "P-Q Q-R"


@pytest.mark.parametrize("form", ['"{}"', "{},"])
def test_pyntm_lines_that_a_spreadsheet_took_for_one_cell(form):
    lines = MODEL.replace(",", "\t").splitlines()
    assert read("\n".join(map(form.format, lines))).graph["demands"] == {"P": {"R": 25}}


def test_pyntm_faults_name_their_line():
    assert "line 7: an interface needs" in refusal(read, MODEL.replace("q3,5,100,3", "q3,5"))
    assert "line 19: a demand names 'X'" in refusal(read, MODEL.replace("P,R,20", "P,X,20"))


def optical(*chains, roadms="PQ", **fibres):
    """GNPy's JSON. An element that is no ROADM, fibre or 'trx' is an amplifier."""

    def element(uid):
        if uid in fibres:
            length, unit = fibres[uid].split()
            return {"type": "Fiber", "params": {"length": length, "length_units": unit}}
        return {"type": "Roadm" if uid in roadms else "Transceiver" if "trx" in uid else "Edfa"}

    uids = dict.fromkeys(uid for chain in chains for uid in chain.split())
    steps = [step for chain in chains for step in pairwise(chain.split())]
    return {
        "elements": [{"uid": uid, **element(uid)} for uid in uids],
        "connections": [{"from_node": one, "to_node": other} for one, other in steps],
    }


@pytest.mark.parametrize("wrapper", [None, "gnpy-network-topology:topology"])
def test_gnpy_chains_are_circuits(wrapper):
    network = optical("trx P f amp g Q h P trx", f="60 km", g="20000 m", h="81 km")
    graph = read(json.dumps({wrapper: network} if wrapper else network))
    (circuit,) = graph.graph["circuits"]
    assert list(graph) == ["P", "Q"] and circuit[:2] == ("P", "Q")
    assert (circuit.values, circuit.values_back) == ({"length_km": 80}, {"length_km": 81})


def test_gnpy_line_with_no_roadm_ends_at_its_transceivers():
    graph = read(json.dumps(optical("trx1 f amp trx2", f="60 km")))
    assert links(graph) == "trx1-trx2" and "transceivers are nodes" in notes(graph)


WORKBOOK = {
    "Nodes": [
        ("City", "Latitude", "Longitude", "Type"),
        ("P", 52.4, 4.9),
        ("Q", 51.9, 4.4),
        ("R",),
    ],
    "Links": [
        (None, None, "east cable (from a to z)", None, "west (from z to a"),
        ("Node A", "Node Z", "Distance (km)", "Cable id", "Distance (km)", "Cable id"),
        ("P", "Q", 70, "F1", 72),
        ("Q", "R"),
    ],
    "Eqpt": [("Node A", "Node Z", "amp type"), ("P", "Q", "fused")],
    "Service": [("route id", "Source", "Destination", "path bandwidth"), (1, "P", "R", 100)],
}


def test_gnpy_workbook():
    graph = read_network(workbook(**WORKBOOK))
    lengths = [(c.values["length_km"], c.values_back["length_km"]) for c in graph.graph["circuits"]]
    assert links(graph) == "P-Q Q-R" and lengths == [(70, 72), (80, 80)]
    assert graph.nodes["Q"]["longitude"] == 4.4 and "no distance 80 km" in notes(graph)


def test_gnpy_workbook_in_the_old_format():
    pytest.importorskip("xlrd")
    path = Path(__file__).with_name("optical.xls")
    assert read_network(path).edges["P", "Q"]["length_km"] == 70
    assert "damaged" in refusal(read, path.read_bytes()[:600] + "Workbook\0".encode("utf-16-le"))


@cases(
    {
        "a fibre in miles": (json.dumps(optical("P f Q", f="9 mi")), "'f' needs a 'length'"),
        "a loop of amplifiers": (json.dumps(optical("Q P x y x")), "two lines meet at 'x'"),
        "services": ('{"path-request": [{"source": "P"}]}', "GNPy's service requests"),
        "equipment": ('{"Edfa": [], "Fiber": []}', "GNPy's equipment library"),
        "Net2Plan": ('<network version="6"><node id="1" xCoord="0"/></network>', "Net2Plan"),
        "NetGraph": ("seed: 1\nnetwork:\n  name: x\n\n  nodes:\n    P: {}\n", "NetGraph"),
    }
)
def test_refusals(content, expected):
    assert expected in refusal(read, content)
