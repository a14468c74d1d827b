"""Reports and exports of runs under BGP, with upstream ASes, users and places."""

import csv
import re
from pathlib import Path

import igraph
import networkx as nx
import pytest

from netcouple.report.wording import figure, percent
from netcouple.store import open_store
from tests.report.samples import import_internet, text_of
from tests.support import netcouple, netcouple_json

MODEL = ("KR", "JP", "--routing", "bgp", "--traffic")
SEARCH = ("--moves", 100, "--threads", 1)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """(the database, the arguments that give the model, a run for the least detour)"""
    folder = tmp_path_factory.mktemp("policy")
    db = import_internet(folder)
    model = (*MODEL, folder / "users.csv", "--db", db)
    aim = ("--links", 2, "--minimize", "detour", "--candidates", folder / "peeringdb.json")
    run = netcouple_json("optimize", *model, *aim, *SEARCH)["run"]
    with open_store(db) as store:
        return db, model, store.run(run)


@pytest.mark.slow
def test_the_page_leads_with_the_detour_and_states_the_model(stored):
    db, _, run = stored
    before = run.baselines["kept"]["detour"]
    assert run.detour < before
    answer = text_of(db, "answer", run.id)
    assert answer.startswith(f"With 2 new links beside the 1 kept, {percent(run.detour)} of the")
    assert f"against {percent(before)} with those alone" in answer
    model = text_of(db, "model", run.id)
    for words in ("bgp", "users.csv", f"{percent(run.unreachable)} of it has no", "either way"):
        assert words in model
    assert "Detour, %" in text_of(db, "search", run.id)
    assert "proven limit" not in Path("page.html").read_text(encoding="utf-8").lower()


@pytest.mark.slow
def test_the_page_shows_the_upstream_and_the_traffic_on_each_link(stored):
    db, _, run = stored
    upstream = text_of(db, "upstream", run.id)
    for label, load in run.loads.items():
        if label.startswith("u:") and load:
            share = re.escape(percent(load / run.total_traffic))
            assert re.search(rf"{label[2:]} .*?{share} {figure(load)}", upstream)
    links = text_of(db, "links", run.id)
    for load, place in list(zip(run.link_loads, run.places, strict=True))[1:]:
        assert re.search(rf"{figure(load)} ?{re.escape(place)}", links)


@pytest.mark.slow
def test_the_same_import_under_shortest_paths_has_no_upstream(stored):
    db, _, _ = stored
    run = netcouple_json(
        "optimize", "KR", "JP", "--links=1", "--minimize=hops", "--db", db, *SEARCH
    )
    answer = text_of(db, "answer", run["run"])
    assert f"average {run['mean_hops']:.3f} hops" in answer
    assert "knows nothing of routing policy" in text_of(db, "model", run["run"])
    assert 'id="upstream"' not in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_countries_that_have_no_link_yet(file_db):
    Path("as-rel.txt").write_text("9|1|-1\n1|2|-1\n9|5|-1\n5|6|-1\n")
    Path("countries.csv").write_text("1,KR\n2,KR\n5,JP\n6,JP\n")
    countries = ("--countries", "countries.csv", "--country=KR", "--country=JP", "--upstream")
    netcouple("import", "caida", "as-rel.txt", *countries, "--db", file_db)
    aim = ("--links=1", "--minimize=detour", "--method=exact")
    netcouple("optimize", "KR", "JP", "--routing=bgp", *aim, "--db", file_db)
    answer = text_of(file_db, "answer")
    assert answer.startswith("With 1 link, 0.0% of") and "100.0% with no direct link" in answer


@pytest.mark.slow
def test_analyses_follow_the_detour(stored):
    db, model, run = stored
    front = netcouple_json("tradeoff", *model, "--links", 2, "--points", 3, *SEARCH)["points"]
    shown = text_of(db, "tradeoff", front[0]["run"])
    assert "capacity against detour" in shown
    assert all(f"{100 * point['detour']:.2f}" in shown for point in front)
    curve = netcouple_json("budget", *model, "--up-to", 2, "--minimize", "detour", *SEARCH)
    last = curve["points"][-1]["run"]
    shown = text_of(db, "budget", last)
    assert "best detour" in shown and "interrupted" not in shown
    with open_store(db) as store:
        store.save_analysis(last, "budget", curve | {"interrupted": True})
    assert "The search was interrupted" in text_of(db, "budget", last)
    worst = netcouple_json("failures", run.id, "--db", db)["failures"][0]
    assert f"the detour to {percent(worst['detour'])}" in text_of(db, "failures", run.id)


@pytest.mark.slow
def test_a_study_plots_its_detour(stored):
    grid = ("--method", "rd", "--probability", 0.2, "--repetitions", 2, "--workers", 1)
    netcouple("study", "--pair", "KR,JP", "--routing", "bgp", *grid, "-o", "out", "--db", stored[0])
    assert "Detour" in Path("out/detour.svg").read_text(encoding="utf-8")


def test_upstream_ases_are_drawn_and_the_page_fits_a_phone(stored, browser):
    db, _, run = stored
    netcouple("report", run.id, "-o", "page.html", "--db", db)
    with browser(width=360) as visit:
        visit.page.goto(Path("page.html").resolve().as_uri())
        for query, expected in (("Transit", "upstream AS 900"), ("19", "KR 19")):
            visit.page.fill("#find", query)
            assert expected in visit.page.inner_text("#tip")
        visit.page.click("[data-view=before]")
        assert visit.page.evaluate("document.documentElement.scrollWidth") == 360
        assert visit.page.locator("img").count() == 0
        assert visit.errors == []


@pytest.mark.parametrize(
    ("name", "read"), [("x.graphml", nx.read_graphml), ("x.gexf", nx.read_gexf)]
)
def test_a_graph_carries_upstream_weights_link_loads_and_places(stored, name, read):
    db, _, run = stored
    netcouple("export", run.id, "-o", name, "--db", db)
    graph = read(name)
    assert dict(graph.nodes(data="load")) == run.loads
    assert "capacity" not in graph.nodes["u:900"] and graph.has_edge("u:900", "a:10")
    assert {label: graph.nodes[label]["weight"] for label in run.weights} == run.weights
    links = [graph.edges[f"a:{in_a}", f"b:{in_b}"] for in_a, in_b in run.links]
    assert [link["load"] for link in links] == run.link_loads
    assert [link.get("place") for link in links] == run.places
    if name.endswith("graphml"):
        assert igraph.Graph.Read_GraphML(name)["detour"] == run.detour


@pytest.mark.slow
def test_the_tables_carry_them_and_the_links_give_the_same_figures(stored):
    db, model, run = stored

    def exported(what):
        netcouple("export", run.id, "-o", f"{what}.csv", "--what", what, "--db", db)
        with open(f"{what}.csv", newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    links = exported("links")
    assert [float(row["load"]) for row in links] == run.link_loads
    assert [row["place"] or None for row in links] == run.places
    nodes = {row["id"]: row for row in exported("loads")}
    assert (nodes["900"]["network"], nodes["900"]["capacity"]) == (run.upstream, "")
    assert float(nodes["13"]["weight"]) == run.weights["a:13"]
    again = netcouple_json("evaluate", *model, "--coupling", "links.csv")
    assert (again["c_max"], again["detour"]) == pytest.approx((run.c_max, run.detour))
