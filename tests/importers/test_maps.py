"""GeoJSON, and the Open Fibre Data Standard."""

import json

import pytest

from netcouple_importers import read_network
from tests.importers.files import cases, links, notes, read, refusal, write

P, Q, R = [10, 50], [10, 51], [10, 52]
DEGREE = pytest.approx(111.195)  # km


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def line(*coordinates, **properties):
    return feature("LineString", coordinates, **properties)


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


POINTS = [feature("Point", at, name=name) for name, at in zip("PQR", (P, Q, R), strict=True)]


@cases(
    {
        "objects": ([line(P, Q, start={"id": "P"}, end={"id": "Q"})], "P-Q"),
        "A and Z": ([line(P, Q, a_end="P", z_end="Q")], "P-Q"),
        "dates are no ends": ([*POINTS, line(P, Q, start="2020-01-01", end="2030-01-01")], "P-Q"),
        "near a point": ([*POINTS, line([10, 50.003], Q)], "P-Q"),
        "through a point": ([*POINTS, line(P, Q, R)], "P-Q Q-R"),
        "in parts": (
            [*POINTS, feature("MultiLineString", [[P, [10, 50.5]], [[10, 50.5], Q]])],
            "P-Q",
        ),
        "no points": (
            [line(P, Q), line([10, 51.00001], R)],
            "junction 1-junction 2 junction 2-junction 3",
        ),
    }
)
def test_ends_and_lengths(content, expected):
    graph = read(collection(*content))
    assert links(graph) == expected
    assert all(km == pytest.approx(111.2, abs=0.4) for *_, km in graph.edges.data("length_km"))


def test_a_line_drawn_backwards_does_not_swap_its_ends():
    graph = read(collection(line(Q, P, source="P", target="Q"), line(Q, R, source="Q", target="R")))
    assert dict(graph.nodes.data("latitude")) == {"P": 50, "Q": 51, "R": 52}


def test_stated_lengths_prevail_and_parallel_spans_are_circuits():
    spans = [line(P, Q, start=1, end=2, fibreLength=130), line(Q, P, start=2, end=1)]
    graph = read(collection(*spans, line(Q, R, start=2, end=3, fibreLength=140_000)))
    assert [c.values["length_km"] for c in graph.graph["circuits"]] == [130, DEGREE, 140]
    assert "for metres" in notes(graph)


def test_nodes_beside_the_spans():
    nodes = write(collection(feature("Point", [9, 49], id="1", name="Ulm")), "x-nodes.geojson")
    graph = read_network(write(collection(line(P, Q, start="1", end="2")), "x-spans.geojson"))
    assert graph.nodes["1"] == {"name": "Ulm", "latitude": 49, "longitude": 9}
    assert "no lines; import the file of spans" in refusal(read_network, nodes)


def test_networks_of_a_package_keep_their_nodes_apart():
    spans = [{"start": "1", "end": "2", "capacity": 10}]
    graph = read(json.dumps({"networks": [{"id": name, "spans": spans} for name in "xy"]}))
    assert links(graph) == "1 2-2 2 1-2" and graph.edges["1", "2"]["capacity"] == 10


def test_bad_coordinates():
    assert "WGS 84" in refusal(read, collection(line([500_000, 5_500_000], P)))
    assert "is not a position" in refusal(read, collection(line(["x", 1], P)))
