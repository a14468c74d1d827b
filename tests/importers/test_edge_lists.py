import networkx as nx
import pytest

from netcouple_importers import read_network
from tests.importers.files import cases, links, notes, read, refusal, write

TWINS = {
    "spaces": "1 2\n2 3\n3 40\n",
    "aligned": "  1    2 \n  2    3\n\n  3   40",
    "tabs and spaces mixed": "1\t2\n2 3\n3\t40\n",
    "commas": "1,2\n2,3\n3,40\n",
    "space after comma": "1, 2\n2, 3\n3, 40\n",
    "tab after comma": "1,\t2\n2,\t3\n3,\t40\n",
    "bars": "1|2\n2|3\n3|40\n",
    "windows line ends": "1 2\r\n2 3\r\n3 40\r\n\x1a",
    "old mac line ends": "1 2\r2 3\r3 40\r",
    "comments": "# about\n% more, and more\n1 2 # first\n2 3\n// note\n3 40\n",
    "comment after comma row": "1,2 # first\n2,3\n3,40\n",
    "link commented out": "1 2\n#7 8\n2 3\n3 40\n",
    "byte-order mark before header": "\ufeffsource,target\n1,2\n2,3\n3,40\n",
    "quoted with semicolons": '"from";"to"\n"1";"2"\n"2";"3"\n"3";"40"\n',
    "whole lines quoted": '"1;2"\n"2;3"\n"3;40"\n',
    "separator line": "sep=;\n1;2\n2;3\n3;40\n",
    "title above header": "Backbone, 2024\n\nSource,Target\n1,2\n2,3\n3,40\n",
    "title with header words": "Links from here to there\n1 2\n2 3\n3 40\n",
    "title of two words": "Backbone 2024\n1 2\n2 3\n3 40\n",
    "export details": "Exported by,admin\nRows,3\n,\nsrc,dst\n1,2\n2,3\n3,40\n",
    "ends not first": "id,weight,target,source\n7,9,1,2\n8,9,2,3\n9,9,3,40\n",
    "ends with names": "source_name,source,target_name,target\nx,1,y,2\ny,2,z,3\nz,3,w,40\n",
    "pandas index": ",source,target\n0,1,2\n1,2,3\n2,3,40\n",
    "numbered ends": "weight\tNode 1\tNode 2\n5\t1\t2\n5\t2\t3\n5\t3\t40\n",
    "times beside the ends": "start,end,node1,node2\n7,8,1,2\n7,8,2,3\n7,8,3,40\n",
    "letters as header": "w,u,v\n5,1,2\n5,2,3\n5,3,40\n",
    "header in a comment": "# weight source target\n5 1 2\n5 2 3\n5 3 40\n",
    "header in other words": "von;nach\n1;2\n2;3\n3;40\n",
    "header repeated": "from,to\n1,2\nfrom,to\n2,3\n3,40\n",
    "weights": "1 2 0.5\n2 3 7\n3 40 1e3\n",
    "weights on some lines": "1 2 0.5\n2 3\n3 40\n",
    "weights and times": "1 2 1 1700\n2 3 1 1701\n3 40 1 1702\n",
    "decimal comma in weights": "1 2 0,5\n2 3 1,5\n3 40 2,5\n",
    "decimal comma with semicolons": "1;2;0,5\n2;3;1,5\n3;40;2,5\n",
    "networkx attributes": "1 2 {}\n2 3 {'weight': 2, 'kind': 'x y'}\n3 40 {'a': 1, 'b': 2}\n",
    "line break in another column": 'from,to,note\n1,2,"x\ny"\n2,3,\n3,40,z\n',
    "empty rows and columns": "from,to,\n1,2,\n,,\n2,3,\n \n3,40,\n,,\n",
    "ids with a point": "1.0,2.0\n2,3.0\n3.0,40.0\n",
    "ids from numpy": "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 4.000e+01\n",
    "id from R": "1 2\n2 3\n3 4e+01\n",
    "full-width digits": "1,\uff12\n2,3\n3,40\n",
    "both directions": "1 2\n2 1\n2 3\n3 2\n3 40\n40 3\n",
    "self-loops": "1 1\n1 2\n2 3\n3 40\n9 9\n",
    "matrix market": "%%MatrixMarket matrix coordinate pattern\n40 41 3\n1 2\n2 3\n3 40\n",
    "markdown fence": "```csv\n1,2\n2,3\n3,40\n```\n",
}


