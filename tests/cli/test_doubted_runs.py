"""`sensitivity`, `rescore` and the bound on the detour, from the command line."""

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


def test_a_run_on_shortest_paths_is_refused():
    netcouple("evaluate", "KR", "JP", "--observed")
    for words in (["sensitivity"], ["rescore", "last", "KR", "JP"]):
        assert "--routing bgp" in netcouple(*words, status=1).stderr
