"""Operators' backbones from the command line: their own traffic, failures, quotes and upgrades."""

import shlex
from pathlib import Path

import pytest

from tests.support import netcouple, netcouple_json

MODEL = ["--length", "km", "--traffic", "demand", "--link-capacity", 1000]
SEARCH = ["optimize", "de", "eu", "--links", 4, "--max-km", 100]


def import_backbones():
    for name, key in (("de", "germany50"), ("eu", "nobel-eu")):
        netcouple("import", "topohub", f"sndlib/{key}", "--name", name)


@pytest.mark.slow
def test_the_commands_and_the_queries_agree_on_the_worst_case(db, monkeypatch):
    monkeypatch.setenv("NETCOUPLE_DB", db)
    import_backbones()
    run = netcouple_json(*SEARCH, *MODEL, "--routing", "hot-potato", "--survive", "links")
    assert run["optimal"] and run["failure_count"] == 88 + 41 + 4
    assert run["worst_headroom"] < run["headroom"] < run["headroom_bound"]
    assert run["worst_headroom"] > run["baselines"]["random"]["worst_headroom"]
    cuts = netcouple_json("failures")
    assert (cuts["failures"][0]["name"], cuts["worst_failure"]) == (run["worst_failure"],) * 2
    assert cuts["worst_headroom"] == pytest.approx(run["worst_headroom"])

    needed = netcouple_json("upgrades", "last", "--growth", 2)["upgrades"]
    assert needed[0]["needed"] == pytest.approx(2000 / run["worst_headroom"])
    saved = netcouple_json("query", "upgrades", "--param", "growth=2")
    assert len(saved) == len(needed)
    most = netcouple_json(
        "query", "--cypher", "MATCH ()-[c:COUPLING]->() RETURN max(c.worst_load) AS most"
    )
    assert most[0]["most"] == pytest.approx(max(run["worst_link_loads"]))
    netcouple("report", "last", "-o", "report.html")
    assert Path("report.html").exists()


RING = "source,target,size,duct\nP,Q,10,north\nQ,R,100,north\nR,S,100,\nS,P,100,\nS,T,100,\n"


@pytest.fixture
def rings():
    Path("ring.csv").write_text(RING)
    Path("own.demands").write_text("DEMANDS 2\nlabel src dest bw\nd0 P Q 9\nd1 T R 1\n")
    for name in ("west", "east"):
        netcouple("import", "file", "ring.csv", "--name", name, "--demands", "own.demands")
    return ["west", "east", "--link-capacity", "size", "--traffic", "own", "--cross-traffic", 0.1]


def test_a_domestic_limit_is_named_in_place_of_a_gain(rings):
    said = netcouple("optimize", *rings, "--links", 2, "--routing", "hot-potato").stdout
    assert "own link from P to Q" in said and "as with random links" in said
    run = netcouple_json("show", "last")
    assert run["headroom_bound"] == pytest.approx(10 / 9)
    assert run["domestic_limit"]["load"] == 9


def test_links_that_gain_are_not_said_to_be_of_no_help(rings):
    Path("one.csv").write_text("west,east\nR,R\n")
    asked = ["optimize", *rings[:-1], 40, "--links", 1, "--keep", "one.csv", "--routing", "ecmp"]
    Path("two.csv").write_text("west,east\nP,P\n")
    assert "No coupling" not in netcouple(*asked, "--candidates", "two.csv").stdout
    table = netcouple("budget", *rings, "--up-to", 2, "--routing", "hot-potato")
    assert "own link from P to Q" in table.stderr


def test_routing_two_backbones_as_one_says_how_to_check_it(rings):
    said = netcouple("optimize", *rings, "--links", 2, "--routing", "ecmp").stderr
    check = shlex.split(said.split("check with: ")[1].splitlines()[0])
    run = netcouple_json(*check[1:])
    assert (run["routing"], run["total_traffic"]) == ("hot-potato", pytest.approx(20.1))


