"""The report of a run whose links were doubted."""

from netcouple.report.wording import percent
from tests.internets import tiered
from tests.report.samples import text_of
from tests.support import netcouple_json


def test_the_page_shows_the_ranges_and_the_bound(file_db):
    tiered().store("--upstream", "--db", file_db)
    aim = ("--routing=bgp", "--links=2", "--minimize=detour", "--moves=80")
    run = netcouple_json("optimize", "KR", "JP", *aim, "--db", file_db)
    found = netcouple_json("sensitivity", "--busiest=5", "--db", file_db)
    said = text_of(file_db, "sensitivity", run["run"])
    assert "from {} to {}".format(*map(percent, found["today_range"])) in said
    assert f"{100 * found['gain']:.1f} points" in " ".join(said.split())
    assert percent(run["detour_bound"]) in text_of(file_db, "detour-bound", run["run"])
    opening = text_of(file_db, "range", run["run"])
    assert "one of the 5 busiest links" in opening
    assert (
        "from {} to {} with the links".format(*map(percent, found["with_links_range"])) in opening
    )

    netcouple_json("rescore", "last", "KR", "JP", "--db", file_db)
    assert "keep 100% of their gain in detour" in text_of(file_db, "rescoring", run["run"])
