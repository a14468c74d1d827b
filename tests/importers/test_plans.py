"""Couplings, sites and capacities."""

import csv

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netcouple_importers import Sites, read_capacities, read_coupling, read_sites
from netcouple_importers.suggest import nearest
from netcouple_importers.text.cells import protect, unprotect
from tests.importers.files import cases, refusal, write

KOREA = nx.path_graph(["4766", "9318", "65546", "7"])
KOREA.nodes["4766"]["name"] = "Korea Telecom"
JAPAN = nx.path_graph(["2497", "2516", "7"])
NAMED = {"networks": ("KR", "JP")}
KNOWN = {**NAMED, "nodes": (KOREA, JAPAN)}
TWINS = {
    "clean": "a,b\n4766,2497\n9318,2516\n",
    "no header": "4766 2497\n9318 2516\n",
    "excel": '\ufeff"A";"B"\r\n"4766";"2497"\r\n;\r\n9318.0;2516.0\r\n',
    "unicode text": "a\tb\r\n4766\t2497\r\n9318\t2516\r\n".encode("utf-16"),
    "title": "Planned links\n\na,b\n4766,2497\n9318,2516\n",
    "columns reversed": "b,a\n2497,4766\n2516,9318\n",
    "networks as header": "jp,kr\n2497,4766\n2516,9318\n",
    "more columns": "load,a_name,a,b\n5,x,4766,2497\n6,y,9318,2516\n",
    "source and target": "source,target\n4766,2497\n9318,2516\n",
    "header in other words": "hier,dort\n4766,2497\n9318,2516\n",
    "labels": "a:4766,b:2497\nJP:2516,KR:9318\n",
    "a duplicate": "a,b\n4766,2497\n9318,2516\n4766,2497\n",
    "commented out": "a,b\n4766,2497\n#7,7\n9318,2516\n",
}


@pytest.mark.parametrize("options", [NAMED, KNOWN], ids=["alone", "with nodes"])
@pytest.mark.parametrize("content", TWINS.values(), ids=TWINS)
def test_coupling_reads_like_its_clean_twin(content, options):
    assert read_coupling(write(content), **options) == [("4766", "2497"), ("9318", "2516")]


def test_other_spellings_find_their_node():
    path = write('a,b\nAS9318,as2497\n1.10,"2,516"\nkorea telecom,7\n')
    assert read_coupling(path, **KNOWN) == [("9318", "2497"), ("65546", "2516"), ("4766", "7")]


def test_dotted_ids_stay_apart():
    assert read_coupling(write("1.1,1.0\n1.10,1.0\n")) == [("1.1", "1.0"), ("1.10", "1.0")]


def test_what_is_skipped_is_said():
    said = []
    read_coupling(write("Plan\n" + TWINS["a duplicate"]), note=said.append)
    assert said == [
        "data.txt, line 1: skipped 1 line above the data",
        "data.txt, line 5: dropped a duplicate of the link on line 3",
    ]


@cases(
    {
        "unknown": (
            "a,b\n4767,2497\n",
            "line 2: '4767' is not a node of 'KR' (did you mean '4766'?)",
        ),
        "unknown first": ("47x,2497\n9318,2516\n", "line 1: '47x' is not a node of 'KR'"),
        "swapped": ("2497,4766\n", "line 1: '2497' is not a node of 'KR', but of 'JP'"),
        "one label astray": ("4766,a:9318\n", "line 1: 'a:9318' stands where a node of 'JP'"),
        "one end": ("a,b\n4766\n", "line 2: a link needs two nodes"),
        "row numbers": ("7,7,7\n", "line 1: '7,7,7' has more than two values"),
        "no links": ("a,b\n", "has no links"),
    }
)
def test_faults_in_a_coupling(content, expected):
    assert expected in refusal(read_coupling, write(content), **KNOWN)


def test_an_export_reads_back():
    ids = ["a", "b", "=1+1", "-5", "'@x", "'y", "#7", "% 8", "1.0", "1", "x,y", 'q"', "a:1", "NA"]
    pairs = list(zip(ids, [*ids[1:], ids[0]], strict=True))
    with open("links.csv", "w", newline="") as file:
        csv.writer(file).writerows(
            [("a", "b"), *([protect(end) for end in pair] for pair in pairs)]
        )
    assert read_coupling("links.csv", nodes=(ids, ids)) == pairs
    assert read_coupling(write("a,b\n'=x,'-5\n")) == [("=x", "-5")]