def test_failures_that_strand_traffic_are_named(rings):
    done = netcouple(
        "optimize", *rings, "--links", 2, "--routing", "hot-potato", "--survive", "links"
    )
    assert "2 failures leave traffic with no route, whatever is built: west S - T" in done.stderr
    assert "worst headroom" in done.stdout


def test_a_network_as_it_stands_is_not_said_to_be_beyond_help(rings):
    said = netcouple("evaluate", "west", "--survive", "links").stderr
    assert "1 failure leaves traffic with no route: west S - T" in said
    assert (
        "--survive links" in netcouple("evaluate", "west", "--survive", "coupling", status=1).stderr
    )
    done = netcouple("optimize", "west", "--links", 1, "--survive", "links")
    assert "1 with no new links" in done.stdout and "--allow-unreachable" in done.stderr


def test_risk_groups_come_from_a_file_or_an_attribute(rings):
    Path("risks.csv").write_text("group,source,target\nhall,a:P,b:P\nhall,a:S,a:T\n")
    Path("links.csv").write_text("P,P\nR,R\n")
    asked = ["evaluate", *rings, "--coupling", "links.csv", "--survive", "duct", "--survive"]
    run = netcouple_json(*asked, "risks.csv")
    assert {one["name"] for one in run["failures"]} == {"hall", "duct north"}
    Path("risks.csv").write_text("group,source,target\nhall,a:P,b:P\nhall,a:S,a:X\n")
    assert "line 3" in netcouple(*asked, "risks.csv", status=1).stderr
    assert len(netcouple_json("failures")["failures"]) == 2  # the run keeps its groups
    assert len(netcouple_json("failures", "--survive", "nodes")["failures"]) == 10
    assert "none" in netcouple(*asked, "tunnel", status=1).stderr


def test_quotes_stay_with_their_links(rings):
    Path("quotes.csv").write_text("west,east,cost,capacity\nP,P,5,0.01\nQ,Q,9,0.02\nR,R,30,40\n")
    asked = [*rings, "--routing", "hot-potato", "--candidates", "quotes.csv"]
    refused = netcouple("optimize", *asked, "--links", 2, "--total-cost", 10, status=1).stderr
    assert "the least that would do is --total-cost 14" in refused
    run = netcouple_json("optimize", *asked, "--links", 1, "--total-cost", 10)
    assert (run["cost"], run["link_capacities"], run["headroom"]) == (9, [0.02], pytest.approx(0.4))
    again = netcouple_json("evaluate", *rings, "--routing", "hot-potato", "--coupling", "last")
    assert (again["cost"], again["headroom"]) == (9, run["headroom"])

    Path("second.csv").write_text("west,east,cost,capacity\nQ,Q,2,0.04\n")
    beside = [*asked[:-1], "second.csv", "--keep", run["run"], "--allow-parallel", "--links", 1]
    both = netcouple_json("optimize", *beside)
    assert (both["links"], both["link_capacities"]) == ([["Q", "Q"]] * 2, [0.02, 0.04])
    assert netcouple_json("upgrades")["upgrades"][0]["needed"] == pytest.approx(0.025)
    again = netcouple_json("evaluate", *rings, "--routing", "hot-potato", "--coupling", "last")
    assert again["headroom"] == both["headroom"] == pytest.approx(0.8)

    points = netcouple_json("budget", *asked, "--up-to", 3, "--total-cost", 20)["points"]
    assert [point["cost"] for point in points] == [9, 14]


def test_planning_commands_show_the_worst_case(rings):
    asked = [*rings, "--routing", "ecmp", "--survive", "coupling"]
    for command in (
        ["budget", "--up-to", 2],
        ["tradeoff", "--links", 2, "--points", 2],
        ["compare", "--links", 2],
    ):
        assert "worst headroom" in netcouple(*command, *asked, env={"COLUMNS": "200"}).stdout


def circuits(run):
    return run["links"], run["link_capacities"], run["link_costs"], pytest.approx(run["headroom"])


