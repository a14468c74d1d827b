"""Reports, exports and notebooks of one network, of many, and of links inside a network."""

import csv
import itertools
import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import netcouple
from netcouple.report.discs import arrange
from netcouple.report.planning_plots import draw_budget
from netcouple.store import open_store
from netcouple.workflows.export import export_run
from tests import support
from tests.report import backbones
from tests.report.backbones import page_of
from tests.report.samples import text_of, written
from tests.report.test_map import TIPS_DOWN, place_of
from tests.stored_systems import (
    NAMES,
    ODD,
    chain,
    chained,
    import_neighbours,
    save,
    store_backbones,
)
from tests.systems import drawn_system

ENDS = "from_network", "to_network"
each_system = pytest.mark.parametrize(
    ("count", "inside"), [(1, True), (2, True), (3, False), (20, True)]
)


def rows_of(db, what):
    export_run(db, "last", f"{what}.csv", what)
    with open(f"{what}.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("has_upstream", [False, True])
def test_discs_are_apart_and_inside_their_box(has_upstream):
    for count in range(1, 21):
        discs = arrange(count, has_upstream)
        circles = [(centre, 1) for centre in discs.centres]
        circles += [(discs.upstream, discs.upstream_radius)] * has_upstream
        for (one, radius), (other, second) in itertools.combinations(circles, 2):
            assert abs(one - other) > radius + second
        for centre, radius in circles:
            assert abs(centre.real) + radius < discs.width / 2
            assert abs(centre.imag) + radius < discs.height / 2


@pytest.mark.slow
@each_system
def test_a_page_and_the_exports_hold_the_runs_links(file_db, count, inside):
    store_backbones(file_db, count)
    run = chained(file_db, NAMES[:count], inside, length="km", link_capacity=50)
    support.netcouple("failures", "last", "--db", file_db)
    _, drawing = page_of(file_db)
    assert drawing["networks"][:-1] == run.names and ODD not in Path("page.html").read_text()

    def labelled(numbers):
        sides = np.searchsorted(drawing["starts"], numbers, "right") - 1
        found = zip(sides, numbers, strict=True)
        return tuple(f"{chr(97 + side)}:{drawing['ids'][number]}" for side, number in found)

    assert [labelled(ends) for ends in np.reshape(drawing["after"]["chosen"], (-1, 2))] == run.links
    on_map = np.transpose([drawing["map"]["links"][end] for end in ("one", "other")])
    assert {labelled(ends) for ends in on_map[drawing["map"]["added"]]} == set(run.links)
    first = " ".join(run.network_and_id(run.links[0][0])[count == 1 :])
    assert all(first in written(part) for part in ("links", "failures"))

    assert list(rows_of(file_db, "links")[0])[:4] == ["a_network", "a", "b_network", "b"]
    model = "--length=km", "--link-capacity=50", "--coupling=links.csv", "--db", file_db
    assert sum(int(row["coupling_links"]) for row in rows_of(file_db, "loads")) == 2 * len(
        run.links
    )
    coupling = [row for row in rows_of(file_db, "all-links") if row["kind"] == "coupling"]
    assert sorted(float(row["load"]) for row in coupling) == pytest.approx(sorted(run.link_loads))
    for suffix, read in (("gexf", nx.read_gexf), ("graphml", nx.read_graphml)):
        export_run(file_db, "last", f"joined.{suffix}")
        graph = read(f"joined.{suffix}")
        assert all(graph.edges[link]["kind"] == "coupling" for link in run.links)
    assert json.loads(graph.graph["networks"]) == run.names
    turned = support.netcouple_json("evaluate", *reversed(run.names), *model)
    assert turned["mean_length"] == pytest.approx(run.mean_length)


@pytest.mark.slow
def test_one_network_is_set_against_itself_as_it_stands(file_db):
    store_backbones(file_db, 1)
    today = chained(file_db, ["N0"])
    assert text_of(file_db, "answer").startswith("As it stands, N0 congests at a rate of")
    page = Path("page.html").read_text()
    for absent in ('id="links"', "Random", "<dt>Closeness", 'id="warning"', 'data-view="before"'):
        assert absent not in page
    assert rows_of(file_db, "links") == []

    chained(file_db, ["N0"], inside=True)
    answer = text_of(file_db, "answer")
    assert answer.startswith("With 1 new link, N0 carries") and "network as it stands" in answer
    assert f"As it stands{today.lambda_c:.4g}" in written("comparison")


@pytest.mark.slow
def test_one_country_is_warned_of_missing_peerings_and_borrows_its_neighbour(file_db, tmp_path):
    import_neighbours(db := file_db, tmp_path)
    run = save(db, netcouple.load_system("KR", routing="bgp", db=db), [("11", "13")])
    with open_store(db) as store:
        store.save_run(replace(run, id="aimed", created="2999", minimize="detour"))
    answer = text_of(db, "answer")
    assert f"{run.detour:.1%} of the traffic within KR detours" in answer
    assert f"against {run.baselines['observed']['detour']:.1%} as it stands" in answer
    assert "peerings that CAIDA misses count most" in written("warning")
    assert {"KR", "JP"} < {row["network"] for row in rows_of(db, "loads")}
    assert {"KR", "JP"} < {row[end] for row in rows_of(db, "all-links") for end in ENDS}


@pytest.mark.slow
def test_the_settings_say_where_links_could_lie(file_db):
    store_backbones(file_db, 2)
    asked = "--links=2", "--method=rd", "--anywhere", "--at=N1:2"
    support.netcouple("optimize", "N0", "N1", *asked, "--db", file_db)
    settings = text_of(file_db, "search")
    assert "inside a network, or between two" in settings
    assert "One end of each new linknode 2 of N1" in settings


def test_twenty_networks_draw_on_a_phone_with_a_mark_each(file_db, browser):
    store_backbones(file_db, 20)
    chained(file_db, NAMES)
    address, _ = page_of(file_db)
    assert "the 20 networks carry" in written("answer")
    marks = """dots => dots.map(dot => getComputedStyle(dot)).map(style =>
        [style.backgroundColor, style.borderRadius, style.clipPath, style.rotate].join())"""
    with browser(width=360, color_scheme="dark") as visit:
        page = visit.page
        page.goto(address)
        assert len(set(page.locator("#key .dot").evaluate_all(marks))) == 20
        page.click("[data-scene=diagram]")
        page.fill("#find", "0")
        assert page.locator("#tip").is_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert visit.errors == []


def test_the_map_opens_on_the_new_links_and_is_whole_in_one_click(file_db, browser):
    east = backbones.EAST | {"Yokohama": (35.4, 139.6), "Busan": (35.2, 129.0)}
    links = [("Tokyo", "Yokohama"), ("Seoul", "Busan")]
    backbones.evaluate(backbones.store(file_db, east=east), links)
    with browser(height=1400) as visit:
        page = visit.page
        page.goto(page_of(file_db)[0])
        assert "Seoul (west) to Busan (east)" in page.evaluate(TIPS_DOWN, 0.2)
        page.click("[data-frame=whole]")
        assert 0 < place_of(page, "Tokyo") - place_of(page, "Seoul") < 0.15
        page.click("[data-frame=new]")
        assert "Seoul (west) to Busan (east)" in page.evaluate(TIPS_DOWN, 0.2)
        assert visit.errors == []


@pytest.mark.slow
@pytest.mark.parametrize("routing", ["single", "bgp"])
@pytest.mark.parametrize(("count", "title"), [(1, "A"), (3, "A, B and C"), (20, "the 20 networks")])
def test_a_notebook_shows_any_system(routing, count, title):
    system = drawn_system(count, routing, seed=3, link_capacity=10)
    figures = system.evaluate(chain(system, inside=True))
    table = figures._repr_html_()
    assert f"<b>{title}</b>" in table and "<th>Between</th>" in table
    axes = figures.plot(Figure().subplots())
    assert axes.get_title("left") == f"The busiest links: {title}"
    assert axes.patches[0].get_width() == 1


def test_a_budgets_plot_names_its_networks():
    axes = Figure().subplots()
    draw_budget({"a": "TH", "b": "VN", "networks": ["TH", "VN", "MY"], "points": []}, axes)
    assert axes.get_title("left").endswith(": TH, VN and MY")
