"""Only traffic with a unit is said to fit, and only nodes that can congest have a capacity."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import netcouple as library
from netcouple.report.aim import aim_of_run
from netcouple.report.wording import figure, percent
from netcouple.store import open_store
from tests.report import backbones
from tests.report.backbones import EAST, PACIFIC, WEST, evaluate, page_of, ring
from tests.report.samples import text_of
from tests.report.test_map import TIPS_DOWN, place_of
from tests.store import older
from tests.store.samples import make_run
from tests.support import netcouple, netcouple_json

CLAIMS = "of its capacity", "traffic can grow", "overloaded", "tilisation", "is full"
UNSCALED = 11 * 10  # uniform traffic among the cities


def words_of_page():
    page = Path("page.html").read_text(encoding="utf-8")
    return page[page.index("<main>") : page.index("</main>")]


@pytest.mark.slow
@pytest.mark.parametrize("capacity", [4, 400])
def test_with_no_unit_links_are_set_against_the_fullest(file_db, capacity):
    run = evaluate(backbones.store(file_db), PACIFIC, f"--link-capacity={capacity}")
    assert re.search("has no unit.*--total-traffic", text_of(file_db, "unit"))
    assert [claim for claim in CLAIMS if claim in words_of_page()] == []
    assert words_of_page().count("--total-traffic") == 1
    links = text_of(file_db, "links")
    for load in run["link_loads"]:
        assert f"{figure(load)}{load / run['link_max']:.2f}" in links
    assert "%" not in links
    assert "fullest link = 1" in text_of(file_db, "loads")
    assert page_of(file_db)[1]["map"]["levels"][-1] == "0.8 or more"


def test_with_no_unit_a_links_tip_gives_no_share(file_db, browser):
    run = evaluate(backbones.store(file_db), PACIFIC, "--link-capacity=40")
    with browser(height=1400) as visit:
        visit.page.goto(page_of(file_db)[0])
        middle = sum(place_of(visit.page, city) for city in ("Suva", "Apia")) / 2
        tips = visit.page.evaluate(TIPS_DOWN, middle)
        shown = sorted(map(float, re.findall(r"([\d.]+) times as full as", tips)))
        expected = sorted(load / run["link_max"] for load in run["link_loads"])
        assert shown == pytest.approx(expected, abs=0.01)
        assert "%" not in tips and visit.errors == []


@pytest.mark.slow
def test_the_option_is_named_only_if_capacities_were_given(file_db):
    evaluate(backbones.store(file_db))
    assert "no unit" in text_of(file_db, "unit") and "--total-traffic" not in words_of_page()
    Path("capacities.csv").write_text("node,capacity\nTokyo,0.5\n")
    evaluate(file_db, PACIFIC, "--capacity=capacities.csv")
    assert "--total-traffic" in text_of(file_db, "unit")
    assert "fullest node = 1" in text_of(file_db, "loads")


@pytest.mark.slow
def test_a_total_says_where_it_came_from(file_db):
    graphs = {"west": ring(WEST), "east": ring(EAST)}
    for graph in graphs.values():
        nx.set_node_attributes(graph, 6.0, "demand")
        nx.set_edge_attributes(graph, 50.0, "capacity")
    with open_store(file_db) as store:
        store.save_networks(graphs)
    Path("matrix.csv").write_text("source,target,amount\nSeoul,Denver,7\nApia,Guam,2\n")
    for traffic, said in (
        (["--traffic=demand"], "33, the sum of the demands in the networks' files"),
        (["--traffic=matrix.csv"], "9, the sum of the matrix"),
        (["--traffic=matrix.csv", "--total-traffic=18"], "18, as given with --total-traffic"),
    ):
        run = evaluate(file_db, PACIFIC, "--link-capacity=capacity", *traffic)
        assert text_of(file_db, "unit") == f"All traffic together is {said}."
        assert f"at {percent(1 / run['headroom'])} of its capacity" in text_of(file_db, "answer")
        settings = text_of(file_db, "search")
        assert f"Total traffic{said}" in settings and settings.count("Total traffic") == 1


@pytest.mark.slow
def test_every_load_is_scaled_to_the_total(file_db):
    def loads(*total):
        run = evaluate(file_db, PACIFIC, "--link-capacity=40", "--capacity=900", *total)
        drawing = page_of(file_db)[1]
        found = [drawing[when]["loads"] for when in ("after", "before")]
        for when in ("after", "before"):
            found += [drawing["map"][when][way] for way in ("forward", "backward")]
        for what in ("links", "loads", "all-links"):
            netcouple("export", "last", "-o", "x.csv", "--what", what, "--db", file_db)
            with open("x.csv", newline="", encoding="utf-8") as file:
                for row in csv.DictReader(file):
                    found.append([row[key] for key in row if re.search("load|utilisation", key)])
        found.append([run["lower_bound"], run["closeness"], run["c_max_other_ties"]])
        return np.array([float(value) for values in found for value in values if value is not None])

    backbones.store(file_db)
    assert loads(f"--total-traffic={3 * UNSCALED}") == pytest.approx(3 * loads())


@pytest.mark.slow
@pytest.mark.parametrize("has_unit", [False, True])
def test_exports_say_whether_utilisation_has_a_unit(file_db, has_unit):
    total = ["--total-traffic=5"] * has_unit
    evaluate(backbones.store(file_db), PACIFIC, "--link-capacity=40", *total)
    export = ("export", "last", "--db", file_db, "-o")
    for what in ("links", "all-links"):
        netcouple(*export, "x.csv", "--what", what)
        with open("x.csv", newline="", encoding="utf-8") as file:
            said = {row["traffic_has_unit"] for row in csv.DictReader(file) if row["utilisation"]}
        assert said == {str(has_unit).lower()}
    for name, read in (("x.gexf", nx.read_gexf), ("x.graphml", nx.read_graphml)):
        netcouple(*export, name)
        assert {said for *_, said in read(name).edges(data="traffic_has_unit")} == {has_unit}
    assert nx.read_graphml("x.graphml").graph["traffic_has_unit"] is has_unit


@pytest.mark.slow
def test_only_a_node_that_can_congest_shows_a_capacity(file_db):
    Path("capacities.csv").write_text("node,capacity\nTokyo,0.5\n")
    evaluate(backbones.store(file_db), PACIFIC, "--link-capacity=40", "--capacity=capacities.csv")
    drawing = page_of(file_db)[1]
    shown = zip(drawing["ids"], drawing["capacities"], strict=True)
    assert {node: capacity for node, capacity in shown if capacity} == {"Tokyo": 0.5}
    pair = library.Pair(ring(WEST), ring(EAST), link_capacity=40, capacity={"Tokyo": 0.5})
    axes = pair.evaluate(PACIFIC).plot(Figure().subplots())
    assert [label.get_text() for label in axes.get_yticklabels()] == ["Tokyo"]


@pytest.mark.slow
def test_no_node_is_the_bottleneck_where_nodes_never_congest(file_db):
    Path("matrix.csv").write_text("source,target,amount\nTokyo,Sydney,7\n")
    evaluate(backbones.store(file_db), PACIFIC, "--traffic=matrix.csv", "--new-link-capacity=4")
    assert "through anything that has a capacity" in text_of(file_db, "answer")
    assert page_of(file_db)[1]["after"]["limit"] == []
    pair = library.Pair(
        ring(WEST), ring(EAST), traffic={("Tokyo", "Sydney"): 7}, new_link_capacity=4
    )
    figures = pair.evaluate(PACIFIC)
    assert "Bottleneck" not in figures._repr_html_()
    assert "links" in figures.plot(Figure().subplots()).get_title("left")


@pytest.mark.slow
def test_a_notebook_gives_shares_only_with_a_unit():
    def shown(**total):
        pair = library.Pair(ring(WEST), ring(EAST), link_capacity=40, **total)
        curve = library.budget(pair, 2, moves=20, threads=1)
        figures = pair.evaluate(PACIFIC)
        bars, line = (thing.plot(Figure().subplots()) for thing in (figures, curve))
        return figures._repr_html_(), curve._repr_html_(), bars, line

    *tables, bars, line = shown()
    assert all(re.search("has no unit.*use total_traffic", table) for table in tables)
    assert (bars.get_xlabel(), bars.patches[0].get_width()) == (
        "Load over capacity, fullest link = 1",
        1,
    )
    assert "no unit" in line.get_ylabel()
    *tables, bars, line = shown(total_traffic=55)
    assert all("is 55, as given with total_traffic" in table for table in tables)
    assert (bars.get_xlabel(), line.get_ylabel()) == ("Utilisation, %", "Headroom")


@pytest.mark.slow
def test_in_an_older_run_only_a_matrix_has_a_unit(file_db):
    older.fill(file_db, 3)
    assert "has no unit" in text_of(file_db, "unit", "r9be1aed4")
    assert [claim for claim in CLAIMS if claim in words_of_page()] == []
    assert "optimal" not in text_of(file_db, "aim", "r9be1aed4")
    assert "48.50, the sum of the matrix" in text_of(file_db, "unit", "r2578c177")


@pytest.mark.slow
def test_a_length_is_named_without_its_prefix(file_db):
    graphs = {"west": ring(WEST), "east": ring(EAST)}
    for graph in graphs.values():
        nx.set_edge_attributes(graph, 3.0, "km")
    with open_store(file_db) as store:
        store.save_networks(graphs)
    evaluate(file_db, PACIFIC, "--length=attribute:km", "--new-link-length=2")
    assert "each link's km, and 2 for" in text_of(file_db, "model")


@pytest.mark.slow
def test_the_page_and_the_notebook_open_with_the_aim_and_the_proof(file_db):
    asked = ("--links=1", "--minimize=hops", "--method=exact", "--db", backbones.store(file_db))
    netcouple_json("optimize", "west", "east", *asked)
    aim = text_of(file_db, "aim")
    assert re.fullmatch(r"Minimised: hops \(.*\)\. Search: exact, proven optimal\.", aim)
    assert words_of_page().index('id="aim"') < words_of_page().index('id="answer"')
    result = library.optimize(
        library.Pair(ring(WEST), ring(EAST)), 1, minimize="hops", method="exact"
    )
    shown = result._repr_html_()
    assert re.search("<p>(.*?)</p>", shown)[1].replace("&#39;", "'") == aim
    assert re.search("<th>(.*?)</th>", shown)[1] == "Mean hops"


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"search": "descent", "optimal": False}, "Search: sa by descent, not proven optimal."),
        ({}, "Search: sa."),
        ({"method": "rd"}, "Nothing was minimised: the links follow the pattern rd."),
        ({"method": "hm-rd"}, "Nothing was minimised: the heuristic hm-rd drew the links."),
        ({"method": "given", "minimize": None}, "these links were only scored."),
        ({"method": "tradeoff", "minimize": "detour"}, "load and detour, as one point of their"),
    ],
)
def test_the_aim_claims_only_what_the_run_did(fields, said):
    assert said in aim_of_run(replace(make_run(minimize="load"), **fields))
