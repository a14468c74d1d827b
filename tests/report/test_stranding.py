"""Under BGP: traffic with no route wherever couplings are compared, and upstream bottlenecks."""

import re
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from matplotlib.figure import Figure

import netcouple as library
from netcouple.report.planning_plots import draw_budget, draw_tradeoff
from netcouple.report.wording import percent
from netcouple.store import open_store
from tests.report.backbones import page_of
from tests.report.samples import import_internet, text_of
from tests.support import netcouple, netcouple_json

MODEL = ("KR", "JP", "--routing=bgp")
EFFORT = {"moves": 30, "threads": 1}
SEARCH = ("--moves=30", "--threads=1")


@pytest.fixture(scope="module")
def internet(tmp_path_factory):
    return import_internet(tmp_path_factory.mktemp("stranding"))


@pytest.mark.slow
@pytest.mark.parametrize("minimize", ["load", "detour"])
def test_a_gain_over_a_baseline_that_routes_other_traffic_is_not_plain(internet, minimize):
    asked = (*MODEL, "--links=2", "--minimize", minimize, *SEARCH, "--db", internet)
    run = netcouple_json("optimize", *asked)
    ours, theirs = percent(run["unreachable"]), percent(run["baselines"]["kept"]["unreachable"])
    assert ours != theirs
    caveat = f"not like for like: {ours} of the traffic has no route, against {theirs} with those"
    assert caveat in text_of(internet, "answer")
    assert re.search(f"No route.*This run.*{ours}.*Kept.*{theirs}", text_of(internet, "comparison"))
    assert "May have no route5.0% of the traffic, the default" in text_of(internet, "search")

    with open_store(internet) as store:
        stored = store.run(run["run"])
        alike = {
            key: one | {"unreachable": run["unreachable"]} for key, one in stored.baselines.items()
        }
        older = {
            key: {name: one[name] for name in one.keys() - {"unreachable"}}
            for key, one in alike.items()
        }
        store.save_run(replace(stored, id=f"alike-{minimize}", baselines=alike))
        store.save_run(replace(stored, id=f"older-{minimize}", baselines=older))
    assert "like for like" not in text_of(internet, "answer", f"alike-{minimize}")
    assert caveat in text_of(internet, "answer", f"older-{minimize}")


@pytest.mark.slow
def test_a_budget_and_a_tradeoff_show_what_each_point_strands(internet):
    asked = (*MODEL, *SEARCH, "--allow-unreachable=0.5", "--db", internet)
    for kind, size in (("budget", "--up-to=2"), ("tradeoff", "--links=2")):
        points = netcouple_json(kind, *asked, size)["points"]
        shown = text_of(internet, kind, points[-1]["run"])
        assert "No route, %" in shown and percent(points[0]["unreachable"]) in shown
        assert all(f"{100 * point['unreachable']:.2f}" in shown for point in points)
    settings = text_of(internet, "search")
    assert "no route50.0% of the traffic" in settings and settings.count("May have no route") == 1


@pytest.mark.parametrize("draw", [draw_budget, draw_tradeoff])
@pytest.mark.parametrize(
    ("shares", "labels", "note"),
    [
        ([0.2, 0.2, 0], ["20.0%", "0.0%"], "Labels give the traffic with no route"),
        ([0.1] * 3, [], "At every point, 10.0% of the traffic has no route"),
        ([0, 0, None], [], ""),
    ],
)
def test_a_plot_labels_the_share_where_it_changes(draw, shares, labels, note):
    points = [
        {"new_links": count, "mean_hops": count, "lambda_c": 2 + count, "unreachable": share}
        for count, share in enumerate(shares)
    ]
    axes = Figure().subplots()
    draw({"points": points}, axes)
    assert [text.get_text() for text in axes.texts] == labels
    assert note in axes.get_xlabel() and ("no route" in axes.get_xlabel()) == bool(note)


@pytest.mark.slow
def test_a_study_plots_the_share_and_its_other_plots_say_so(internet):
    grid = ("--method=rd", "--probability=0.2", "--repetitions=2", "--workers=1")
    netcouple("study", "--pair=KR,JP", "--routing=bgp", *grid, "-o", "out", "--db", internet)
    assert "Traffic with no route" in Path("out/unreachable.svg").read_text(encoding="utf-8")
    assert "of the traffic has no route" in Path("out/lambda_c.svg").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("length", ["hops", "delay"])
def test_a_notebook_shows_everything_when_the_bottleneck_link_goes_upstream(internet, length):
    with open_store(internet) as store:
        graphs = store.network("KR"), store.network("JP"), store.upstream("KR", "JP")
    for graph in graphs:
        nx.set_edge_attributes(graph, 2.0, "delay")
    model = {"link_capacity": 10, "new_link_capacity": 1e6, "length": length}
    pair = library.Pair(*graphs[:2], routing="bgp", upstream=graphs[2], **model)
    figures = pair.evaluate([("13", "22")])
    assert "u" in {end[0] for end in figures.bottleneck_link[:2]}
    assert re.search(r"Bottleneck</th><td>[^<]*upstream 90\d", figures._repr_html_())
    legend = figures.plot(Figure().subplots()).get_legend()
    assert "upstream" in [text.get_text() for text in legend.texts]

    free = {"allow_unreachable": 1, **EFFORT}
    curves = library.budget(pair, 2, **free), library.tradeoff(pair, 1, points=2, **free)
    for curve in curves:
        assert "No route, %" in curve._repr_html_()
        assert "no route" in curve.plot(Figure().subplots()).get_xlabel()
    result = library.optimize(pair, 1, minimize="detour", **free)
    assert re.search("<th>(.*?)</th>", result._repr_html_())[1] == "Detour"
    assert result.plot(Figure().subplots()).has_data()


@pytest.mark.slow
def test_the_page_names_and_draws_a_bottleneck_link_that_goes_upstream(internet, monkeypatch):
    monkeypatch.setattr("netcouple.report.drawing.MOST_UPSTREAM", 0)
    capacities = ("--link-capacity=10", "--new-link-capacity=1e6")
    run = netcouple_json("evaluate", *MODEL, *capacities, "--observed", "--db", internet)
    netcouple("failures", "last", "--db", internet)
    assert re.search("the link from .*upstream", text_of(internet, "answer"))
    drawing = page_of(internet)[1]
    ends = [run["bottleneck_link"][end]["id"] for end in ("from", "to")]
    assert [drawing["ids"][place] for place in drawing["after"]["limit"]] == ends
