"""`sensitivity`, `rescore` and the bound on the detour, from the command line."""

from pathlib import Path

import pytest

from tests.internets import tiered
from tests.planning.test_rescoring import later
from tests.support import netcouple, netcouple_json

SEARCH = ("optimize", "KR", "JP", "--routing=bgp", "--links=2", "--minimize=detour", "--moves=80")


@pytest.fixture(autouse=True)
def countries(file_db, monkeypatch):
    monkeypatch.setenv("NETCOUPLE_DB", file_db)
    tiered().store("--upstream")


def test_a_run_keeps_its_bound_and_its_sensitivity():
    assert "proven bound    detour >= 0." in netcouple(*SEARCH).stdout
    found, run = netcouple_json("sensitivity", "--busiest=5"), netcouple_json("show", "last")
    assert 0 < run["detour_bound"] <= run["detour"]
    assert run["analyses"]["sensitivity"] == found
    assert found["with_links"] == pytest.approx(run["detour"])
    assert found["today"] == pytest.approx(run["baselines"]["observed"]["detour"])
    assert found["gain_range"][0] < found["gain"] <= found["gain_range"][1]
    assert "These move the gain most" in netcouple("sensitivity", "--busiest=5").stdout
    assert "with the busiest link altered" in netcouple("sensitivity", "--busiest=1").stdout


def test_another_month_may_be_a_file_or_stored_networks():
    netcouple(*SEARCH)
    later().store("--upstream", "--prefix=later-")
    from_file = netcouple_json("rescore", "last", "as-rel.txt", "--countries=countries.csv")
    stored = netcouple_json("rescore", "last", "later-KR", "later-JP")
    assert from_file | {"on": "later-KR and later-JP"} == stored
    said = netcouple("rescore", "last", "later-KR", "later-JP").stdout
    assert f"keep {stored['kept']:.0%} of their gain in detour" in said
    refusals = {
        ("rescore", "last", "as-rel.txt"): ("needs --countries", 2),
        ("rescore", "last", "later-KR"): ("name the other month's 2 networks", 2),
        ("rescore", "last", "later-KR", "JP"): ("no upstream of later-KR and JP", 1),
        ("evaluate", "later-KR", "later-JP", "--coupling=last"): ("netcouple rescore", 1),
    }
    for words, (reason, status) in refusals.items():
        assert reason in netcouple(*words, status=status).stderr


def test_months_that_were_corrected_otherwise_are_said_to_be():
    Path("small.txt").write_text("1|10|-1\n1|20|-1\n1|21|-1\n10|11|-1\n")
    Path("cc.csv").write_text("10,KR\n11,KR\n20,JP\n21,JP\n")
    Path("fix.csv").write_text("10,20,peer\n")
    small = ("small.txt", "--countries=cc.csv")
    for prefix in ("--prefix=x", "--prefix=y"):
        flags = ("--country=KR,JP", "--upstream", "--corrections=fix.csv", prefix)
        netcouple("import", "caida", *small, *flags)
    netcouple("optimize", "xKR", "xJP", "--routing=bgp", "--links=1", "--method=exact")
    assert "amended by fix.csv, and the" in netcouple("rescore", "last", *small).stderr
    unlike, alike = (netcouple_json("rescore", "last", *on) for on in (small, ("yKR", "yJP")))
    assert unlike["corrections"]["differ"] and unlike["notes"]
    assert not alike["corrections"]["differ"] and not alike["notes"]


def test_a_run_on_shortest_paths_is_refused():
    netcouple("evaluate", "KR", "JP", "--observed")
    for words in (["sensitivity"], ["rescore", "last", "KR", "JP"]):
        assert "--routing bgp" in netcouple(*words, status=1).stderr
