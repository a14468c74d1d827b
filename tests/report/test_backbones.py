"""Pages, notebook views and exports under lengths and link capacities."""

import csv
import re
from collections import Counter

import networkx as nx
import pytest
from matplotlib.figure import Figure

import netcouple as library
from netcouple.report.wording import figure, percent
from netcouple.store import open_store
from tests.report import backbones
from tests.report.backbones import EAST, PACIFIC, WEST, evaluate, ring
from tests.report.samples import text_of
from tests.support import netcouple, netcouple_json

MODEL = ("--length=km", "--routing=ecmp", "--link-capacity=40", "--total-traffic=110")
SEARCH = ("west", "east", "--moves=200", "--threads=1")


def tiles(db, run="last"):
    return text_of(db, "headlines", run)


@pytest.mark.slow
def test_the_page_leads_with_headroom_and_names_the_link(file_db):
    db = ("--db", backbones.store(file_db))
    run = netcouple_json("optimize", *SEARCH, "--links=2", *MODEL, "--new-link-capacity=90", *db)
    limit, answer = run["bottleneck_link"], text_of(file_db, "answer")
    assert f"the link from {limit['from']['id']} to {limit['to']['id']}" in answer
    assert answer.endswith(f"at {percent(limit['load'] / 40)} of its capacity.")
    assert f"{run['headroom'] / run['baselines']['random']['headroom'] - 1:.0%} more" in answer
    assert tiles(file_db).startswith(f"Headroom{figure(run['headroom'])}")
    assert "Critical rate" not in tiles(file_db) and f"{figure(run['km'])} km" in tiles(file_db)
    for words in ("ecmp", "great circles", "40 in each direction, and 90 for", "Nodes never"):
        assert words in text_of(file_db, "model")
    for km, load in zip(run["link_km"], run["link_loads"], strict=True):
        assert f"{figure(km)}{figure(load)}{percent(load / 90)}" in text_of(file_db, "links")
    assert "Headroom" in text_of(file_db, "search")

    lost = netcouple_json("failures", "last", "--inside", *db)
    for rows in (lost["failures"], lost["inside"]):
        left = rows[0]["headroom"] / run["headroom"]
        assert f"It leaves {left:.0%} of the capacity" in text_of(file_db, "failures")
    netcouple("simulate", "last", "--rate=1", "--steps=20", *db)
    assert "models no link capacity" in text_of(file_db, "simulation")


@pytest.mark.slow
def test_a_node_may_congest_before_any_link(file_db):
    run = evaluate(backbones.store(file_db), PACIFIC, *MODEL, "--capacity=5")
    assert f"now node {run['bottleneck']['id']} of" in text_of(file_db, "answer")
    assert "Nodes never" not in text_of(file_db, "model")
    assert "A node's load" in text_of(file_db, "loads")


@pytest.mark.slow
def test_only_the_coupling_links_may_have_a_capacity(file_db):
    run = evaluate(
        backbones.store(file_db), PACIFIC, "--new-link-capacity=10", "--total-traffic=110"
    )
    assert tiles(file_db).startswith(f"Headroom{figure(run['headroom'])}overloaded")
    assert "no limit on others" in text_of(file_db, "model")
    found = backbones.page_of(file_db)[1]["map"]
    assert not found["byCapacity"] and set(found["links"]["capacities"]) == {None, 10}


@pytest.mark.slow
def test_length_as_the_aim_and_in_a_budget(file_db):
    asked = (*SEARCH, *MODEL, "--db", backbones.store(file_db))
    run = netcouple_json("optimize", *asked, "--links=2", "--minimize=length")
    assert f"average {figure(run['mean_length'])} km, against" in text_of(file_db, "answer")
    assert tiles(file_db).startswith("Mean route")
    assert "Mean length, km" in text_of(file_db, "search")
    points = netcouple_json("budget", *asked, "--up-to=2")["points"]
    shown = text_of(file_db, "budget", points[0]["run"])
    assert "Headroom" in shown and all(f"{one['headroom']:#.4g}" in shown for one in points)


@pytest.mark.slow
def test_the_gap_is_a_headline_only_within_a_factor_of_two(file_db):
    run = evaluate(backbones.store(file_db))
    with open_store(file_db) as store:
        stored = store.run(run["run"])
        for name, gap in (("near", 1.0), ("far", 1.01)):
            stored.id, stored.gap = name, gap
            store.save_run(stored)
    assert "Gap to the proven limit100.0%" in tiles(file_db, "near")
    assert "Gap" not in tiles(file_db, "far")
    assert f"Busiest new link{figure(max(run['link_loads']))}" in tiles(file_db, "far")


