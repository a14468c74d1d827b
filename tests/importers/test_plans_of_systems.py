"""Plans for one network, for three or more, and for links inside a network."""

import networkx as nx
import pytest

from netcouple_importers import Sites, read_capacities, read_coupling, read_sites, read_traffic
from netcouple_importers.sides import SIDES
from tests.importers.files import cases, refusal, write

GRAPHS = [nx.path_graph(ids) for ids in (["1", "2", "7"], ["11", "12", "7"], ["21", "22", "7"])]
GRAPHS[2].nodes["21"]["name"] = "Beijing"
ONE, TWO, THREE = ({"networks": ["KR", "JP", "CN"][:n], "nodes": GRAPHS[:n]} for n in (1, 2, 3))


@pytest.mark.parametrize(
    "content",
    [
        "a:1,c:21\nc:7,b:7\n",
        "a,b\nc:21,a:1\nb:7,c:7\n",
        "1,beijing\nJP:7,cn:7\n",
        "a_network,a,b_network,b\nKR,1,CN,21\nJP,7,CN,7\n",
        "network_a,node_a,network_b,node_b\nKR,1,CN,21\nJP,7,CN,7\n",
        "from_network,from_id,to_network,to_id,load\nCN,21,KR,1,5\nJP,7,CN,7,2\n",
        "CN,JP\nc:21,a:1\n7,7\n",
        "a:1,c:21\nb:7,c:7\n21,1\n",
    ],
)
def test_links_among_three(content):
    expected = [("a:1", "c:21"), ("b:7", "c:7")]
    assert read_coupling(write(content), **THREE) == expected
    assert read_sites(write(content), **THREE) == Sites(pairs=expected)


@cases(
    {
        "labels": ("a,b\n1,11\na:1,a:7\na:7,a:1\n", [("a:1", "b:11"), ("a:1", "a:7")]),
        "names": ("JP:7,JP:11\n", [("b:7", "b:11")]),
        "columns": ("a_network,a,b_network,b\nJP,7,JP,11\n", [("b:7", "b:11")]),
        "all across": ("from_network,from_id,to_network,to_id\nJP,7,KR,1\n", [("1", "7")]),
        "other networks": ("a,b,a_network,b_network\n7,7,Telecom,IIJ\n", [("7", "7")]),
    }
)
def test_links_of_two(content, expected):
    assert read_coupling(write(content), **TWO) == expected


def test_links_of_one():
    path = write("a,b\n1,7\nKR:2,a:7\n7,1\n")
    expected = [("a:1", "a:7"), ("a:2", "a:7")]
    assert read_coupling(path, **ONE) == read_coupling(path, networks=["KR"]) == expected


@pytest.mark.parametrize(
    ("system", "content", "expected"),
    [
        (ONE, "1,2\n7,a:7\n", "line 2: links '7' to itself"),
        (ONE, "1,b:2\n", "line 1: 'b:2' is not a node of 'KR'"),
        (TWO, "a:7,KR:7\n", "line 1: links 'a:7' to itself"),
        (TWO, "1,2\n", "line 1: '2' is not a node of 'JP', but of 'KR'"),
        (THREE, "a,b\n1,7\n", "line 2: '7' could be a node of 'KR', 'JP' or 'CN'; put the"),
        (THREE, "1,99\n", "line 1: '99' is not a node of 'KR', 'JP' or 'CN'"),
        (THREE, "a:1,b:21\n", "'21' is not a node of 'JP', but of 'CN'"),
        (THREE, "a_network,a,b_network,b\nKR,1,US,21\n", "line 2: the network 'US' is not"),
        (THREE, "a_network,a,b_network,b\nKR,1,JP,c:7\n", "'c:7' stands where a node of 'JP'"),
        (THREE, "KR,JP,CN\n1,11,21\n", "a row has two ends"),
        ({"networks": ["KR", "JP", "CN"]}, "1,11\n", "as in 'KR:1'"),
        (THREE | {"networks": ["KR", "KR", "CN"]}, "KR:21,a:1\n", "write 'a' or 'b'"),
        (THREE | {"networks": ["KR"]}, "1,2\n", "networks has 1 name, but nodes has 3"),
        ({"networks": [*"abcdefghijklmnopqrstu"]}, "1,2\n", "1 to 20 networks, not 21"),
    ],
)
def test_faults(system, content, expected):
    assert expected in refusal(read_coupling, write(content), **system)


def test_twenty_networks_need_no_names():
    nodes = [[f"{side}{side}", "7"] for side in SIDES]
    assert read_coupling(write("a,b\nt:7,cc\n"), nodes=nodes) == [("c:cc", "t:7")]


def test_nodes_and_capacities():
    assert read_sites(write("7\nCN,7\nc:22\n"), **THREE) == Sites(
        [(None, "7"), ("c", "7"), ("c", "22")]
    )
    assert read_sites(write("a,b\nc:7,\n,7\n"), **THREE).nodes == [("c", "7"), (None, "7")]
    assert read_capacities(write("CN,Beijing,5\n"), **THREE) == [("c", "21", 5)]
    assert read_capacities(write("7,5\n"), **ONE) == [(None, "7", 5)]


@pytest.mark.parametrize(
    ("system", "content", "expected"),
    [
        (ONE, "1,5\n7,2\n", {"a:1": 5, "a:7": 2}),
        (ONE, "a,b,amount\n1,7,5\n", {("a:1", "a:7"): 5}),
        (ONE, ",1,7\n1,,5\n7,2,\n", {("a:1", "a:7"): 5, ("a:7", "a:1"): 2}),
        (TWO, "a,b,amount\n7,7,1\nb:7,b:11,5\n", {("a:7", "b:7"): 1, ("b:7", "b:11"): 5}),
        (THREE, "node,weight\n7,5\n", {"a:7": 5, "b:7": 5, "c:7": 5}),
        (THREE, "asn,cc,users\n7,CN,5\n1,KR,2\n7,JP,1\n", {"c:7": 5, "a:1": 2, "b:7": 1}),
        (THREE, "CN,JP,amount\n7,7,5\n", {("c:7", "b:7"): 5}),
        (THREE, "a,b,amount\nBeijing,b:7,5\n", {("c:21", "b:7"): 5}),
        (THREE, "from_network,from_id,to_network,to_id,load\nCN,7,KR,7,5\n", {("c:7", "a:7"): 5}),
    ],
)
def test_traffic(system, content, expected):
    assert read_traffic(write(content), **system) == expected


def test_traffic_from_an_id_of_several_networks():
    message = refusal(read_traffic, write("from,to,amount\n7,1,5\n"), **THREE)
    assert "line 2: several networks have the node '7'; write 'a:7', 'b:7' or 'c:7'" in message
