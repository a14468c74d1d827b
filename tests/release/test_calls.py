"""The calls that the manuals of the releases show, on smaller networks."""

from pathlib import Path

import networkx as nx
import pytest

import netcouple
import netcouple_importers as importers
from tests.instances import backbone
from tests.release.surface import FILES
from tests.support import netcouple as command


@pytest.fixture(scope="module")
def pair():
    return netcouple.Pair(nx.barabasi_albert_graph(40, 3, 1), nx.barabasi_albert_graph(40, 3, 2))


@pytest.fixture
def files():
    for name, text in FILES.items():
        Path(name).write_text(text)


def test_evaluating(pair):
    figures = pair.evaluate([(3, 17), (8, 2)])
    assert figures.loads.nlargest(3).iloc[0] == figures.c_max == figures.loads[figures.bottleneck]
    assert figures.lambda_c == 1000 * 79 / figures.c_max
    assert (pair.routing, pair.tie_seed, pair.capacity) == ("single", 0, 1000)
    assert (pair.size, pair.size_a, pair.size_b, pair.labels[0]) == (80, 40, 40, "a:0")
    unequal = netcouple.Pair(pair.a, pair.b, "split", 0, {"a:3": 5000})
    assert unequal.capacities[3] == 5000


def test_searching_and_planning(pair):
    result = netcouple.optimize(pair, links=5, seconds=0.05, seed=1)
    assert len(result.links) == 5 and result.gap >= 0
    assert list(result.history.tail())[:4] == ["moves", "seconds", "c_max", "lambda_c"]
    plan = netcouple.optimize(
        pair, links=4, keep=[(3, 17)], exclude=["a:0", (8, 2)], max_links_per_node=2, moves=50
    )
    assert plan.bound.c_max <= plan.figures.c_max
    assert netcouple.failures(pair, plan.links)[0].link in plan.links
    curve = netcouple.budget(pair, 3, moves=30, seed=1, keep=[(3, 17)])
    assert list(curve.results) == [1, 2, 3] and curve.enough <= 3
    front = netcouple.tradeoff(pair, 2, points=3, moves=30)
    assert isinstance(front, list) and all(len(member.links) == 2 for member in front)


def test_simulating_and_fitting(pair):
    from netcouple.coupling.fits import fit_gateways

    links = [(3, 17), (8, 2), (20, 30)]
    found = netcouple.simulate(pair, links)
    assert found.interval[0] <= found.lambda_c_simulated <= found.interval[1]
    traffic = netcouple.simulate(pair, links, rate=2.5, steps=200, seed=1)
    assert traffic.order_parameter < 0.05 and traffic.mean_delay > 1
    assert len(traffic.nodes.nlargest(5, "queue")) == 5
    assert fit_gateways(pair, links).gamma == netcouple.fit_gateways(pair, links).gamma


@pytest.mark.slow
def test_a_study():
    from netcouple.studies import Study, run_study

    networks = {"club": nx.karate_club_graph(), "novel": nx.les_miserables_graph()}
    study = Study(pairs=[("club", "novel")], probabilities=[0.1], repetitions=1, moves=20)
    saved = []
    result = run_study(study, networks, workers=1, save=saved.extend)
    assert len(result.trials) == len(result.records) == len(result.timings) == 4
    assert run_study(study, networks, workers=1, finished=saved).records == result.records
    assert Path("results/summary.csv") in result.write("results")
    assert Study.from_toml("results/settings.toml") == study
    assert Study.paper().repetitions == 50


def test_reading_files(files):
    ring = importers.read_network("ring.txt", largest_component=True)
    assert "ring.txt" in ring.graph["source"] and isinstance(ring.graph["notes"], list)
    imported = importers.read_caida("as-rel.txt", countries="countries.csv", country=["KR", "JP"])
    korea, japan = imported.networks["KR"], imported.networks["JP"]
    links = importers.read_coupling("links.csv", networks=("KR", "JP"), nodes=(korea, japan))
    assert links == [("2", "12"), ("4", "14")]


@pytest.mark.slow
def test_reading_the_database(files):
    from netcouple.runs import Run
    from netcouple.store import open_store

    command("import", "caida", "as-rel.txt", "--countries", "countries.csv", "--country", "KR,JP")
    command("evaluate", "KR", "JP", "--observed")
    assert len(netcouple.query("bottlenecks", {"limit": 5})) == 5
    hubs = netcouple.query("MATCH (n:Node) WHERE n.degree > $least RETURN n.name", {"least": 1})
    assert len(hubs) == 6
    assert len(netcouple.load_network("KR")) == 4
    joined = netcouple.load_run("last")
    assert sum(kind == "coupling" for *_, kind in joined.edges(data="kind")) == 2
    with open_store("netcouple.db") as store:
        run = store.run("last")
        assert isinstance(run, Run) and len(store.network("KR")) == 4
        assert set(store.run_graph(run.id)) == set(run.loads)


def test_a_pair_of_backbones_and_what_its_result_remembers():
    model = {"length": "km", "link_capacity": "speed", "traffic": "degree"}
    pair = netcouple.Pair(backbone(6, 1), backbone(6, 2), "ecmp", **model)
    result = netcouple.optimize(pair, 2, minimize="length", total_km=2000, restarts=2, moves=40)
    assert result.km <= 2000 and result.restarts.figure == "mean_length"
    assert (result.question.objective.minimize, pair.model.length) == ("length", "km")
    assert result.figures.bottleneck_link.capacity in (10, 40, 100, pair.new_link_capacity)
    worst = netcouple.failures(pair, result.links, minimize="length", inside=True)
    assert len(worst) == 2 + pair.a.number_of_edges() + pair.b.number_of_edges()


@pytest.mark.slow
def test_a_stored_pair_under_bgp(files):
    importing = "import caida abroad.txt --countries countries.csv --country KR,JP --upstream"
    command(*importing.split())
    pair = netcouple.load_pair("KR", "JP", routing="bgp", traffic="degree")
    plan = netcouple.optimize(pair, links=1, minimize="detour")
    assert plan.kept == pair.observed and len(plan.new_links) == 1
    assert plan.figures.detour < pair.evaluate(pair.observed).detour
    assert [netcouple.save_run(plan)] == netcouple.query("runs")["run"].tolist()
