import json
import subprocess
import sys
from pathlib import Path

import pytest

from netcouple.store import open_store
from tests.importers.files import links, write
from tests.importers.test_caida import SERIAL_1
from tests.support import netcouple, netcouple_json


def test_caida_is_stored_with_its_observed_links(db):
    korea, namibia = write("10 Name, KR\n11 x, KR\n12 y, KR\n", "kr"), write("20,NA\n21,NA\n", "na")
    files = ("--countries", korea, "--countries", namibia, "--db", db)
    result = netcouple_json(
        "import", "caida", write(SERIAL_1), *files, "--country", "kr", "--country", "NA"
    )
    assert result["networks"] == [
        {"name": "KR", "nodes": 3, "edges": 2},
        {"name": "NA", "nodes": 2, "edges": 1},
    ]
    assert result["observed_links"] == 2
    with open_store(db) as store:
        graph = store.network("KR")
        assert store.observed("KR", "NA") == [("10", "20"), ("12", "21")]
    assert graph.nodes["10"]["name"] == "Name" and graph.edges["10", "11"]["provider"] == "10"
    assert "data.txt" in graph.graph["source"]


def test_import_ends_with_how_the_file_was_read():
    command = ("import", "file", write("Trunks\nkm:von:nach\n5:9:2\n7:2:3\n"), "--name", "net")
    command += ("--separator", ":", "--columns", "von,nach")
    read_as = "an edge list (':'-separated; ends in columns 'von' and 'nach')"
    for done in (netcouple(*command), netcouple(*command, "--json")):
        assert done.stderr.splitlines()[-1] == f"Read as {read_as}. Line 3 links '9' and '2'."
    result = json.loads(done.stdout)
    assert (result["format"], result["read_as"]) == ("edges", read_as)
    link = {"ends": ["9", "2"], "names": [None, None], "relationship": None, "line": 3}
    assert result["example_link"] == link


@pytest.mark.parametrize(
    ("content", "flags", "expected"),
    [
        ("5|6|0\n7|8|-1\n9|7|-1\n", ["--largest-component"], "'7' is a provider of '8'."),
        ("8 9\n1 2\n2 3\n", ["--largest-component"], "Line 2 links '1' and '2'."),
        ("0,1\n1,2\n", ["--header"], "Line 2 links '1' and '2'."),
        ("0,1\nx,y\n", ["--no-header"], "Line 1 links '0' and '1'."),
        ("1 Oslo\n2\n#\n1 2\n", [], "Read as TGF. Line 4 links '1' (Oslo) and '2'."),
    ],
)
@pytest.mark.slow
def test_the_link_shown_is_one_that_was_stored(content, flags, expected):
    done = netcouple("import", "file", write(content), "--name", "net", *flags)
    assert done.stderr.endswith(expected + "\n")


@pytest.mark.slow
def test_a_used_name_needs_replace():
    netcouple("import", "synthetic", "ws", "--name", "net", "--nodes", 20, "--degree", 4)
    command = (
        "import",
        "file",
        write("1 2\n2 1\n2 3\n8 9\n"),
        "--name",
        "net",
        "--largest-component",
    )
    assert "--replace" in netcouple(*command, status=1).stderr
    done = netcouple(*command, "--replace")
    assert "1 duplicate link" in done.stderr and "2 nodes and 1 link outside" in done.stderr
    assert done.stdout.split()[-3:] == ["net", "3", "2"]
    with open_store() as store:
        assert links(store.network("net")) == "1-2 2-3"


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        ("file absent.csv --name x", 1, "absent.csv: no such file"),
        ("file data.txt --name x", 1, "data.txt, line 2: a link needs two nodes"),
        ("file data.txt --name x --separator xy", 2, "--separator takes one character"),
        ("synthetic ba --name x --nodes 2", 2, "more than 6 nodes"),
        ("caida data.txt --country KR", 2, "--country needs --countries"),
    ],
)
def test_bad_input_gets_one_line_and_stores_nothing(arguments, status, expected):
    write("1 2\n3\n")
    done = netcouple("import", *arguments.split(), "--json", status=status)
    assert done.stdout == "" and done.stderr.count("\n") == 1 and expected in done.stderr
    assert not Path("netcouple.db").exists()


@pytest.mark.slow
def test_the_package_is_light_and_stands_alone():
    script = """
import sys, netcouple_importers.suggest, netcouple_importers.text.cells
assert "networkx" not in sys.modules
for name in netcouple_importers.__all__:
    getattr(netcouple_importers, name)
print(sorted({"netcouple", "pandas", "openpyxl"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_a_junction_is_shown_without_the_label_none():
    nodes = "".join(
        f'node [ id {at} label "{name}" ]' for at, name in enumerate(["None", "P P", "Q"])
    )
    places = "id,lat,lon\n1,50,5\n2,51,6\n"
    star = write(f"graph [ {nodes} edge [ source 0 target 1 ] edge [ source 0 target 2 ] ]")
    for command in (
        f"import file {star} --name zoo --nodes {write(places, 'places.csv')}",
        "evaluate zoo",
        "show last",
        "show zoo",
        "failures --inside",
    ):
        done = netcouple(*command.split())
        assert "None" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("flag", "table"),
    [("--nodes", "id,users\nP,{}\n"), ("--demands", "source,target,amount\nP,Q,{}\n")],
)
def test_a_changed_table_is_named_as_a_cause_of_a_conflict(flag, table):
    asked = ["import", "file", write("P Q\nQ R\n"), "--name", "net", flag]
    netcouple(*asked, write(table.format(1), "table.csv"))
    said = netcouple(*asked, write(table.format(2), "table.csv"), status=1).stderr
    assert "different" in said and "another table of --nodes or --demands" in said
