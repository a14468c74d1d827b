import json
import os
import pty
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from netcouple.compiled import compiling
from netcouple.store import open_store
from tests import plain
from tests.cli.conftest import OBSERVED, store_pair
from tests.support import COMMAND, netcouple, netcouple_json, real_data

BUSIEST = "MATCH (n:Node) RETURN n.network, n.id, n.load ORDER BY n.load DESC LIMIT 5"
FIGURES = ("c_max", "lambda_c", "lambda_c_queue", "mean_hops", "closeness")


def stored_runs(db=None):
    with open_store(db) as store:
        return store.runs()


@pytest.mark.slow
def test_the_main_job_on_real_data(db, monkeypatch):
    monkeypatch.setenv("NETCOUPLE_DB", db)
    links = real_data("caida/20120101.as-rel.txt.bz2")
    countries = real_data("countries/delegated-apnic-20140214.txt.gz")
    netcouple("import", "caida", links, "--countries", countries, "--country=KR", "--country=JP")
    assert netcouple_json("evaluate", "KR", "JP", "--observed")["c_max"] == 479_744
    run = netcouple_json("optimize", "KR", "JP", "--links", 14, "--moves", 800, "--threads", 2)
    assert run["lambda_c"] > 3.2847
    assert netcouple_json("query", "--cypher", BUSIEST)[0]["n.load"] == run["c_max"]


def test_a_run_is_exact_stored_and_repeated_by_its_command(networks):
    options = ("--routing", "split", "--capacity", 50, "--moves", 300, "--seed", 4)
    run = netcouple_json("optimize", "A", "B", "--probability", 0.2, *options)
    expected = plain.figures(*networks, run["links"], "split", capacity=50)
    assert (len(run["links"]), run["moves"], run["method"]) == (6, 300, "sa")
    assert [run[key] for key in FIGURES] == pytest.approx([expected[key] for key in FIGURES])
    with open_store() as store:
        assert store.run(run["run"]).loads == pytest.approx(expected["loads"])
    assert netcouple_json(*shlex.split(run["command"])[1:])["links"] == run["links"]


@pytest.mark.slow
def test_the_summary_gives_gains_and_the_bottleneck_by_name(networks):
    Path("links.csv").write_text("a,b\n1,1\n2,5\n")
    given, observed = (plain.figures(*networks, links) for links in ([(1, 1), (2, 5)], OBSERVED))
    text = netcouple("evaluate", "A", "B", "--coupling", "links.csv").stdout
    busiest = max(given["loads"], key=given["loads"].get)[2:]
    assert f"{given['lambda_c'] / observed['lambda_c'] - 1:+.1%} over observed" in text
    assert "% over random" in text
    assert f"{busiest} ([b]site {busiest})" in text


@pytest.mark.slow
def test_compare_lists_every_method_and_the_observed_links(networks):
    runs = netcouple_json("compare", "A", "B", "--links", 5, "--moves", 400)
    methods = ["observed", "as", "dis", "rd", "hm-rd", "hm-dis", "hm-dual-as", "sa"]
    assert [run["method"] for run in runs] == methods
    assert [run["id"] for run in stored_runs()] == [run["run"] for run in runs]
    assert runs[-1]["c_max"] == min(run["c_max"] for run in runs)
    done = netcouple(
        "compare", "A", "B", "--links", 35, "--method=as", "--method=hm-rd", "--fit-from=last"
    )
    assert "as is left out: 35 links do not fit" in done.stderr
    assert "hm-rd" in done.stdout


@pytest.mark.parametrize(
    ("call", "status", "message"),
    [
        ("evaluate A C --observed", 1, "C"),
        ("evaluate A A --observed", 1, "itself"),
        ("evaluate A B --coupling absent.csv", 1, "absent.csv"),
        ("evaluate A B --coupling unknown_node.csv", 1, "999"),
        ("optimize A B --links 1201", 1, "at most 1,200"),
        ("optimize A B --links 2 --keep nothing", 1, "'nothing' is none"),
        ("optimize A B --links 2 --capacity lots", 1, "'lots' is none"),
        ("evaluate A B", 2, "--coupling FILE or --observed"),
        ("optimize A B", 2, "--links K or --probability P"),
        ("optimize A B --links 2 --method best", 2, "unknown method"),
    ],
)
@pytest.mark.slow
def test_bad_input_gets_one_line_and_stores_nothing(networks, call, status, message):
    Path("unknown_node.csv").write_text("a,b\n1,999\n")
    done = netcouple(*call.split(), "--json", status=status)
    assert (done.stdout, done.stderr.count("\n")) == ("", 1)
    assert message in done.stderr
    assert stored_runs() == []


@pytest.mark.slow
def test_the_bar_shows_the_best_so_far_and_ctrl_c_stores_it(networks):
    screen, terminal = pty.openpty()
    call = [*COMMAND, "optimize", "A", "B", "--links", "8", "--seconds", "600", "--json"]
    with subprocess.Popen(
        call,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
    ) as process:
        os.close(terminal)
        shown = b""
        while b"best lambda_c" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        run = json.loads(process.stdout.read())
    os.close(screen)
    assert process.returncode == 0 and run["interrupted"]
    assert [stored["id"] for stored in stored_runs()] == [run["run"]]


@pytest.mark.slow
def test_four_searches_at_once_all_store_their_runs(db):
    store_pair(db)
    call = [*COMMAND, "optimize", "A", "B", "--links=6", "--moves=500", "--json", "--db", db]
    searches = [subprocess.Popen([*call, f"--seed={n}"], stdout=subprocess.PIPE) for n in range(4)]
    assert len(netcouple_json("query", "--cypher", BUSIEST, "--db", db)) == 5
    printed = {json.loads(search.communicate()[0])["run"] for search in searches}
    assert len(printed) == 4
    assert {run["id"] for run in stored_runs(db)} == printed


def test_help_loads_nothing_heavy():
    call = [sys.executable, "-X", "importtime", "-m", "netcouple", "--help"]
    done = subprocess.run(call, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numba", "numpy", "pandas", "networkx", "ladybug", "neo4j", "matplotlib"}


@pytest.mark.slow
def test_the_demo_writes_a_report_and_compiles_nothing_a_second_time():
    assert netcouple_json("demo", "--seconds", 0.5)["runs"][-1]["method"] == "sa"
    assert "demo_a" in Path("netcouple-demo.html").read_text()
    with compiling.watching(lambda: pytest.fail("a kernel was compiled again")):
        again = netcouple("demo", "--seconds", 0.5)
    assert "bottleneck" in again.stdout
