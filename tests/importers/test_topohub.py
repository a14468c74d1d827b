"""TopoHub's networks, from Python and from the command line."""

import pytest

from netcouple_importers import list_topohub, read_topohub
from tests.importers.files import notes, refusal, write
from tests.support import netcouple, netcouple_json


def test_a_network_has_its_demands_coordinates_and_credit():
    graph = read_topohub("sndlib/polska")
    assert graph.nodes["0"].items() >= {"name": "Gdansk", "latitude": 54.2}.items()
    assert graph.graph["demands"]["0"]["1"] == 195
    assert all(word in graph.graph["source"] for word in ("sndlib/polska", "TopoHub", "Orlowski"))
    assert read_topohub("Polska").graph == graph.graph


def test_lists_a_group_or_a_prefix():
    assert list_topohub("sndlib/pol") == [("sndlib/polska", 12, 18, 66)]
    assert {entry.nodes for entry in list_topohub("gabriel/5")} == {5}


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("sndlib/germny50", "did you mean 'sndlib/germany50'"),
        ("abilene", "'sndlib/abilene', 'topozoo/Abilene'"),
        ("sndlib", "is not one network"),
        ("sndlib/../sndlib/polska", "TopoHub has no"),
    ],
)
def test_refuses_what_is_not_one_network(key, expected):
    assert expected in refusal(read_topohub, key)


def test_the_command_lists_and_imports(db):
    assert netcouple_json("import", "topohub", "sndlib/pol") == [
        {"key": "sndlib/polska", "nodes": 12, "edges": 18, "demands": 66}
    ]
    result = netcouple_json("import", "topohub", "sndlib/polska", "--name", "pl", "--db", db)
    assert result["networks"] == [{"name": "pl", "nodes": 12, "edges": 18}]
    assert (result["circuits"], result["demands"]) == (18, 66)


def test_import_file_counts_circuits_with_or_without_the_planned(db):
    command = "import", "file", write("from,to,status\nP,Q,\nP,Q,planned\n"), "--db", db
    assert netcouple_json(*command, "--name", "now")["circuits"] == 1
    assert "Circuits" in netcouple(*command, "--name", "then", "--planned").stdout


def test_says_where_the_zoos_planned_links_count_as_built():
    assert "as built 14 links" in notes(read_topohub("topozoo/Iris"))
    assert "as built" not in notes(read_topohub("topozoo/Abilene"))
