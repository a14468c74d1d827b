"""Which positions count as degrees, and the table of `--nodes`."""

import math

import pytest

from netcouple.store import open_store
from netcouple_importers.coordinates import position
from tests.importers.files import cases, notes, read, refusal, write
from tests.importers.test_workbooks import workbook
from tests.support import netcouple

PAJEK = '*Vertices 3\n1 "New York" 4.25 50.5\n2 "Oslo" 5 51\n3 "Oslo" 6 52\n*Edges\n1 2\n2 3\n'
GHENT = {"latitude": 50.5, "longitude": 4.25}


def gml(*places):
    nodes = (f"node [ id {at} lat {lat} lon {lon} ]" for at, (lat, lon) in enumerate(places))
    return f"graph [ {' '.join(nodes)} edge [ source 0 target 1 ] ]"


def sndlib(places):
    nodes = "".join(f"n{at} ( {x} {y} )\n" for at, (x, y) in enumerate(places))
    return f"NODES (\n{nodes})\nLINKS (\nL ( n0 n1 )\n)\n"


def with_table(table, network=PAJEK, **options):
    return read(network, nodes=write(table, "nodes.csv"), **options)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"Latitude": "50.5", "lng": 350.1, 7: 1}, (50.5, -9.9)),
        ({"latitude": 1, "longitude": 2, "lat": 3}, (1, 2)),
        ({"lat": 91, "lon": 0}, None),
        ({"lat": math.nan, "lon": 0}, None),
        ({"pos": (4, 50), "x": 4, "y": 50, "latency": 3, "lon": 4}, None),
    ],
)
def test_position(data, expected):
    assert position(data) == expected


@cases(
    {
        "to 360": (gml((40.5, 286), (50, 4)), ({"latitude": 40.5, "longitude": -74}, "the west")),
        "placeholder": (gml((0, 0), (50.5, 4.25)), ({}, "took 0,0 for an unknown place at '0'")),
        "made up": (gml((0, 0), (0, 10)), ({"latitude": 0, "longitude": 0}, "kept '0' at 0,0")),
        "not a number": (gml(("NAN", 4), (50, 4)), ({}, "half a position at '0'")),
        "one astray": (gml((999, 999), (50, 4), (51, 5)), ({}, "'0', which are out of range")),
        "swapped": (gml((-74, 40), (-122, 37)), ({"x": 40, "y": -74}, "pass --positions swapped")),
        "pixels": (gml((300, 400), (500, 20)), ({"x": 400, "y": 300}, "x and y are not degrees")),
        "pixels in range": (
            sndlib((at + 1, 2 * at) for at in range(10)),
            ({"x": 1, "y": 0}, "pass --positions degrees"),
        ),
    }
)
def test_doubtful_positions_are_said(content, expected):
    graph = read(content)
    assert next(iter(graph.nodes.values())) == expected[0]
    assert expected[1] in notes(graph)


def test_the_user_says_what_positions_are():
    assert position(read(PAJEK).nodes["1"]) is None
    assert position(read(PAJEK, positions="degrees").nodes["1"]) == (50.5, 4.25)
    assert position(read(gml((-74, 40), (-122, 37)), positions="swapped").nodes["1"]) == (37, -122)
    assert read(gml((1, 2), (3, 4)), positions="plane").nodes["0"] == {"x": 2, "y": 1}
    assert "latitude 300" in refusal(read, gml((300, 4), (5, 6)), positions="degrees")
    assert "no positions" in refusal(read, "1 2\n", positions="degrees")
    assert "takes one of" in refusal(read, PAJEK, positions="km")


@pytest.mark.parametrize(
    "table",
    [
        "id,lat,lon\n1,50.5,4.25\n",
        "Sites\nLongitude (deg);Name;Latitude (deg)\n4,250;new york;50.500\n",
        "# node\tlng\tlat\n1.0\t4.25\t50.5\n",
        ",Ort,lat,long\n2,New York,50°30'N,4.25° E\n",
        '"city" "lat" "lon"\n"3" "New York" 50.5 4.25\n',
        "id,name,lat,lon\n77,New York,50.5,4.25\n",
    ],
)
def test_a_table_places_nodes(table):
    graph = with_table(table)
    assert graph.nodes["1"] == {"name": "New York", "x": 4.25, "y": 50.5, **GHENT}
    assert "nodes.csv: gave nothing to 2 nodes: '2' (Oslo), '3' (Oslo)" in notes(graph)


def test_the_table_may_be_a_sheet():
    book = workbook(Notes=[["see", "there"]], Sites=[["id", "lat", "lon"], [1, 50.5, 4.25]])
    assert read("1 2\n", nodes=book).nodes["1"] == GHENT


def test_a_table_overrides_and_completes():
    table = "id,lat,lon,users\n0,50.5,4.25,\n1,,,7\n2,1,2,\n8,1,1,1\n"
    graph = with_table(table, gml((9, 9), (3, 4), ("NAN", "NAN")))
    assert dict(graph.nodes) == {
        "0": GHENT,
        "1": {"latitude": 3, "longitude": 4, "users": 7},
        "2": {"latitude": 1, "longitude": 2},
    }
    assert "1 row matched no node: '8'" in notes(graph)
    assert "'Oslo': several nodes" in notes(with_table("name,users\nOslo,1\nNew York,2\n"))


def test_positions_speaks_of_the_table_and_not_of_the_files_drawing():
    graph = with_table("id,x,y\n2,10,60\n", positions="degrees")
    assert [position(node) for node in graph.nodes.values()] == [None, (60, 10), None]


@cases(
    {
        "no header": ("1,50.5,4.25\n", "needs a header"),
        "other nodes": ("id,lat,lon\n7,1,2\n", "names no node of the network"),
        "only values": ("lat,lon\n1,2\n", "names no node of the network"),
        "no numbers": ("id,city\n1,Ghent\n", "has no numbers"),
        "twice": ("id,users\n1,5\n1,6\n", "line 3: gives '1' a second, different 'users'"),
        "its own numbering": ("id,name,users\n2,New York,5\n", "name different nodes"),
        "no angle": ("id,lat,lon\n1,north,4\n", "'north' under 'lat' is not an angle"),
        "decimal commas": ("id,lat,lon\n1,50,5,4,25\n", "has 5 values under a header of 3"),
    }
)
def test_refuses_a_table(content, expected):
    assert expected in refusal(with_table, content)


def test_the_command_stores_what_a_table_adds(db):
    table = write("id,x,y,users\n1,4.25,50.5,7\n", "nodes.csv")
    flags = ("--nodes", table, "--positions", "degrees", "--name", "net", "--db", db)
    done = netcouple("import", "file", write("1 2\n"), *flags)
    assert "has no coordinates for 1 node: '2'" in done.stderr
    with open_store(db) as store:
        node = store.network("net").nodes["1"]
    assert (position(node), node["users"]) == ((50.5, 4.25), 7)
