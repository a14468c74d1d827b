"""Pages and exports of links that have several circuits, quotes, or two operators."""

import csv
from pathlib import Path

import networkx as nx
import pytest

from netcouple.store import open_store
from netcouple.workflows.export import export_run
from netcouple_importers.circuits import CIRCUITS, DEMANDS, Circuit
from tests.report import backbones
from tests.report.backbones import EAST, WEST, evaluate, page_of, ring
from tests.report.samples import text_of, written
from tests.support import netcouple_json


def rows_of(db, what):
    export_run(db, "last", "table.csv", what)
    with open("table.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def line(file_db):
    """x sends 60 to z, over circuits of 100 and 40 to y. z sends 9 back, where it has only 10."""
    graph = ring({"x": (50, 8), "y": (51, 9), "z": (50, 10)})
    graph.remove_edge("x", "z")
    graph.graph[DEMANDS] = {"x": {"z": 60}, "z": {"x": 9}}
    graph.graph[CIRCUITS] = [
        Circuit("x", "y", {"speed": 100}, name="=big"),
        Circuit("x", "y", {"speed": 40}, name="small"),
        Circuit("y", "z", {"speed": 200}, {"speed": 10}),
    ]
    with open_store(file_db) as store:
        store.save_networks({"line": graph})
    return "evaluate", "line", "--routing=ecmp", "--traffic=own", "--link-capacity=speed"


def test_a_link_is_as_full_as_its_fullest_circuit(file_db, line):
    netcouple_json(*line, "--db", file_db)
    found = page_of(file_db)[1]["map"]
    assert found["after"]["fullness"] == [0.75, 0.9]
    assert (found["after"]["forward"], found["after"]["circuits"]) == ([60, 60], {"0": 2})
    assert "90.0%" in written("loads") and "75.0%" in written("loads")
    assert "own matrix" in written("model") and "1 link has several" in written("model")
    keys = "load", "capacity", "capacity_back", "utilisation", "circuit_count"
    assert [[row[key] for key in keys] for row in rows_of(file_db, "all-links")] == [
        ["60", "200", "10", "0.9", "1"],
        ["60", "140", "", "0.75", "2"],
    ]

    netcouple_json(*line, "--bundle", "--db", file_db)
    assert page_of(file_db)[1]["map"]["after"]["fullness"] == [0.4286, 0.9]
    assert "bundled into one" in written("model")


def test_each_direction_of_each_circuit_is_exported_with_its_worst_load(file_db, line):
    netcouple_json(*line, "--survive=links", "--db", file_db)
    keys = "from_id", "circuit", "load", "worst_load", "worst_utilisation", "worst_failure"
    rows = [[row[key] for key in keys] for row in rows_of(file_db, "circuits")]
    assert len(rows) == 6
    assert rows[:3] == [
        ["x", "small", "30", "60", "1.5", "line x - y (=big)"],
        ["z", "", "9", "9", "0.9", ""],
        ["x", "'=big", "30", "60", "0.6", "line x - y (small)"],
    ]
    lost_one = page_of(file_db)[1]["failures"][0]
    assert (lost_one["cut"], lost_one["links"]["circuits"]) == (1, [1])
    assert lost_one["links"]["fullness"] == [1.5]


def test_a_quoted_circuit_beside_a_link_keeps_its_own_figures(file_db, line):
    Path("new.csv").write_text("a,b,capacity,cost\ny,z,50,1234.5\n")
    netcouple_json(*line, "--coupling=new.csv", "--allow-parallel", "--db", file_db)
    assert text_of(file_db, "links").endswith("1,234.5" + "50" + "30" + "60.0%")
    (new,) = rows_of(file_db, "links")
    assert [new[key] for key in ("load", "capacity", "cost")] == ["30", "50", "1234.5"]
    for name, read in (("x.graphml", nx.read_graphml), ("x.gexf", nx.read_gexf)):
        export_run(file_db, "last", name)
        edges = read(name)["a:y"]["a:z"].values()
        assert {edge["kind"]: edge["utilisation"] for edge in edges} == {
            "link": 0.45,
            "coupling": 0.6,
        }


def test_a_domestic_limit_takes_the_place_of_a_gain(file_db):
    west, east = ring(WEST | {"Junction": None}), ring(EAST)
    west.nodes["Junction"]["internal"] = 0
    west.graph[DEMANDS], east.graph[DEMANDS] = {"Tokyo": {"Seoul": 90}}, {"Apia": {"Denver": 10}}
    with open_store(file_db) as store:
        store.save_networks({"west": west, "east": east})
    model = "--routing=cold-potato", "--traffic=own", "--cross-traffic=0.1%", "--link-capacity=100"
    model += "--length=km", "--missing=median"
    netcouple_json("optimize", "west", "east", "--links=1", "--moves=50", *model, "--db", file_db)
    answer = text_of(file_db, "answer")
    assert "The limit is west's own link from Tokyo to Seoul" in answer
    assert "more traffic" not in answer and "as much" not in answer
    assert "above 1.111" in written("headroom-bound")
    assert "a further 0.1% between the networks" in written("model")
    assert "Placed by neighbourswest Junction" in written("search")


def test_backbones_that_are_routed_as_one_are_said_to_be(file_db):
    evaluate(backbones.store(file_db), backbones.PACIFIC, "--routing=ecmp", "--length=km")
    assert "as one network" in text_of(file_db, "caveats")
    assert "--routing hot-potato" in written("caveats")
