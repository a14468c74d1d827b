import shlex
import signal
from pathlib import Path

import pytest

from netcouple.coupling.state import SearchState
from netcouple.store import open_store
from netcouple.workflows.baselines import baseline_links
from netcouple.workflows.systems import system_of_run
from tests import plain
from tests.cli.conftest import OBSERVED
from tests.support import netcouple, netcouple_json


@pytest.mark.slow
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


@pytest.mark.slow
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
@pytest.mark.slow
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


@pytest.mark.parametrize("call", ["tradeoff A B --links 3 --points 3", "budget A B --up-to 2"])
@pytest.mark.slow
def test_a_curves_runs_say_what_was_used_and_their_command_repeats_them(networks, call):
    document = netcouple_json(*call.split(), "--moves", 60)
    run = netcouple_json("show", "last")
    assert f"--threads {run['threads']}" in run["command"] and not document["interrupted"]
    again = netcouple_json(*shlex.split(run["command"])[1:])
    assert [at["links"] for at in again["points"]] == [at["links"] for at in document["points"]]
    netcouple(*call.split(), "--moves", 60, "--threads", 2)
    run = netcouple_json("show", "last")
    assert run["threads"] == 2 and run["moves"] >= 60 and run["seconds"] > 0


@pytest.mark.parametrize(
    "call",
    [
        "tradeoff A B --links 3",
        "budget A B --up-to 4",
        "compare A B --links 3 --method sa --method rd",
    ],
)
@pytest.mark.slow
def test_an_interrupted_command_says_so(networks, call, monkeypatch):
    report = SearchState.report

    def press_ctrl_c(state):
        if state.max_seconds and not state.interrupted:
            signal.raise_signal(signal.SIGINT)
        report(state)

    monkeypatch.setattr(SearchState, "report", press_ctrl_c)
    assert "Interrupted" in netcouple(*call.split(), "--seconds", 600).stderr
    run = netcouple_json("show", "last")
    assert run["interrupted"] and all(one["interrupted"] for one in run["analyses"].values())


@pytest.mark.slow
def test_keep_takes_the_start_of_a_runs_id(networks):
    first = netcouple_json("optimize", "A", "B", "--links=2", "--method=rd")
    run = netcouple_json(
        "optimize", "A", "B", "--links=1", "--method=rd", "--keep", first["run"][:5]
    )
    assert run["kept"] == first["links"] and first["run"] in run["command"]


@pytest.mark.slow
def test_the_reports_random_coupling_obeys_the_runs_constraints(networks):
    with open_store() as store:
        store.save_networks({"C": networks[1]})
    Path("sites.txt").write_text("A:4\nA:5\nC:6\nC:7\nC:8\n")
    Path("closed.txt").write_text("C:7\n")
    netcouple(
        "optimize",
        "A",
        "C",
        "--links=2",
        "--method=as",
        "--candidates=sites.txt",
        "--exclude=closed.txt",
    )
    with open_store() as store:
        run = store.run("last")
        name, links = baseline_links(system_of_run(store, run), run)
    assert (
        name == "random"
        and {u for u, _ in links} == {"4", "5"}
        and {v for _, v in links} == {"6", "8"}
    )