@given(st.text("'=+-@\t\rx"))
def test_protection_is_safe_and_reversible(text):
    assert not protect(text).startswith(tuple("=+-@\t\r"))
    assert unprotect(protect(text)) == text


@pytest.mark.parametrize("options", [NAMED, KNOWN], ids=["alone", "with nodes"])
@cases(
    {
        "nodes": ("7\na:4766\nJP:2497\n", Sites([(None, "7"), ("a", "4766"), ("b", "2497")])),
        "nodes with a header": ("Sites\nnode\n7.0\n", Sites([(None, "7")])),
        "network and node": ("kr,4766\nb,7\n", Sites([("a", "4766"), ("b", "7")])),
        "node and network": ("Node;Network\n7;JP\n", Sites([("b", "7")])),
        "pairs": ("4766,2497\n", Sites(pairs=[("4766", "2497")])),
        "pairs with a header": ("b,a\n2497,4766\n,7\n", Sites([("a", "7")], [("4766", "2497")])),
        "mixed": (
            "7\n9318\nb:7\n4766,2497\n2516\n",
            Sites([(None, "7"), (None, "9318"), ("b", "7"), (None, "2516")], [("4766", "2497")]),
        ),
    }
)
def test_sites(content, expected, options):
    assert read_sites(write(content), **options) == expected


def test_faults_in_sites():
    assert "line 2: the network 'KO' is neither" in refusal(
        read_sites, write("network,node\nKO,7\n"), **NAMED
    )
    assert "line 2: '8' is not a node of 'KR' or 'JP'" in refusal(
        read_sites, write("7\n8\n"), **KNOWN
    )
    assert "lists no nodes" in refusal(read_sites, write("node\n"))


@cases(
    {
        "bare": ("7 1500\nb:7 2.5\n", [(None, "7", 1500), ("b", "7", 2.5)]),
        "network first": ("KR,7,1e3\n", [("a", "7", 1000)]),
        "header": ("Capacity (Gb/s),Node,Network\n5,7,jp\n", [("b", "7", 5)]),
        "decimal comma": (
            "node;capacity\n7;12,5\n8;1.234,5\n",
            [(None, "7", 12.5), (None, "8", 1234.5)],
        ),
        "thousands": (
            '7,"1,234,567"\n8,1 500\n9,1.125\n',
            [(None, "7", 1234567), (None, "8", 1500), (None, "9", 1.125)],
        ),
    }
)
def test_capacities(content, expected):
    assert read_capacities(write(content), **NAMED) == expected


@cases(
    {
        "zero": ("7,0\n", "line 1: the capacity '0' is not a positive number"),
        "not a number": ("7,5\n8,nan\n", "line 2: the capacity 'nan'"),
        "absent": ("node,capacity\n7\n", "line 2: the capacity ''"),
        "ambiguous": ("7;1.500\n", "write 1500 or 1.5000"),
        "twice": ("7,5\n7,6\n", "line 2: gives '7' a second, different capacity"),
        "unquoted decimal comma": ("node,capacity\n7,1,5\n", "line 2: has 3 values"),
    }
)
def test_faults_in_capacities(content, expected):
    assert expected in refusal(read_capacities, write(content), **NAMED)


def test_suggestions():
    assert nearest("kr", ["JP", "KR", "KP"]) == " (did you mean 'KR'?)"
    assert nearest("RK", ["RU", "KR"]) == " (did you mean 'KR'?)"
    assert nearest("KO", ["RO", "KR", "KP"]) == " (did you mean 'KR' or 'KP'?)"
    assert nearest("bottlenek", ["runs", "bottlenecks"]) == " (did you mean 'bottlenecks'?)"
    assert nearest("xyz", ["KR", "JP"]) == ""


@pytest.mark.parametrize("separator", [",", " "])
def test_a_quoted_id_that_starts_like_a_comment_is_kept(separator, tmp_path):
    path = tmp_path / "links.txt"
    path.write_text(f'1{separator}2\n"# x, y"{separator}3\n4{separator}5\n')
    nodes = (["1", "# x, y", "4"], ["2", "3", "5"])
    assert read_coupling(path, nodes=nodes) == [("1", "2"), ("# x, y", "3"), ("4", "5")]
