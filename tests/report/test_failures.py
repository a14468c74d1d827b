"""The worst case on a page, in plots and in a notebook, and failures in the drawing."""

from pathlib import Path

import networkx as nx
import pytest
from matplotlib.figure import Figure

import netcouple
from netcouple.report.planning_plots import draw_budget
from netcouple.store import open_store
from tests.report import backbones
from tests.report.backbones import EAST, PACIFIC, WEST, evaluate, page_of
from tests.report.samples import SCRIPT, import_internet, text_of, written
from tests.report.test_map import TIPS_DOWN, place_of
from tests.support import netcouple_json

MODEL = "--routing=hot-potato", "--length=km", "--link-capacity=40", "--total-traffic=110"
# How many pixels of the drawing have the colour of a cut
CUT_PIXELS = """() => {
  const canvas = document.getElementById("networks");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff271811).length;
}"""


def test_the_page_opens_with_the_worst_case_and_sizes_each_link(file_db):
    run = evaluate(backbones.store(file_db), PACIFIC, *MODEL, "--survive=links")
    netcouple_json("upgrades", "last", "--growth=2.00001", "--db", file_db)
    _, drawing = page_of(file_db)
    assert "at worst over 13 failures" in written("answer")
    assert f"The worst is to lose {run['worst_failure']}" in written("answer")
    assert written("headlines").startswith(f"Worst headroom{run['worst_headroom']:#.4g}")
    # Alone, either link carries all that crosses: 6 x 5 pairs of nodes.
    assert written("sizes").count("30 4075.0%") == 2
    assert "would be over 100% full" in written("upgrades")
    assert "60.01" in written("upgrades")  # a size is rounded up, so that it will do
    for view, failure in zip(drawing["failures"], run["failures"], strict=True):
        fullest = max(filter(None, view["links"]["fullness"]))
        assert view["name"] == failure["name"] and fullest <= 1.001 / failure["headroom"]
    worst = drawing["failures"][0]["links"]["fullness"]
    assert max(filter(None, worst)) == pytest.approx(1 / run["worst_headroom"], rel=1e-3)


def test_choosing_a_failure_shows_the_cut_and_where_its_traffic_goes(file_db, browser):
    Path("groups.csv").write_text(f"group,source,target\n{SCRIPT},Suva,Apia\n")
    evaluate(backbones.store(file_db), PACIFIC, *MODEL, "--survive=groups.csv", "--survive=nodes")
    address, drawing = page_of(file_db)
    places = {one["name"]: str(place) for place, one in enumerate(drawing["failures"])}
    with browser(height=1400) as visit:
        page = visit.page
        page.goto(address)
        assert page.evaluate(CUT_PIXELS) == 0
        page.click("[data-view=before]")
        page.select_option("#failure", places[SCRIPT])
        assert page.inner_text("#failure-caption").startswith(f"Without {SCRIPT}: headroom")
        assert page.evaluate(CUT_PIXELS) > 20
        middle = (place_of(page, "Suva") + place_of(page, "Apia")) / 2
        tips = page.evaluate(TIPS_DOWN, middle)
        assert "Suva (west) to Apia (east)" not in tips
        assert "load 30, and 30 back\ngains" in tips and "utilisation 75% of 40" in tips

        page.click("[data-scene=diagram]")
        page.locator(f"#worst [data-failure='{places['node west Tokyo']}']").evaluate(
            "it => it.click()"
        )
        assert page.evaluate(CUT_PIXELS) > 20
        page.fill("#find", "Tokyo")
        assert "lost" in page.inner_text("#tip")
        page.click("[data-view=before]")
        assert (page.evaluate(CUT_PIXELS), page.input_value("#failure")) == (0, "")
        assert (visit.errors, page.evaluate("window.broken")) == ([], None)


def test_failures_that_strand_traffic_are_named_and_few_are_drawn(file_db):
    with open_store(file_db) as store:
        graph = nx.relabel_nodes(nx.lollipop_graph(22, 2), str)
        store.save_networks({"net": graph})
    netcouple_json("evaluate", "net", "--routing=ecmp", "--survive=links", "--db", file_db)
    _, drawing = page_of(file_db)
    assert "net 21 - 22" in written("stranding") and "net 22 - 23" in written("stranding")
    assert "2 failures leave traffic with no route" in written("worst")
    assert "worst 100 of 233" in written("worst")
    assert len(drawing["failures"]) == 32 and drawing["map"] is None


def test_failures_that_were_only_analysed_are_shown_and_drawn(file_db):
    evaluate(backbones.store(file_db), PACIFIC, *MODEL)
    found = netcouple_json("failures", "last", "--survive=nodes", "--db", file_db)
    _, drawing = page_of(file_db)
    assert len(drawing["failures"]) == len(WEST) + len(EAST)
    assert all(len(one["lostNodes"]) == 1 for one in drawing["failures"])
    assert found["worst_failure"] in written("failures")


@pytest.mark.slow
def test_under_bgp_a_cut_sends_traffic_upstream(tmp_path):
    db = import_internet(tmp_path)
    model = "KR", "JP", "--routing=bgp", "--survive=coupling", "--minimize=detour", "--moves=50"
    run = netcouple_json("optimize", *model, "--links=1", "--db", db)
    assert f"at worst, {run['worst_detour']:.1%} of the traffic" in text_of(db, "answer")
    _, drawing = page_of(db)
    assert len(drawing["failures"]) == 2  # the observed link too
    (links,) = (one["links"] for one in drawing["failures"] if "KR 11" in one["name"])
    gaining = [end for end, rise in zip(links["other"], links["rise"], strict=True) if rise]
    assert drawing["size"] <= max(gaining) < len(drawing["ids"])


def test_a_budget_shows_the_worst_case_and_the_cost():
    pair = netcouple.Pair(backbones.ring(WEST), backbones.ring(EAST), "ecmp", link_capacity=40)
    quotes = {link: {"cost": 1000} for link in [*PACIFIC, ("Guam", "Denver")]}
    curve = netcouple.budget(pair, 3, candidates=quotes, survive="coupling", method="exact")
    html, axes = curve._repr_html_(), curve.plot(Figure().subplots())
    assert "<th>New links</th><th>Cost</th><th>No route at worst, %</th><th>Worst headroom" in html
    worst = [figures.worst_headroom for figures in curve.curve.values()]
    assert list(axes.lines[0].get_ydata()) == worst
    assert axes.texts[-1].get_text().startswith("cost 3,000")
    result = curve.results[2]
    assert f"Worst headroom</th><td>{result.figures.worst_headroom:#.4g}" in result._repr_html_()
    assert "<th>At worst</th><th>Cost</th>" in result._repr_html_()
    assert "at worst" in result.figures.plot(Figure().subplots()).get_title("left")


def test_a_budget_of_an_older_release_has_one_curve():
    axes = Figure().subplots()
    draw_budget({"points": [{"new_links": 1, "lambda_c": 2.0}]}, axes)
    assert (len(axes.lines), len(axes.texts)) == (1, 0)