@pytest.mark.parametrize("routing", ["hot-potato", "ecmp"])
def test_parallel_circuits_go_back_in_from_their_run_and_its_export(rings, routing):
    model = [*rings, "--routing", routing]
    Path("plan.csv").write_text("west,east,cost,capacity\nQ,Q,1,0.01\n")
    for cost in (2, 3):
        Path("offer.csv").write_text(f"west,east,cost,capacity\nQ,Q,{cost},0.0{cost}\n")
        beside = ["--candidates", "offer.csv", "--total-cost", 5, "--allow-parallel"]
        run = netcouple_json("optimize", *model, "--keep", "plan.csv", *beside, "--links", 1)
        netcouple("export", "last", "-o", "plan.csv")
    assert circuits(run)[:3] == ([["Q", "Q"]] * 3, [0.01, 0.02, 0.03], [1, 2, 3])

    for plan in (run["run"], "plan.csv"):
        for more in ([], ["--keep", "none"]):
            again = netcouple_json("evaluate", *model, "--coupling", plan, *more)
            assert circuits(again) == circuits(run)
            assert len(netcouple_json("failures")["failures"]) == 3
        more = netcouple_json("optimize", *model, "--keep", plan, "--keep", plan, "--links", 1)
        assert (more["kept"], more["link_capacities"][:3]) == circuits(run)[:2]
        assert more["links"][3] != ["Q", "Q"]
        assert circuits(netcouple_json(*shlex.split(more["command"])[1:])) == circuits(more)
        netcouple("report", "last", "-o", "report.html")
        plain = netcouple("evaluate", "west", "east", "--coupling", plan)
        assert "Left out 2 parallel circuits" in plain.stderr
    assert "read 2 repeated rows as parallel circuits" in plain.stderr


def test_a_circuit_beside_a_networks_own_link_goes_back_in(rings):
    model = ["west", "--link-capacity", "size", "--traffic", "own", "--routing", "ecmp"]
    run = netcouple_json("optimize", *model, "--links", 1, "--allow-parallel")
    assert run["links"] == [["a:P", "a:Q"]]
    netcouple("export", "last", "-o", "plan.csv")
    assert circuits(netcouple_json("evaluate", *model, "--coupling", "plan.csv")) == circuits(run)
    for plan in (run["run"], "plan.csv"):
        assert (
            netcouple_json("optimize", *model, "--keep", plan, "--links", 1)["kept"] == run["links"]
        )


def test_a_repeated_row_of_ones_own_is_a_circuit_only_if_that_is_allowed(rings):
    Path("twice.csv").write_text("Q,Q\nQ,Q\n")
    asked = ["evaluate", *rings, "--coupling", "twice.csv"]
    assert "dropped a duplicate" in netcouple(*asked).stderr
    assert len(netcouple_json(*asked, "--allow-parallel")["links"]) == 2


def test_a_quote_for_a_link_that_is_kept_already_is_noted(rings):
    Path("built.csv").write_text("west,east,capacity\nQ,Q,10\n")
    Path("offer.csv").write_text("west,east,capacity\nQ,Q,100\n")
    asked = ["evaluate", *rings, "--keep", "built.csv", "--coupling"]
    assert "Left out the quotes of 1 link in offer.csv" in netcouple(*asked, "offer.csv").stderr
    assert "Left out" not in netcouple(*asked, "offer.csv", "--allow-parallel").stderr
    assert "Left out" not in netcouple(*asked, "built.csv").stderr


def test_a_kept_link_that_changes_size_is_noted_with_a_remedy(rings):
    netcouple("optimize", *rings, "--links", 1, "--new-link-capacity", 40)
    said = netcouple("optimize", *rings, "--links", 1, "--keep", "last").stderr
    assert "The capacity of 1 kept link changes from 40 in run" in said
    assert "--new-link-capacity 40" in said


def test_only_a_run_with_links_says_how_long_they_are(rings):
    assert "has length" not in netcouple("evaluate", "west", "--length", "size").stdout
    assert "new link" not in netcouple("show", "last").stdout
    said = netcouple("optimize", "west", "--length", "size", "--links", 1).stdout
    assert "each added link has length 100" in said
    assert "here there is only one network, west" in netcouple("fit", status=1).stderr
