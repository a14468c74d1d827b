import csv
import io

import pytest

from netcouple.errors import UsageError
from netcouple.queries.text import cell, split_parameters, typed_parameters, write_csv
from netcouple.store import Rows


@pytest.mark.parametrize(
    ("cypher", "text", "value"),
    [
        ("RETURN 1 LIMIT $x", "5", 5),
        ("WHERE n.load > $x", "1.5", 1.5),
        ("WHERE c.kept = $x", "true", True),
        ("WHERE n.id = $x", "4766", "4766"),
        ("WHERE n.id = $x", '"4766"', "4766"),
        ("WHERE $x = n.id", "1.10", "1.10"),
        ("MATCH (n {network: $x})", "null", "null"),
        ("WHERE n.id in $x", "[1, 1.10]", ["1", "1.10"]),
        ("WHERE n.id = $xx AND n.degree = $x", "3", 3),
        ("RETURN $x", "a=b", "a=b"),
        ("RETURN $x", "NaN", "NaN"),
        ("RETURN $x", "007", "007"),
        ("RETURN $x", "9" * 30, "9" * 30),
    ],
)
def test_a_parameter_gets_the_type_that_the_query_needs(cypher, text, value):
    typed = typed_parameters(split_parameters([f"x={text}"]), cypher)["x"]
    assert (typed, type(typed)) == (value, type(value))


@pytest.mark.parametrize("assignments", [["limit"], ["=3"], ["x=1", "x=2"]])
def test_a_malformed_parameter_is_a_wrong_call(assignments):
    with pytest.raises(UsageError, match="--param"):
        split_parameters(assignments)


def test_graph_values_read_like_cypher():
    node = {"labels": ["Node"], "properties": {"id": "é"}}
    path = {"nodes": [node, node], "relationships": [{"type": "LINK", "properties": {}}]}
    assert cell([path]) == '[(:Node {id: "é"})-[:LINK]-(:Node {id: "é"})]'
    assert cell({"nodes": [], "relationships": [1]}) == "{nodes: [], relationships: [1]}"


def test_csv_holds_no_formulas_and_keeps_numbers():
    file = io.StringIO()
    write_csv(Rows(["-x", "b", "c", "d", "e"], [["=1+1", -2.5, None, {"k": [1]}, "a\rb"]]), file)
    assert list(csv.reader(io.StringIO(file.getvalue(), newline=""))) == [
        ["'-x", "b", "c", "d", "e"],
        ["'=1+1", "-2.5", "", '{"k": [1]}', "a\rb"],
    ]


@pytest.mark.parametrize("separator", ";\t")
def test_csv_hides_no_formula_behind_another_separator(separator):
    file, name = io.StringIO(), f"x{separator}=1+1"
    write_csv(Rows(["name"], [[name]]), file)
    assert list(csv.reader(file.getvalue().splitlines(), delimiter=separator)) == [["name"], [name]]