@pytest.mark.slow
def test_restarts_show_their_spread_and_what_recurs(file_db):
    run = evaluate(backbones.store(file_db))
    found = {"count": 3, "figure": "lambda_c", "values": [8.0, 7.0, 6.0]}
    found["links"] = [{"link": ["Tokyo", "Seattle"], "count": 2}]
    found["gateways"] = [{"node": "b:Denver", "count": 2}]
    with open_store(file_db) as store:
        store.save_analysis(run["run"], "restarts", found)
    shown = text_of(file_db, "restarts")
    assert "8.000 at best, 7.000 at the median and 6.000 at worst, a spread of 25.0%" in shown
    assert re.search("Tokyo ?Seattle ?2 ?yes.*Denver ?2 ?no", shown)


@pytest.mark.slow
def test_a_notebook_shows_headroom_and_the_fullest_links():
    pair = library.Pair(ring(WEST), ring(EAST), length="km", link_capacity=40, total_traffic=55)
    result = library.optimize(pair, 2, moves=100, threads=1)
    figures, shown = result.figures, result._repr_html_()
    assert f"<th>Headroom</th><td>{figure(figures.headroom)}" in shown
    assert "Critical rate" not in shown and figure(figures.link_km[0]) in shown
    bars = figures.plot(Figure().subplots()).patches
    assert bars[0].get_width() == pytest.approx(100 / figures.headroom)
    course = result.plot(Figure().subplots()).lines[0].get_ydata()
    assert course[-1] == pytest.approx(figures.headroom)


@pytest.mark.slow
def test_every_export_has_coordinates_and_the_loads_in_both_directions(file_db, tmp_path):
    demands = {("Seoul", "Denver"): 7, ("Seattle", "Tokyo"): 2, ("Apia", "Auckland"): 3}
    rows = (f"{source},{target},{amount}\n" for (source, target), amount in demands.items())
    (tmp_path / "demands.csv").write_text("source,target,amount\n" + "".join(rows))
    evaluate(backbones.store(file_db), PACIFIC, "--traffic=demands.csv", "--link-capacity=10")
    routes = {("Seoul", "Tokyo", "Seattle", "Denver"): 7, ("Seattle", "Tokyo"): 2}
    routes["Apia", "Suva", "Auckland"] = 3
    expected = Counter()
    for route, amount in routes.items():
        expected.update(dict.fromkeys(nx.utils.pairwise(route), amount))

    def exported(name, *what):
        netcouple("export", "last", "-o", name, *what, "--db", file_db)
        if not what:
            return {"x.graphml": nx.read_graphml, "x.gexf": nx.read_gexf}[name](name)
        with open(name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    for graph in map(exported, ("x.graphml", "x.gexf")):
        found = Counter()
        for *ends, link in graph.edges(data=True):
            start, end = (one[2:] for one in sorted(ends, key=lambda one: one != link["load_from"]))
            found[start, end], found[end, start] = link["load"], link["load_back"]
            assert link["utilisation"] == link["load"] / link["capacity"]
        assert found == expected
        assert (graph.nodes["b:Apia"]["latitude"], graph.nodes["b:Apia"]["longitude"]) == EAST[
            "Apia"
        ]

    found = Counter()
    for row in exported("x.csv", "--what=all-links"):
        ends = row["from_id"], row["to_id"]
        found[ends], found[ends[::-1]] = float(row["load"]), float(row["load_back"])
        assert float(row["to_longitude"]) == (WEST | EAST)[row["to_id"]][1]
    assert found == expected
    assert {float(row["latitude"]) for row in exported("x.csv", "--what=loads")} > {35.7, -13.8}
    links = exported("x.csv", "--what=links")
    assert [(row["load_a_to_b"], row["load_b_to_a"]) for row in links] == [("7", "2"), ("0", "3")]
    assert (links[0]["b_latitude"], round(float(links[0]["km"]), -2)) == ("47.6", 7700)
    again = netcouple_json("evaluate", "west", "east", "--coupling=x.csv", "--db", file_db)
    assert again["links"] == list(map(list, PACIFIC))


@pytest.mark.slow
def test_a_run_whose_capacities_were_edited_still_gives_its_nodes_loads(file_db):
    graphs = {"west": ring(WEST), "east": ring(EAST)}
    for graph in graphs.values():
        nx.set_edge_attributes(graph, 10, "capacity")
    with open_store(file_db) as store:
        store.save_networks(graphs)
    run = evaluate(file_db, PACIFIC, "--link-capacity=capacity")
    edit = "MATCH (:Node)-[l:LINK]->(:Node) SET l.capacity = 20.0"
    netcouple("query", "--write", "--cypher", edit, "--db", file_db)
    export = ("export", "last", "-o", "x.csv", "--db", file_db)
    assert "have changed since" in netcouple(*export, status=1).stderr
    netcouple(*export, "--what=loads")
    with open("x.csv", newline="", encoding="utf-8") as file:
        assert float(next(csv.DictReader(file))["load"]) == run["c_max"]