@pytest.mark.parametrize("content", TWINS.values(), ids=TWINS)
def test_reads_like_its_clean_twin(content):
    assert links(read(content)) == "1-2 2-3 3-40"


@cases(
    {
        "hash inside": ("r#1 r#2\nr#2 C#\n", "C#-r#2 r#1-r#2"),
        "hash first": ("#py #go\n#go #c\n", "#c-#go #go-#py"),
        "hash first in quotes": ('"#1",x\nx,y\n', "#1-x x-y"),
        "hash after a space": ("from,to\nGate #1,Gate #2\n", "Gate #1-Gate #2"),
        "sparse": ("5 4000000000\n5 70\n", "4000000000-5 5-70"),
        "dotted": ("1.1 1.10\n1.10 1.0\n1.0 1\n", "1-1.0 1.0-1.10 1.1-1.10"),
        "a thousand with a point": ("1;999\n999;1.000\n", "1-999 1.000-999"),
        "thousands marks": ('"4,766",12\n12,"17,579"\n', "12-17579 12-4766"),
        "leading zeros": ("007 7\n", "007-7"),
        "namibia": ("from,to\nNA,ZA\nnull,NA\n", "NA-ZA NA-null"),
        "spaces": (
            "New York,Los Angeles\nLos Angeles,Reno\n",
            "Los Angeles-New York Los Angeles-Reno",
        ),
        "spaces with tabs": ("New York\tReno, NV\n", "New York-Reno, NV"),
        "spaces in quotes": ('"New York" Reno\nReno "La Paz"\n', "La Paz-Reno New York-Reno"),
        "separator in quotes": ('"Seoul, KR","Tokyo, ""JP"""\n', 'Seoul, KR-Tokyo, "JP"'),
        "letters": ("a b\nb c\n", "a-b b-c"),
        "letters in two parts": ("a,b\nc,d\n", "a-b c-d"),
        "header words as nodes": ("go from\nfrom to\nto go\n", "from-go from-to go-to"),
        "word among numbers": ("hub 1\n1 2\n2 3\n", "1-2 1-hub 2-3"),
        "letters above names": ("a,b\nOslo,Rome\n", "Oslo-Rome"),
        "unknown header above names": (
            "Stadt,Ziel\nUlm,Bonn\nBonn,Kiel\nKiel,Ulm\n",
            "Bonn-Kiel Bonn-Ulm Kiel-Ulm",
        ),
        "accents in two forms": ("caf\xe9 x\ncafe\u0301 y\n", "caf\xe9-x caf\xe9-y"),
        "code": ("from,to\n`a`,(b;\n<i>,(b;\n", "(b;-<i> (b;-`a`"),
    }
)
def test_ids_are_text(content, expected):
    assert links(read(content)) == expected


