from pathlib import Path

import pytest

from netcouple.store import open_store
from tests import plain
from tests.cli.conftest import OBSERVED
from tests.support import netcouple, netcouple_json


def test_limits_and_capacities_from_files_are_honoured_and_stored(networks):
    Path("sites.txt").write_text("".join(f"{side}:{node}\n" for side in "AB" for node in range(12)))
    Path("closed.txt").write_text("A:1\n")
    Path("room.csv").write_text("network,node,capacity\nA,2,100\n")
    limits = (
        "--candidates sites.txt --exclude closed.txt --max-links-per-node 1 --capacity room.csv"
    )
    run = netcouple_json(*f"optimize A B --links 2 --keep observed --moves 300 {limits}".split())
    links = [tuple(link) for link in run["links"]]
    assert len(links) == 5 and set(OBSERVED) < set(links)
    assert all(int(u) < 12 and int(v) < 12 and u != "1" for u, v in links)
    room = dict.fromkeys(plain.joined(*networks, []), 1000) | {"a:2": 100}
    assert run["lambda_c"] == plain.figures(*networks, links, capacity=room)["lambda_c"]
    assert run["gap"] == pytest.approx(run["lambda_c_bound"] / run["lambda_c"] - 1)
    by_kind = "MATCH ()-[c:COUPLING]->() RETURN c.kept AS kept, count(*) AS links ORDER BY links"
    rows = netcouple_json("query", "--cypher", by_kind)
    assert rows == [{"kept": False, "links": 2}, {"kept": True, "links": 3}]

    turned = netcouple_json("optimize", "B", "A", "--links=1", "--keep=last", "--method=rd")
    assert {(u, v) for v, u in turned["kept"]} == set(links)
    assert f"--keep {run['run']}" in turned["command"]


def test_failures_are_stored_with_the_run(networks):
    netcouple("evaluate", "A", "B", "--observed")
    document = netcouple_json("failures", "last")
    rates = [plain.figures(*networks, set(OBSERVED) - {link})["lambda_c"] for link in OBSERVED]
    assert [lost["lambda_c"] for lost in document["failures"]] == sorted(rates)
    with open_store() as store:
        assert store.run("last").analyses["failures"] == document
    netcouple("optimize", "A", "B", "--links", 1, "--method", "as")
    assert "the networks are parted" in netcouple("failures", "last").stdout


@pytest.mark.parametrize(
    "call", ["tradeoff A B --links 4 --points 3", "budget A B --up-to 2 --keep observed"]
)
def test_curves_are_stored_plotted_and_reported(networks, call):
    document = netcouple_json(*call.split(), "--moves", 200, "-o", "curve.png")
    assert Path("curve.png").read_bytes().startswith(b"\x89PNG")
    with open_store() as store:
        for point in document["points"]:
            assert point["c_max"] == plain.figures(*networks, point["links"])["c_max"]
            assert store.run(point["run"]).analyses[call.split()[0]] == document
    netcouple("report", "last", "-o", "page.html")
    assert document["points"][0]["run"] in Path("page.html").read_text()
    assert "lambda_c" in netcouple(*call.split(), "--moves", 50).stdout
