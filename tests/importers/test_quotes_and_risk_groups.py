"""Tables that say what new links would cost, and what fails together."""

import networkx as nx
import pytest

from netcouple_importers import (
    Circuit,
    Quote,
    RiskGroup,
    read_coupling,
    read_quotes,
    read_risk_groups,
    read_sites,
)
from tests.importers.files import cases, refusal, write


def network(names, circuits):
    graph = nx.path_graph(names)
    graph.graph["circuits"] = [Circuit("1", "2", name=name) for name in circuits]
    nx.set_node_attributes(graph, names, "name")
    return graph


PAIR = {
    "networks": ("de", "eu"),
    "nodes": (
        network({"1": "Bonn", "2": "Kiel", "3": "Halle", "4": "Halle"}, ["c1", "both", "Kiel"]),
        network({"1": "Oslo", "2": "Rome", "7": "Halle"}, ["both"]),
    ),
}


@cases(
    {
        "plain": ("a,b,cost,capacity,length\n1,2,5,400,70\n", {("1", "2"): Quote(5, 400, 70)}),
        "synonyms": (
            'eu,de,Price (EUR),Capacity (Gbps),km\nRome,Bonn,"€1,200.50",,0\n1,2,,,\n',
            {("1", "2"): Quote(1200.5, None, 0)},
        ),
        "repeated": ("a,b,cost\n1,2,5\n1,2,5.0\n1,2,\n", {("1", "2"): Quote(5)}),
        "inside one": ("a,b,cost\nde:1,de:3,5\n1,2,\n", {("a:1", "a:3"): Quote(5)}),
        "the plainest": ("a,b,km,length\n1,2,5,6\n", {("1", "2"): Quote(length=6)}),
        "a rate": ("a,b,Cost (EUR/km)\n1,2,5\n", {}),
        "an export": ("a,b,a_load,b_load,kept,load,capacity,km\n1,2,1,1,false,1,9,70\n", {}),
        "no header": ("1,2\n", {}),
    }
)
def test_reads_quotes(content, expected):
    path = write(content)
    assert read_sites(path, **PAIR).quotes == read_quotes(path, **PAIR) == expected
    assert set(expected) <= set(read_coupling(path, **PAIR))


@pytest.mark.parametrize("reader", [read_sites, read_quotes])
@cases(
    {
        "a word": ("a,b,cost\n1,2,ask\n", "line 2: the cost 'ask' is not a number"),
        "negative": ("a,b,km\n1,2,-1\n", "line 2: the length '-1'"),
        "no capacity": ("a,b,capacity\n1,2,0\n", "line 2: the capacity '0'"),
        "two quotes": ("a,b,cost\n1,2,5\n1,2,6\n", "line 3: the quote for '1' to '2' differs"),
        "two columns": ("a,b,price,capex\n1,2,5,6\n", "head one 'cost'"),
    }
)
def test_refuses_bad_quotes(reader, content, expected):
    assert expected in refusal(reader, write(content), **PAIR)


@pytest.mark.parametrize("content", ["node,cost\nBonn,5\nKiel,6\n", "a,b,cost\nBonn,,5\n"])
def test_says_that_a_node_has_no_quote(content):
    said = []
    assert not read_sites(write(content), **PAIR, note=said.append).quotes
    assert len(said) == 1 and "line 2: ignored 'cost'" in said[0]


@pytest.mark.parametrize(
    "content",
    [
        "# duct\nduct,Rome,de:1\nduct,Bonn,Kiel\nsite,eu,1\nduct,c1\nduct,a:2,a:1\nsite,eu:both\n",
        "group,source,target\nduct,Rome,Bonn\nduct,de:1,Kiel\nsite,Oslo\nduct,c1\nsite,b:both\n",
        "circuit;network;node;from;to;SRLG\n;;;Rome;Bonn;duct\n;de;;1;2;duct\n;eu;1;;;site\n"
        "c1;;;;;duct\nboth;eu;;;;site\n",
    ],
)
def test_reads_risk_groups(content):
    lines = {("a:1", "b:2"): 2, ("a:1", "a:2"): 3}
    assert read_risk_groups(write(content), **PAIR) == [
        RiskGroup("duct", list(lines), [], [("a", "c1")], lines),
        RiskGroup("site", [], ["b:1"], [("b", "both")]),
    ]


def test_columns_may_say_the_network_and_one_network_needs_none():
    assert read_risk_groups(write("group,eu,de\ng,1,2\n"), **PAIR)[0].links == [("a:2", "b:1")]
    assert read_risk_groups(write("1,2,3\n"), networks=["x"])[0].links == [("a:2", "a:3")]


@cases(
    {
        "unknown": ("g,Bonn\ng,Lyon\n", "line 2: 'Lyon' is not a node"),
        "in both": ("g,Bonn,2\n", "line 1: '2' could be a node of 'de' or 'eu'"),
        "a shared name": ("g,Halle\n", "several nodes are named 'Halle'"),
        "a circuit in both": ("g,both\n", "could be a circuit of 'de' or 'eu'"),
        "node or circuit": ("g,Kiel\n", "both a node and a circuit"),
        "unknown circuit": ("group,circuit\ng,c11\n", "line 2: no circuit is named 'c11' (did"),
        "a loop": ("g,Bonn,de:1\n", "to itself"),
        "no member": ("g,Bonn\ng\n", "line 2: expected group,source,target"),
        "no group": ("source,target\nBonn,Kiel\n", "no column headed group"),
        "only a header": ("group,node\n", "lists no risk groups"),
    }
)
def test_refuses_bad_risk_groups(content, expected):
    assert expected in refusal(read_risk_groups, write(content), **PAIR)


@pytest.mark.parametrize(
    ("column", "is_noted"),
    [("Length (miles)", True), ("Capacity (Mbps)", True), ("Capacity (Gbps)", False)],
)
def test_a_quote_in_an_unusual_unit_gets_a_note(column, is_noted):
    notes = []
    assert read_quotes(write(f"a,b,{column}\n1,2,5\n"), **PAIR, note=notes.append)
    assert any(f"did not convert {column!r}" in note for note in notes) == is_noted