@cases(
    {
        "one end": ("1 2\n3\n2 3\n", "line 2: a link needs two nodes"),
        "one end first": ("3\n1 2\n2 3\n", "line 1: a link needs two nodes"),
        "empty end": ("from,to\n1,2\n,3\n", "line 3: a link needs two nodes"),
        "other separator": ("1,2\n2,3\n3;4\n4,5\n", "line 3: a link needs two nodes"),
        "missing value": ("1,2\n2,NaN\n", "line 2: 'NaN' marks a missing value"),
        "spreadsheet error": ("1,2\n#N/A,2\n", "line 2: '#N/A' is a spreadsheet's error"),
        "rounded id": ("1,2\n2,1.23457E+15\n", "line 2: the id '1.23457E+15' was rounded"),
        "two spellings": ('4766,1\n1,"4,766"\n', "line 2: '4,766' and '4766' may be one node"),
        "totals": ("1,2\n2,3\nTotal,5\n", "line 3: 'Total,5' does not look like a link"),
        "units": ("from,to\n(id),(id)\n1,2\n2,3\n3,4\n", "line 2: '(id),(id)' does not look"),
        "open quote": ('x,y\n"y,z\nz,w\n', "line 2: a quote is opened and never closed"),
        "two open quotes": ('x,y\n"y,z\nz,w\n"w,v\nv,x\n', "line 2: "),
        "unquoted spaces": ("Reno Boston\nNew York Boston\n", "line 2: has 3 values"),
        "unquoted comma": (
            "from,to\nSeoul, KR,Tokyo\n",
            "line 2: has 3 values under a header of 2",
        ),
        "adjacency list": ("1 2 3 4\n2 3\n3 4\n", "line 1: has 4 values"),
        "matrix cut off": ("0,1,1,1\n1,0,0,0\n1,0,0,0\n", "line 1: looks like an adjacency matrix"),
        "labelled matrix cut off": (",x,y,z\nx,0,1,1\ny,1,0,0\n", "line 1: "),
        "paths": ("1 2 3 4\n1 2\n1 5 6\n", "line 2: has 2 values"),
        "neighbours in one cell": ("1\t2,3,4\n2\t3,4\n3\t4\n", "is a list of nodes"),
        "neighbours in brackets": ('1,"[2, 3]"\n2,[3]\n', "is a list of nodes"),
        "names of nodes": ("1 Oslo\n2 Rome\n3 Bern\n", "lines 1 to 3 list nodes"),
        "coordinates": ("0.5 1.25\n2.5 3.75\n7.5 0.25\n", "lines 1 to 3 list nodes or values"),
        "nodes above links": ("1 0.5 7\n2 1.5 8\n3 2.5 9\n1 2 1\n2 3 1\n", "1 to 3 list nodes"),
        "names of two words": ("La Paz San Jose {}\nSan Jose El Paso {}\n", "put quotes"),
        "row numbers": ("0,x,y\n1,y,z\n2,z,x\n", "line 1: column 3 holds nodes too"),
        "unknown columns": ("nr,von,nach\n1,5,6\n2,6,7\n", "line 1: cannot tell which"),
        "arrow": ("1 -> 2\n2 -> 3\n", "line 1: '->' is not a node"),
        "tuples": ("(1, 2)\n(2, 3)\n", "line 1: '(1' is a piece"),
        "link above header": ("1,2\nfrom,to\n2,3\n3,1\n", "line 1: this looks like a link"),
        "list of nodes": ("Id,Label\n1,Oslo\n2,Rome\n", "line 1: lists names"),
        "control character": ("x y\ny \x1b[1mz\n", "line 2: the id"),
        "header only": ("source,target\n", "has no links"),
        "comments only": ("# nothing\n", "has no links"),
        "loops only": ("1 1\n", "has no links but self-loops"),
        "graphviz": ("graph G {\n1 -- 2\n}\n", "Graphviz"),
    }
)
def test_what_could_be_misread_is_refused(content, expected):
    message = refusal(read, content)
    assert message.startswith("data.txt") and expected in message


def test_says_what_it_dropped():
    graph = read(
        "Links\nfrom,to,weight\n1,2,5\n2,1,5\n2,2,5\n2,3,5\n8,9,5\n", largest_component=True
    )
    assert links(graph) == "1-2 2-3"
    assert graph.graph["notes"] == [
        "data.txt, line 1: skipped 1 line above the data",
        "data.txt: dropped 1 self-loop",
        "data.txt: dropped 2 nodes and 1 link outside the largest component",
        "data.txt: kept 2 parallel circuits on 1 link, such as '1' to '2'",
        "data.txt: kept the links' 'weight'",
    ]


@cases(
    {
        "two parts": ("1 2\n2 3\n8 9\n", "--largest-component"),
        "letter case": ("Oslo Rome\noslo Rome\n", "'Oslo' and 'oslo' are two nodes"),
        "title with a node's id": (
            "Figure 1\n1 2\n2 3\n",
            "line 1: the ids are numbers, except for 'Figure'",
        ),
        "as prefix": ("AS1 2\n1 2\n", "'AS1' and '1' are two nodes"),
        "comment or id": ("x y\n#z y\n", "line 2: skipped 1 comment shaped like a link"),
        "points": ("4.766;12\n12;9.318\n", "kept ids such as '4.766' as text"),
    }
)
def test_doubts_are_noted(content, expected):
    assert expected in notes(read(content))


