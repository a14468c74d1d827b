"""A country that is imported with several partners, each time with its own corrections."""

from pathlib import Path

import pytest

from netcouple.store import open_store
from tests.support import netcouple, netcouple_json

JP, TW = "corrected by JP.csv (as imported with JP)", "corrected by TW.csv (as imported with TW)"


@pytest.fixture(autouse=True)
def files():
    Path("as-rel.txt").write_text("1|10|-1\n1|20|-1\n1|30|-1\n10|11|-1\n")
    Path("cc.csv").write_text("10,KR\n11,KR\n20,JP\n30,TW\n")
    Path("JP.csv").write_text("10,20,peer\n")
    Path("TW.csv").write_text("11,30,peer\n")


def korea_with(partner, *flags):
    countries = ("--countries=cc.csv", f"--country=KR,{partner}", "--upstream")
    netcouple("import", "caida", "as-rel.txt", *countries, *flags)
    with open_store(None) as store:
        return store.network("KR").graph


def test_each_import_adds_its_corrections_and_replaces_only_its_own():
    korea_with("JP", "--corrections=JP.csv")
    both = korea_with("TW", "--corrections=TW.csv")
    assert both["source"].endswith(f"{JP}, {TW}")
    assert [note[:6] for note in both["notes"]] == ["JP.csv", "TW.csv"]
    assert both["corrections"]["added_links"] == [["10", "20"], ["11", "30"]]
    assert korea_with("JP", "--corrections=JP.csv") == both

    netcouple("dump", "all.json")
    netcouple("restore", "all.json", "--db=copy.db")
    assert netcouple_json("show", "KR", "--db=copy.db")["corrections"] == both["corrections"]

    left = korea_with("JP", "--replace")
    assert left["source"].endswith(TW) and "JP.csv" not in str(left)


@pytest.mark.parametrize("flags", [(), ("--replace",)])
def test_an_uncorrected_import_leaves_those_with_another_partner(flags):
    before = korea_with("JP", "--corrections=JP.csv")
    assert korea_with("TW", *flags) == before and before["source"].endswith(JP)
