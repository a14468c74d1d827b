"""The commands on one network or many, on both engines."""

import json
import shlex
from pathlib import Path

import pytest

import netcouple
from netcouple import System
from netcouple.store import ConflictError, dump, open_store, restore
from tests.store.samples import snapshot
from tests.support import netcouple as command
from tests.support import netcouple_json
from tests.systems import backbones, countries

pytestmark = pytest.mark.slow
CODES = ("TH", "VN", "MY")
BGP = ("--routing", "bgp")


@pytest.fixture
def three(db, monkeypatch):
    """The backbones x, y and z. The nodes of z have names."""
    monkeypatch.setenv("NETCOUPLE_DB", db)
    graphs = backbones(3, 1, nodes=(5, 6))
    for node, city in graphs[2].nodes(data=True):
        city["name"] = f"City {node}"
    for name, graph in zip("xyz", graphs, strict=True):
        netcouple.save_network(graph, name)
    return graphs


def store_countries(count, seed=3):
    """Returns their graphs and the whole Internet."""
    graphs, whole = countries(count, seed, nodes=(6, 7))
    rows = (
        f"{link['provider']}|{v if link['provider'] == u else u}|-1"
        if "provider" in link
        else f"{u}|{v}|0"
        for u, v, link in whole.edges(data=True)
    )
    Path("as-rel.txt").write_text("\n".join(rows))
    homes = (f"{node},{code}" for code, graph in zip(CODES, graphs, strict=False) for node in graph)
    Path("countries.csv").write_text("\n".join(homes))
    chosen = f"--country={','.join(CODES[:count])}"
    command("import", "caida", "as-rel.txt", "--countries=countries.csv", chosen, "--upstream")
    return graphs, whole


def test_one_network_is_set_against_itself_as_it_stands(three):
    today = netcouple_json("evaluate", "x")
    assert (today["networks"], today["b"], today["links"]) == (["x"], None, [])
    assert today["c_max"] == System(three[:1]).evaluate().c_max
    run = netcouple_json("optimize", "x", "--links", 2)
    assert run["baselines"]["observed"]["c_max"] == today["c_max"] > run["c_max"]
    assert netcouple_json("show", "last")["links"] == run["links"]
    assert {tuple(lost["link"]) for lost in netcouple_json("failures")["failures"]} == {
        *map(tuple, run["links"])
    }
    curve = netcouple_json("budget", "x", "--up-to", 2)
    assert [point["new_links"] for point in curve["points"]] == [0, 1, 2]
    assert "over no new links" in command("optimize", "x", "--links", 1).stdout


def test_a_run_of_three_is_stored_whole_and_serves_in_another_order(three, db):
    run = netcouple_json("optimize", *"xyz", "--links", 3, "--at", "city 1", "--traffic", "degree")
    assert run["networks"] == list("xyz") and all("c:1" in link for link in run["links"])
    assert netcouple_json(*shlex.split(run["command"])[1:])["links"] == run["links"]
    turned = netcouple_json("evaluate", *"zxy", "--coupling", run["run"], "--routing", "split")
    links = [tuple(link) for link in run["links"]]
    assert turned["c_max"] == pytest.approx(System(three, "split").evaluate(links).c_max)
    assert netcouple.load_run(run["run"]).edges[links[0]]["kind"] == "coupling"
    assert "couples x, y and z, not x and y" in command(
        "evaluate", *"xy", "--coupling", "last", status=1
    ).stderr.replace("z, x and y", "x, y and z")

    dump(db, "all.json")
    restore("restored.db", "all.json")
    assert snapshot("restored.db", Path()) == snapshot(db, Path())
    assert len(netcouple_json("delete", "z")["deleted_runs"]) == 3


def test_a_pair_has_labels_only_if_links_may_lie_anywhere(three):
    asked = ["optimize", "x", "y", "--links", 2, "--method", "exact"]
    assert netcouple_json(*asked)["links"][0][0].isdigit()
    run = netcouple_json(*asked, "--anywhere")
    assert all(end[:2] in ("a:", "b:") for link in run["links"] for end in link)
    assert (
        netcouple_json("show", "last")["links"] == run["links"] and "--anywhere" in run["command"]
    )
    assert [row["method"] for row in netcouple_json("compare", *"xyz", "--links", 2)] == [
        *("as", "dis", "rd", "sa")
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("optimize x y z --links 1", "cannot join x, y and z: that takes 2"),
        ("optimize x y x --links 2", "x cannot be coupled to itself"),
        ("optimize x y --links 1 --at 1", "may be a:1 or b:1"),
        ("optimize x --links 1 --at nowhere", "has no node 'nowhere'"),
        ("evaluate x y z --observed", "no links between x, y and z"),
    ],
)
@pytest.mark.parametrize("db", ["ladybug"], indirect=True)
def test_a_wrong_question_is_refused(three, words, cause):
    assert cause in command(*words.split(), status=1).stderr