def test_largest_component_does_not_depend_on_line_order():
    for content in ("10 11\n2 3\n", "2 3\n10 11\n"):
        assert links(read(content, largest_component=True)) == "2-3"


def test_columns_by_name_or_position():
    for columns in ("Von,nach", [2, 3]):
        assert links(read("nr,von,nach\n1,5,6\n2,6,7\n", columns=columns)) == "5-6 6-7"
    assert links(read("x -> y\ny -> z\n", columns="1,3")) == "x-y y-z"
    assert "did you mean 'nach'" in refusal(read, "von,nach\n5,6\n", columns="von,nch")
    assert "two different columns" in refusal(read, "5,6\n", columns="1")


@pytest.mark.parametrize("model", [nx.star_graph(30), nx.path_graph(30), nx.complete_graph(7)])
def test_whole_weights_are_not_taken_for_nodes(model):
    content = "".join(f"{one} {other} {1 + other % 3}\n" for one, other in model.edges)
    assert links(read(content)) == links(nx.relabel_nodes(model, str))


LAYERED = "1 1 2 1\n1 2 3 1\n2 3 4 1\n2 1 3 1\n"


def test_multiplex_needs_a_layer():
    assert "layers '1', '2'; choose one with --layer" in refusal(read, LAYERED)
    assert links(read(LAYERED, layer=2)) == "1-3 3-4"
    assert links(read(LAYERED, layer="all")) == "1-2 1-3 2-3 3-4"
    assert links(read(LAYERED, format="edges")) == "1-2 2-3"
    assert "has no layer '3'" in refusal(read, LAYERED, layer=3)
    assert "--layer does not apply" in refusal(read, "from,to\n1,2\n", layer=1)


@cases(
    {
        "no weights": ("1 1 2\n2 2 3\n", "2-3"),
        "header": ("from,to,Layer\n1,2,1\n2,3,2.0\n", "2-3"),
        "header in a comment": ("# layerID nodeID nodeID weight\n1 1 2 1\n2 2 3 1\n", "2-3"),
        "header with one name for both": (
            "layerID nodeID nodeID weight\n1 1 2 1\n2 2 3 1\n",
            "2-3",
        ),
        "a layer for each end": ("5 1 6 1 1\n6 2 7 2 1\n5 1 5 2 1\n7 2 8 2 1\n", "6-7 7-8"),
    }
)
def test_multiplex_layouts(content, expected):
    assert links(read(content, layer="2")) == expected


def test_multiplex_takes_names_from_the_files_beside_it():
    write("layerID layerLabel\n1 Tube (all lines)\n2 Bus\n", "town_layers.txt")
    write("nodeID nodeLabel nodeLat\n1 old gate 51.5\n2 mill 51.6\n", "town_nodes.txt")
    path = write(LAYERED, "town_multiplex.edges")
    graph = read_network(path, layer="tube")
    assert dict(graph.nodes(data="name")) == {"1": "old gate", "2": "mill", "3": None}
    assert "did you mean 'Bus'" in refusal(read_network, path, layer="buss")


@cases(
    {
        "a status": ("a,b,status\nA,B,live\nB,C,live\nA,C,planned\n", "A-B B-C"),
        "in the nodes' case": ("A,B,Status\nA,B,live\nB,C,live\nA,C,planned\n", "A-B B-C"),
        "before the ends": ("status,a,b\nlive,a,b\nlive,b,c\nplanned,a,c\n", "a-b b-c"),
        "a word above numbers": ("a,b,delay\na,b,1\nb,c,2\n", "a-b b-c"),
        "another case alone": ("a,b\nA,B\nB,C\n", "A-B B-C"),
        "a link with a word": ("a,b,red\nb,c,blue\n", "a-b b-c"),
        "a link with no value": ("a,b,NA\nb,c,2\n", "a-b b-c"),
    }
)
def test_letters_above_nodes_that_are_letters(content, expected):
    assert links(read(content)) == expected
