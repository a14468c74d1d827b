"""Which format a file is taken for, and where the advice about it leads."""

import pytest

from netcouple_importers import read_network
from netcouple_importers.graphs.networks import FORMATS, read_file
from netcouple_importers.graphs.options import ReadOptions
from tests.importers.files import advised, cases, links, notes, read, refusal, write
from tests.support import ROOT

PATH = "1-2 2-3"
TWINS = {
    "R write.csv": ('"","from","to"\n"1",1,2\n"2",2,3\n', "edges"),
    "R write.table": ('"V1" "V2"\n"1" 1 2\n"2" 2 3\n', "edges"),
    "R write.table of a subset": ('"from" "to" "km"\n"4" 1 2 0.5\n"9" 2 3 7\n', "edges"),
    "R matrix": ('"X1" "X2" "X3"\n"1" 0 1 0\n"2" 1 0 1\n"3" 0 1 0\n', "matrix"),
    "R write.csv2 matrix": ('"";"V1";"V2";"V3"\n"1";0;1,5;NA\n"2";1,5;0;2\n"3";NA;2;0\n', "matrix"),
    "markdown": ("| from | to |\n|---:|:---|\n| 1 | 2 |\n| 2 | 3 |\n", "edges"),
    "matrix with gaps, in another order": (",2,1,3\n1,1\n2,,1,1\n3,1\n", "matrix"),
    "matrix below a title": ("Trunks\n1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "matrix"),
    "colons": ("1: 2\n2: 3\n3:\n", "adjlist"),
    "colons and commas": ("1:2\n2:1,3\n3:2\n", "adjlist"),
    "konect": ("% asym positive\n% 2 3 3\n1 2 1 1082008561\n2 3 1 1082123439\n", "konect"),
    "mtx with values unannounced": (
        "%MatrixMarket matrix coordinate pattern general \n% x\n3 3 2\n1 2 0.5\n2 3 7\n",
        "mtx",
    ),
    "mpx of one layer": (
        "-- x\n#TYPE multiplex\n#LAYERS\nl,UNDIRECTED\n#EDGES\n1,2,l\n2,3,l\n",
        "mpx",
    ),
    "mpx multilayer": ("#TYPE\nmultilayer\n#EDGES\n1,l,2,l\n2,l,3,l\n", "mpx"),
    "infomap of one layer": ("*Intra\n# layer node node weight\n1 1 2 1\n1 2 3 1\n", "infomap"),
    "dimacs arcs": ("c x\np sp 3 3\na 1 2 5\na 2 1 5\na 2 3 1\n", "dimacs"),
    "pace": ("p tw 3 2\n1 2\n2 3\n", "dimacs"),
    "metis with weights": ("% x\n3 2 11\n9 2 5\n9 1 5 3 7\n9 2 7\n", "metis"),
    "cch with outsiders": (
        "-7 =192.0.2.1 r1\n1 @Oslo,+NO + bb\t(1) &1 -> <2> {-7} =a.example! r0\n"
        "2 @?\t(2) -> <1> <3>  =b.example r0\n",
        "cch",
    ),
    "dl matrix": (
        'DL N=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"2"\n1\n3\n'
        'COLUMN LABELS:\n"2"\n1\n3\nDATA:\n0 1 1\n1 0 0\n1 0 0\n',
        "dl",
    ),
    "dl embedded": ("dl n=3 format=edgelist1\nlabels embedded\ndata:\n1 2 1\n2 3 2\n1 3 0\n", "dl"),
    "gdf in quotes": (
        "nodedef>name VARCHAR,label VARCHAR\n1,'x, y'\n2,z\n3,w\n"
        "edgedef>weight DOUBLE,node1 VARCHAR,node2 VARCHAR\n5,1,2\n5,2,3\n",
        "gdf",
    ),
    "circuits": ("Circuit,Side A,Side Z\nc1,1,2\nc2,2,3\n", "edges"),
    "pyntm": (
        "INTERFACES_TABLE\nnode\tremote\tname\tcost\tcapacity\n1\t2\ta\t5\t9\n2\t1\ta\t5\t9\n"
        "2\t3\tb\t5\t9\n3\t2\tb\t5\t9\n\nDEMANDS_TABLE\nsource\tdest\ttraffic\n1\t3\t4\n",
        "pyntm",
    ),
    "gnpy": (
        '{"elements": [{"uid": "1", "type": "Roadm"}, {"uid": "2", "type": "Roadm"}, '
        '{"uid": "3", "type": "Roadm"}, {"uid": "f", "type": "Fiber", "params": {"length": 8}}], '
        '"connections": [{"from_node": "1", "to_node": "f"}, {"from_node": "f", "to_node": "2"}, '
        '{"from_node": "2", "to_node": "3"}]}',
        "gnpy",
    ),
    "geojson": (
        '[{"type": "Feature", "properties": {"start": {"id": 1}, "end": 2}, "geometry": '
        '{"type": "LineString", "coordinates": [[9, 50], [9, 51]]}}, '
        '{"type": "Feature", "id": 3, "geometry": {"type": "Point", "coordinates": [9, 52]}}, '
        '{"type": "Feature", "geometry": '
        '{"type": "MultiLineString", "coordinates": [[[9, 51], [9, 52]]]}}]',
        "geojson",
    ),
    "ofds": ('{"networks": [{"spans": [{"start": 1, "end": 2}, {"start": 2, "end": 3}]}]}', "ofds"),
    "sif with several targets": ("2 pp 1 3\n3\n", "sif"),
    "nodes and links by hand": ("# nodes\n1 Oslo\n2 Rome\n3 Bern\n# edges\n1 2\n2 3\n", "tgf"),
    "an empty comment among links": ("1 2\n2 1\n#\n2 3\n", "edges"),
    "comments of one word": ("# core\n1 2\n# access\n2 3\n", "edges"),
    "yEd's group in gml": (
        "graph [ node [ id 0 isGroup 1 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] "
        "node [ id 1 ] node [ id 2 ] node [ id 3 ] ]",
        "gml",
    ),
}


@cases(TWINS)
def test_is_known_by_content_and_by_name(content, expected):
    reading = read_file(write(content), ReadOptions())
    assert (links(reading.graph), reading.format) == (PATH, expected)
    assert links(read(content, format=expected.upper())) == PATH


@cases(
    {
        "ids with commas": ("a,1 b,2\nb,2 c,3\n", "a,1-b,2 b,2-c,3"),
        "some ids with commas": ("a,1 b 5\nb c,3 5\nc,3 a,1 5\n", "a,1-b a,1-c,3 b-c,3"),
        "ids in angle brackets": ("<a> <b>\n<b> <c>\n", "<a>-<b> <b>-<c>"),
        "a node called graph": ("graph x {}\nx y {}\n", "graph-x x-y"),
        "names across only": (",x,y,z\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "x-y y-z"),
        "names down only": (",0,1,2\nx,0,1,0\ny,1,0,1\nz,0,1,0\n", "x-y y-z"),
        "repetita with no counts": (
            "NODES\nlabel x y\nx 0 0\ny 0 0\n\nEDGES\nlabel src dest\ne 0 1\n",
            "0-1",
        ),
        "blanks that do not break": ("%\xa0bip\xa0unweighted\n1\xa01\n", "1-2"),
        "size above a matrix": ("3\n0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
        "bipartite below a comment": ("% x\n% bip unweighted\n1 1\n2 1\n", "1-3 2-3"),
    }
)
def test_ids(content, expected):
    assert links(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "taken", "other"),
    [
        ("0,1\n1,2\n2,3\n", "0-1 1-2 2-3", PATH),
        ("0,1\nx,y\n", "x-y", "0-1 x-y"),
        ("9 2\n1 2\n2 3\n", "1-2 2-3 2-9", PATH),
        ("0 1 2\n1 3 4\n", "0-1 1-3", "0-1 0-2 1-3 1-4"),
        ("0 5 6\n1 6 7\n2 5 7\n", "0-5 1-6 2-5", "5-6 5-7 6-7"),
        ("from to\n1 5 6\n2 6 7\n", "5-6 6-7", "1-5 2-6"),
        ("0 1 5\n2 0 3\n1 2 0\n", "0-1 0-2 1-2", None),
        ("0 0.5\n0.7 0\n", "0-0.5 0-0.7", "0-1"),
        ("Node 1,Node 2\nNode 1,x\n", "Node 1-Node 2 Node 1-x", "Node 1-x"),
        ("AS1,AS2\nAS7,AS9\n", "AS7-AS9", "AS1-AS2 AS7-AS9"),
        ("Ulm,Ems\nx,y\ny,z\nz,w\n", "w-z x-y y-z", "Ems-Ulm w-z x-y y-z"),
        ("user_id,film_id\n1,2\n2,1\n", "1-2", "1-4 2-3"),
        ("# x\ny 3\nz 5\n", "3-y 5-z", "x-y x-z"),
        (
            '{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "links": [[0, 1], [1, 2]]}',
            "0-1 1-2",
            "0-1 0-2",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n2 3 1\n1 3 0\n",
            PATH,
            "1-2 1-3 2-3",
        ),
    ],
)
def test_a_warning_names_the_flag_for_another_network(content, taken, other):
    graph = read(content)
    assert links(graph) == taken
    reached = [links(read(content, **options)) for options in advised(notes(graph))]
    assert other in reached if other else not reached


@cases(
    {
        "arrows": ("1 -> 2\n2 -> 3\n", PATH),
        "dashes": ("1 - 2\n2 - 3\n3 - 1\n", "1-2 1-3 2-3"),
        "triples": ("a,knows,b\nb,knows,c\n", "a-b b-c"),
        "row numbers": ("0,x,y\n1,y,z\n2,z,x\n", "x-y x-z y-z"),
        "a count alone": ("3\n1 2\n2 3\n1 3\n", "1-2 1-3 2-3"),
        "a tree's adjacency list": ("0 1 2 3\n1 4\n", "0-1 0-2 0-3 1-4"),
        "a path's adjacency list": ("1 2\n2 3\n3\n", PATH),
        "rectangle": ("1 0 1\n0 1 0\n1 0 0\n0 0 1\n", "0-4 0-6 1-5 2-4 3-6"),
        "labelled rectangle": (",p,q\nx,1,0\ny,0,1\nz,1,1\n", "p-x p-z q-y q-z"),
        "times first": (
            "".join(f"{900 + at // 2} {at} {(at + 1) % 9}\n" for at in range(9)),
            "0-1 0-8 1-2 2-3 3-4 4-5 5-6 6-7 7-8",
        ),
    }
)
def test_all_the_advice_in_a_refusal_leads_to_the_network(content, expected):
    advice = advised(refusal(read, content))
    assert {links(read(content, **options)) for options in advice} == {expected}


def test_a_file_that_may_have_layers_gets_both_ways():
    content = "1 2 3 900\n1 3 2 901\n1 4 4 902\n"
    message = refusal(read, content)
    assert "--layer all" in message and advised(message) == [{"format": "edges"}]
    assert links(read(content, format="edges")) == "1-2 1-3 1-4"


@cases(
    {
        "mtx": ("%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n", "truncated"),
        "mtx from 0": ("%%MatrixMarket matrix coordinate real general\n3 3 1\n0 2 1\n", "from 1"),
        "dense mtx": (
            "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n",
            "2 entries, not 3",
        ),
        "huge mtx": ("%%MatrixMarket matrix coordinate real general\n9999999 2 0\n", "too large"),
        "dimacs": ("p edge 3 3\ne 1 2\n", "truncated"),
        "dimacs below a title": (
            "Trunks\np edge 3 2\ne 1 2\ne 2 3\n",
            "line 2: a DIMACS graph starts",
        ),
        "a mistyped label": (
            ",x,y,z\nx,0,1,1\nyy,1,0,0\nz,1,0,0\n",
            "one side only it has 'y', 'yy'",
        ),
        "names with blanks": ("New York Oslo\nNew York Rome\nOslo La Paz\nLa Paz Rome\n", "quotes"),
        "tuples beside an index": ("0 (2, 0) (0, 1)\n1 (2, 0) (5, 1)\n", "a piece of a value"),
        "a formula": ("p cnf 3 2\n1 -2 0\n2 3 0\n", "not a line of a DIMACS graph"),
        "metis": ("8 10\n2 3\n1 3 4\n1 2 5\n2 5 6\n3 4 7\n4 8\n", "truncated"),
        "inet": ("5 4\n0 1 1\n1 2 2\n2 3 3\n3 4 4\n4 5 5\n0 1 9\n", "truncated"),
        "brite": ("Topology: ( 2 Nodes, 2 Edges )\nEdges: ( 2 )\n0 0 1\n", "truncated"),
        "repetita": (
            "NODES 2\nlabel x y\nx 0 0\ny 0 0\nEDGES 2\nlabel src dest\ne 0 1\n",
            "truncated",
        ),
        "sndlib": ("?SNDlib native format\nLINKS (\n L ( a b ) 0\n", "truncated"),
        "multiline": ("1 2\n2 {}\n", "truncated"),
        "adjlist": ("#x\n# GMT Fri Dec 18 19:21:24 2026\n# \nNew York Oslo\nOslo\n", "GraphML"),
        "dl of two relations": ("DL\nN=2 NM=2\nDATA:\n0 1\n", "UCINET's DL, but not"),
        "gspan": ("t # 0\nv 0 1\nv 1 1\ne 0 1 0\n", "gSpan"),
        "graphviz": ("/* x */\ndigraph {\n a -> b;\n}\n", "Graphviz"),
        "vna": ("*node data\nID\n1\n*tie data\nfrom to\n1 2\n", "VNA"),
        "xgmml": ('<graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        "graph-tool": ("\u26fe gt\x01\0", "graph-tool"),
    }
)
def test_what_is_cut_off_or_not_read_is_named(content, expected):
    assert expected in refusal(read, content)


def test_columns_that_share_no_id_are_noted():
    assert "no id is in both columns" in notes(read("4766,KR\n9318,KR\n2497,JP\n"))


def test_separator():
    assert links(read("x:y\ny:z\n", separator=":")) == "x-y y-z"
    assert links(read("a,b c\n", separator="space")) == "a,b-c"
    assert links(read("a,b c\n", separator="Comma")) == "a-b c"
    assert links(read("a;b\tc;d\n", separator="\\t")) == "a;b-c;d"
    assert "--separator takes one character" in refusal(read, "1 2", separator="::")
    assert "--separator does not apply" in refusal(read, '{"edges": [[1, 2]]}', separator=",")


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("1 x 2 x 9\n2 x 3 x 9\n3 y 4 y 9\n", None),
        ("1 x 2 x\n2 x 3 x\n3 y 4 y\n", None),
        ("x 1 x 2 9\nx 2 x 3 9\ny 3 y 4 9\n", None),
        ("1,2,x\n2,3,x\n3,4,y\n", None),
        ("9 1 2 x x\n9 2 3 x x\n9 3 4 x y\n", "2,4,3,5,1"),
        ("w p q lp lq\n9 1 2 x x\n9 2 3 x x\n9 3 4 x y\n", "p,lp,q,lq"),
        ("1 2 9 x\n2 3 9 x\n3 4 9 y\n", "4,1,2"),
    ],
)
def test_the_columns_of_a_multilayer_file(content, columns):
    assert links(read(content, layer="x", columns=columns)) == PATH
    assert links(read(content, layer="all", columns=columns)) == PATH + " 3-4"


@pytest.mark.slow
def test_a_matrix_of_a_thousand_nodes():
    rows = (("0," * (node + 1) + "1," + "0," * 1000)[:1999] for node in range(1000))
    graph = read_network(write("\n".join(rows)))
    assert (len(graph), len(graph.edges)) == (1000, 999)


def test_a_matrix_with_a_column_of_text_is_refused_for_it():
    rows = "a,0,1,0,west\nb,1,0,1,west\nc,0,1,0,east\n"
    assert "the text in column 'region'" in refusal(read, ",a,b,c,region\n" + rows)
    assert "the text in column 5" in refusal(read, "0,1,0,1,w\n1,0,1,0,w\n0,1,0,1,e\n1,0,1,0,e\n")


def test_the_labels_a_and_b_of_a_damaged_matrix_are_not_taken_for_a_links_ends():
    matrix = ",a,b,c\na,0,9,2\nb,9,0,0\nc,2,0,0\n"
    assert "line 2: 'about 9' is not" in refusal(read, matrix.replace("9", "about 9", 1))
    assert "'Total' on one side only" in refusal(read, matrix + "Total,11,9,2\n")


def test_every_format_is_in_the_manual():
    manual = (ROOT / "docs" / "formats.md").read_text()
    assert [name for name in FORMATS if f"`{name}`" not in manual] == []


def test_coordinates_are_never_advised_as_ends_or_taken_for_them_in_silence():
    points = "".join(f"{node} {node * 1.5 + 0.25} {node * 2.5 + 0.125}\n" for node in range(12))
    assert advised(refusal(read, points)) == []
    assert "the ends have fractions" in notes(read("5.1,3.5\n3.5,4.9\n5.1,4.9\n4.9,1.4\n"))