@pytest.mark.parametrize("imported", [1, 2, 3])
def test_a_country_has_the_same_figures_whatever_it_was_imported_with(db, monkeypatch, imported):
    monkeypatch.setenv("NETCOUPLE_DB", db)
    graphs, whole = store_countries(imported)
    expected = System(graphs[:1], "bgp", upstream=whole).evaluate()
    assert imported == 1 or any(one[:3] == "u:2" and len(one) == 5 for one in expected.pair.labels)
    done = command("evaluate", "TH", *BGP)
    assert "CAIDA misses" in done.stderr
    with open_store(db) as store:
        run = store.run("last")
        assert run.loads == expected.loads.to_dict() and run.detour == expected.detour
        assert set(store.run_graph(run.id)) == set(run.loads)
    netcouple.save_run(netcouple.optimize(netcouple.load_system("TH", routing="bgp"), 1))
    assert len(netcouple_json("failures", "last")["failures"]) == 1
    dump(db, "all.json")
    restore("restored.db", "all.json")
    assert snapshot("restored.db", Path()) == snapshot(db, Path())


def test_three_countries_keep_their_observed_links():
    graphs, whole = store_countries(3)
    system = System(graphs, "bgp", upstream=whole)
    run = netcouple_json("optimize", *CODES, *BGP, "--links", 1, "--minimize", "detour")
    assert set(map(tuple, run["kept"])) == set(system.observed)
    assert run["detour"] == system.evaluate(map(tuple, run["links"])).detour


def test_a_run_of_three_remembers_the_observed_links_that_it_was_set_against():
    graphs = dict(zip("xyz", backbones(3, 1), strict=True))
    before = [("x", "0", "y", "0", "peer"), ("y", "1", "z", "1", "peer")]
    with open_store(None) as store:
        store.save_networks(graphs, before)
    netcouple_json("evaluate", *"xyz", "--observed")
    with open_store(None) as store:
        later = [before[0], ("y", "2", "z", "2", "peer")]
        with pytest.raises(ConflictError):
            store.save_networks(graphs, later)
        store.save_networks(graphs, later, replace=True)
        assert store.observed_for(store.run("last")) == [("a:0", "b:0"), ("b:1", "c:1")]


@pytest.mark.parametrize("db", ["ladybug"], indirect=True)
@pytest.mark.parametrize(("count", "pair"), [(1, "x"), (3, "x,y,z")])
def test_a_study_takes_any_number_of_networks(three, count, pair):
    flags = "--model ba --nodes 12 --degree 2 --probability 0.4 --repetitions 1 --moves 30"
    study = ["study", "--networks", count, "--pair", pair, "--workers", 1, *flags.split()]
    done = netcouple_json(*study, "--name", "s")
    assert {row["pair"] for row in done["summary"]} == {pair, "-".join(["BA"] * count)}
    assert netcouple_json("study", "s")["resumed"] == done["trials"] == 8


@pytest.mark.parametrize("db", ["ladybug"], indirect=True)
def test_the_plan_of_a_pair_leaves_a_third_apart_until_it_is_extended(three):
    pair = netcouple_json("optimize", "y", "x", "--links", 2, "--method", "rd")
    apart = command("evaluate", *"xyz", "--coupling", pair["run"], "--json")
    assert "do not join z to x" in apart.stderr and json.loads(apart.stdout)["gap"] is None
    run = netcouple_json("optimize", *"xyz", "--links", 1, "--keep", pair["run"])
    assert run["kept"] == [[f"a:{in_x}", f"b:{in_y}"] for in_y, in_x in pair["links"]]
    assert run["unreachable"] == 0


def test_two_ases_of_one_country_must_meet_at_home():
    (graph,), _ = store_countries(1)
    first, *others = (node for node in graph if node == "100" or not graph.has_edge(node, "100"))
    exchanges = [
        {"id": 1, "name": "Home", "country": "TH"},
        {"id": 2, "name": "Away", "country": "SG"},
    ]
    members = [(1, first), (1, others[0]), *((2, node) for node in graph)]
    present = [{"ix_id": place, "asn": int(node)} for place, node in members]
    Path("pdb.json").write_text(
        json.dumps({"ix": {"data": exchanges}, "netixlan": {"data": present}})
    )
    asked = ["optimize", "TH", *BGP, "--candidates", "pdb.json", "--links"]
    assert netcouple_json(*asked, 1)["places"] == ["Home"]
    assert "at most 1 do" in command(*asked, 2, status=1).stderr
