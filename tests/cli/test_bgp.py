"""The commands under BGP and uneven traffic."""

import json
import shlex
from pathlib import Path

import pytest

from netcouple.store import open_store
from tests.internets import tiered
from tests.support import netcouple, netcouple_json

INTERNET = tiered()
WEIGHTS = {label: round(1000 * weight) for label, weight in INTERNET.weights().items()}
OBSERVED = [["102", "5002"], ["106", "5001"]]
MODEL = ("KR", "JP", "--routing", "bgp", "--traffic", "users.csv")


def store(db, monkeypatch, *flags):
    monkeypatch.setenv("NETCOUPLE_DB", db)
    INTERNET.store(*flags)
    rows = [
        f"{label[2:]},{'KR' if label[0] == 'a' else 'JP'},{users}"
        for label, users in WEIGHTS.items()
    ]
    Path("users.csv").write_text(
        "\n".join(["asn,country_code,users", *rows, "64500,KR,5", "100,US,9"])
    )


@pytest.fixture
def countries(file_db, monkeypatch):
    store(file_db, monkeypatch, "--upstream")


def assert_exact(run, weights=WEIGHTS):
    expected = INTERNET.figures(map(tuple, run["links"]), weights)
    keys = [
        key for key in ("c_max", "lambda_c", "mean_hops", "detour", "unreachable") if key in run
    ]
    assert {key: run[key] for key in keys} == pytest.approx({key: expected[key] for key in keys})


@pytest.mark.slow
def test_a_run_is_exact_and_repeats_without_its_file(db, monkeypatch):
    store(db, monkeypatch, "--upstream")
    done = netcouple("optimize", *MODEL, "--links=2", "--minimize=detour", "--moves=200", "--json")
    run = json.loads(done.stdout)
    assert "matched no node" in done.stderr and "got no weight" in done.stderr
    assert (run["kept"], run["minimize"], run["traffic"]) == (OBSERVED, "detour", "users.csv")
    assert (run["lower_bound"], run["gap"], run["km"]) == (None, None, None)
    assert_exact(run)
    Path("users.csv").unlink()
    again = netcouple_json(*shlex.split(run["command"])[1:])
    assert (again["links"], again["detour"]) == (run["links"], run["detour"])
    turned = netcouple_json(
        "evaluate", "JP", "KR", "--routing=bgp", "--traffic=last", "--coupling=last"
    )
    assert (
        turned["unreachable"] == run["unreachable"]
        and turned["total_traffic"] == run["total_traffic"]
    )
    assert turned["baselines"]["kept"]["links"] == 2


@pytest.mark.slow
def test_a_shortest_path_run_says_how_to_check_it(countries):
    done = netcouple("optimize", "KR", "JP", "--keep=observed", "--links=2", "--moves=50", "--json")
    run, (component, assumption) = json.loads(done.stdout), done.stderr.splitlines()[-2:]
    assert "largest component: 13 of the 14 ASes of KR" in component
    assert run["detour"] is None
    checked = netcouple_json(*shlex.split(assumption.partition(": netcouple ")[2]))
    assert (checked["routing"], sorted(checked["links"])) == ("bgp", sorted(run["links"]))
    assert_exact(checked, None)


@pytest.mark.slow
def test_given_links_join_the_observed_ones_unless_none_are_kept(countries):
    Path("new.csv").write_text("a,b\n100,5000\n")
    both = netcouple_json("evaluate", *MODEL, "--coupling=new.csv")
    alone = netcouple_json("evaluate", *MODEL, "--coupling=new.csv", "--keep=none")
    assert (both["links"], alone["links"]) == ([*OBSERVED, ["100", "5000"]], [["100", "5000"]])
    for run in (both, alone):
        assert_exact(run)
        assert netcouple_json(*shlex.split(run["command"])[1:])["links"] == run["links"]
    text = netcouple("evaluate", *MODEL, "--coupling=new.csv").stdout
    before = both["baselines"]["observed"]["detour"]
    assert f"{both['detour']:.4f}  ({before:.4f} with observed links)" in text


@pytest.mark.slow
def test_the_other_commands_follow_the_model(countries):
    search = (*MODEL, "--moves=60")
    for run in netcouple_json("compare", *search, "--links=2", "--method=as", "--method=sa"):
        assert_exact(run)
    for call in (
        ("budget", "--up-to=2", "--minimize=detour"),
        ("tradeoff", "--links=1", "--points=3"),
    ):
        for point in netcouple_json(*call, *search)["points"]:
            assert_exact(point)
        assert "detour" in netcouple(*call, *search).stdout
    links = netcouple_json("show", "last")["links"]
    for lost in netcouple_json("failures", "last")["failures"]:
        assert_exact(lost | {"links": [link for link in links if link != lost["link"]]})
    assert "detour" in netcouple("failures", "last").stdout
    nodes = netcouple_json("simulate", "last", "--rate=1", "--steps=200")["nodes"]
    assert any(node["throughput"] for node in nodes if node["network"].startswith("upstream"))
    assert netcouple_json("fit", "last", "--resamples=9")["pooled"]["count"] <= 2 * len(links)


@pytest.mark.slow
def test_a_study_follows_the_model_and_notices_other_traffic(countries):
    call = (
        "study",
        "--pair=KR,JP",
        *MODEL[2:],
        "--minimize=detour",
        "--probability=0.2",
        "--name=s",
    )
    call += ("--method=sa,rd", "--moves=40", "--repetitions=1", "--workers=1")
    assert "mean detour" in netcouple(*call).stdout
    with open_store() as stored:
        for trial in stored.trials("s"):
            assert_exact(trial)
    Path("users.csv").write_text("asn,users\n100,1\n5000,2\n")
    assert "has changed since the study began" in netcouple(*call, status=1).stderr


@pytest.mark.parametrize(
    ("flags", "call", "status", "message"),
    [
        ((), "evaluate KR JP --observed --routing bgp", 1, "--upstream"),
        (("--upstream",), "evaluate KR JP --observed --traffic nothing", 1, "'nothing' is none"),
        (("--upstream",), "evaluate KR JP --observed --traffic negative.csv", 1, "-2"),
        (("--upstream",), "optimize KR JP --links 1 --minimize detour", 2, "--routing bgp"),
        ((), "optimize KR JP --links 0", 2, "--links must be a whole number"),
        ((), f"optimize KR JP --links 1 --seed {2**63}", 2, "--seed must fit in 64 bits"),
    ],
)
@pytest.mark.slow
def test_refusals_say_what_to_do(file_db, monkeypatch, flags, call, status, message):
    store(file_db, monkeypatch, *flags)
    Path("negative.csv").write_text("asn,users\n100,1\n5000,-2\n")
    assert message in netcouple(*call.split(), status=status).stderr.splitlines()[-1]
    assert netcouple_json("list", "runs")["runs"] == []
