"""Countries with all their ASes, their upstream, and the runs that depend on them."""

from dataclasses import replace

import networkx as nx
import pytest

from netcouple.errors import InputError
from netcouple.store import (
    ConflictError,
    NotFoundError,
    StoreError,
    dump,
    open_store,
    restore,
    save_or_rescue,
)
from netcouple.store.neo4j import transaction as neo4j_transaction
from tests.store.samples import bgp_run, component_run, countries, rows, same_graph, snapshot

UPSTREAM = "upstream-JP-KR"
LOADS = "MATCH (n:Node) WHERE n.load IS NOT NULL RETURN n.key, n.load_run"


def names(store):
    return [network["name"] for network in store.networks()]


def without(observed, first, second):
    return [link for link in observed if {link[1], link[3]} != {first, second}]


def test_the_upstream_is_one_graph_by_as_number(store):
    networks, observed = countries("KR", "JP")
    store.save_networks(networks, observed)
    for name, graph in networks.items():
        assert store.network(name).graph.items() >= graph.graph.items()
    graph = store.upstream("JP", "KR")
    assert (graph.graph["name"], graph.nodes["100"]["name"]) == (UPSTREAM, "Carrier")
    assert {frozenset(link[:2]): link[2] for link in graph.edges(data="provider")} == {
        frozenset(["100", "1"]): "100",
        frozenset(["100", "4"]): "100",
        frozenset(["200", "11"]): "200",
        **dict.fromkeys(map(frozenset, [("100", "200"), ("1", "11"), ("4", "12")])),
    }
    assert store.upstream("KR", UPSTREAM) is None
    with pytest.raises(NotFoundError, match="no upstream 'other'"):
        store.upstream("KR", "JP", "other")


@pytest.mark.slow
def test_an_upstream_may_have_no_nodes(store, db):
    networks, observed = countries("KR", "JP")
    networks[UPSTREAM] = nx.Graph(upstream_of=["KR", "JP"])
    store.save_networks(networks, [link for link in observed if UPSTREAM not in link])
    dump(db, "all.json")
    restore("copy.db", "all.json")
    assert open_store("copy.db").upstream("KR", "JP").number_of_edges() == 2


@pytest.mark.slow
def test_a_run_keeps_all_that_it_has_through_a_dump(store, db):
    store.save_networks(*countries("KR", "JP"))
    matrix = [("a:1", "b:12", 2.5), ("b:11", "a:4", 1.0)]
    unequal = {label: 5.0 + load for label, load in bgp_run().loads.items() if label[0] != "u"}
    runs = [
        bgp_run(),
        bgp_run(weights=None, demands=matrix, capacity=None, capacities=unequal, mean_hops=None),
        bgp_run(links=[], kept=[], link_loads=[], link_km=[], places=None),
        component_run(weights={"a:1": 1.0, "a:4": 2.0}, places=[None, None]),
    ]
    store.save_runs(runs)
    dump(db, "all.json")
    restore("copy.db", "all.json")
    for one in (store, open_store("copy.db")):
        assert [one.run(run.id) for run in runs] == runs
    loads = "MATCH (:Run {id: $run})-[l:LOAD]->(n) RETURN n.id, l.side, l.weight, l.capacity"
    found = rows(store, loads, run=runs[0].id)
    assert ["2", "a", 3, 1000] in found and ["100", "u", None, None] in found
    links = "MATCH ()-[c:COUPLING {run: $run, kept: false}]->() RETURN c.load, c.place"
    assert rows(store, links, run=runs[0].id) == [[2, 'KINX, "Seoul"']]


@pytest.mark.slow
def test_nodes_and_the_joined_graph_have_only_the_runs_loads(store):
    store.save_networks(*countries("KR", "JP"))
    first, second = bgp_run(), component_run()
    store.save_runs([first])
    store.save_runs([second])
    shown = dict(rows(store, LOADS))
    assert (shown["KR:1"], shown[f"{UPSTREAM}:100"]) == (second.id, first.id)
    assert "KR:4" not in shown
    assert set(store.run_graph(second.id)) == set(second.loads)
    graph = store.run_graph(first.id)
    assert dict(graph.nodes(data="load")) == first.loads
    assert nx.get_node_attributes(graph, "weight") == first.weights
    assert graph.edges["a:4", "u:100"]["kind"] == "observed"
    assert graph.edges["u:100", "u:200"]["kind"] == "link"
    assert graph.edges["a:2", "b:12"].items() >= {"load": 2, "place": 'KINX, "Seoul"'}.items()
    store.delete_run(second.id)
    assert len(rows(store, LOADS)) == len(first.loads)
    assert store.delete_network(UPSTREAM).deleted_runs == [first.id]
    assert rows(store, LOADS) == []


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"upstream": None}, "names the node 'u:100'"),
        ({"weights": {"u:100": 1.0}}, "names the node 'u:100'"),
        ({"demands": [("a:1", "b:99", 1.0)]}, "names the node 'b:99'"),
        ({"link_loads": [1.0]}, "3 links, but 1 link_loads"),
        ({"loads": {"b:12": 1.0}}, "no load for the node 'a:1'"),
    ],
)
@pytest.mark.slow
def test_a_run_that_does_not_fit_is_refused(file_db, fields, message):
    store = open_store(file_db)
    store.save_networks(*countries("KR", "JP"))
    with pytest.raises(InputError, match=message):
        store.save_run(bgp_run(**fields))


@pytest.mark.slow
def test_all_ases_are_added_to_the_largest_component_in_place(store, db, tmp_path, monkeypatch):
    monkeypatch.setattr(neo4j_transaction, "AT_ONCE", 0)
    store.save_networks(*countries("KR", "JP", upstream=False))
    run, graphs = component_run(), [store.network("KR"), store.network("JP")]
    store.save_run(run)
    dump(db, "before.json")

    changes = store.save_networks(*countries("KR", "JP"))
    assert (changes.extended, changes.deleted_runs) == (["KR", "JP"], [])
    assert "2 nodes outside its largest component" in changes.notes()[0]
    assert store.run("last") == run
    open_store("fresh.db").save_networks(*countries("KR", "JP"))
    open_store("fresh.db").save_run(run)
    after = snapshot(db, tmp_path)
    assert after == snapshot("fresh.db", tmp_path)
    assert store.networks() == open_store("fresh.db").networks()

    for overwrite in (False, True):
        smaller = countries("KR", "JP", upstream=False)
        assert store.save_networks(*smaller, replace=overwrite).unchanged == ["KR", "JP"]
        assert restore(db, "before.json", replace=overwrite).stored() == ""
    assert snapshot(db, tmp_path) == after
    save_or_rescue(db, [component_run()], graphs)  # a search that began before the import
    assert store.name_of(graphs[0]) == "KR"


@pytest.mark.slow
def test_countries_that_grew_apart_gain_the_links_between_them(store):
    store.save_networks(*countries("KR", "JP", upstream=False))
    store.save_networks(*countries("KR", "TH"))
    assert store.observed("KR", "JP") == [("1", "11")]
    store.save_networks(*countries("KR", "JP"))
    assert store.observed("KR", "JP") == [("1", "11"), ("4", "12")]


@pytest.mark.slow
def test_a_smaller_component_or_other_data_does_not_grow(file_db):
    store = open_store(file_db)
    networks, observed = countries("KR", "JP")
    for nodes in (["4", "5"], ["1", "2"]):
        store.save_networks(
            {"KR": nx.Graph(networks["KR"].subgraph(nodes).edges.data())}, replace=True
        )
        with pytest.raises(ConflictError, match="different data is already stored as 'KR'"):
            store.save_networks(networks, observed)


@pytest.mark.slow
def test_an_upstream_stops_serving_a_country_that_goes(store):
    networks, observed = countries("KR", "JP", "TH")
    name = "upstream-JP-KR-TH"
    store.save_networks(networks, observed)
    run = bgp_run(upstream=name)
    store.save_run(run)
    before = store.upstream("KR", "JP")
    store.save_networks({"TH": nx.path_graph(["21", "23"])}, replace=True)
    assert store.upstream("KR", "TH") is None
    after = store.upstream("KR", "JP")
    assert same_graph(after, before) and after.graph["fingerprint"] == before.graph["fingerprint"]

    store.save_networks(networks, observed, replace=True)
    assert store.upstream("KR", "TH").has_edge("1", "21")
    assert store.delete_network("TH").deleted_runs == []
    changes = store.delete_network("JP")
    assert (changes.deleted_networks, changes.deleted_runs) == (["JP", name], [run.id])
    assert names(store) == ["KR"]
    assert rows(store, "MATCH ()-[o:OBSERVED]->() RETURN count(o)") == [[0]]


@pytest.mark.slow
def test_replacing_a_country_brings_its_upstream_anew(store):
    networks, observed = countries("KR", "JP")
    store.save_networks(networks, observed)
    store.save_run(bgp_run())
    before = store.upstream("KR", "JP")
    networks["JP"].add_edge("12", "13")
    store.save_networks(networks, observed, replace=True)
    assert same_graph(store.upstream("KR", "JP"), before)
    assert store.runs() == []


@pytest.mark.slow
def test_the_latest_upstream_serves_unless_one_is_named(file_db):
    store = open_store(file_db)
    store.save_networks(*countries("KR", "JP", "TH"))
    store.save_networks(*countries("KR", "JP"))
    dump(file_db, "all.json")
    restore("copy.db", "all.json")
    for one in (store, open_store("copy.db")):
        assert one.upstream("KR", "JP").graph["name"] == UPSTREAM
        assert one.upstream("KR", "JP", "upstream-JP-KR-TH").graph["name"] == "upstream-JP-KR-TH"


@pytest.mark.slow
@pytest.mark.parametrize("gone", [("1", "11"), ("100", "4"), ("200", "11")])
def test_no_run_outlives_the_observed_links_that_it_routed_over(store, gone):
    networks, observed = countries("KR", "JP")
    store.save_networks(networks, observed)
    routed, other = bgp_run(), component_run()
    store.save_runs([routed, other])
    was = store.observed("KR", "JP")
    with pytest.raises(ConflictError, match=rf"--replace, which deletes 1 run \({routed.id}\)"):
        store.save_networks(networks, without(observed, *gone))
    changes = store.save_networks(networks, without(observed, *gone), replace=True)
    assert changes.deleted_runs == [routed.id]
    assert not store.upstream("KR", "JP").has_edge(*gone)
    assert replace(store.run("last"), former_observed=None) == other
    assert store.observed_for(store.run("last")) == was


@pytest.mark.slow
def test_a_run_whose_observed_links_changed_meanwhile_is_rescued_whole(store, db, tmp_path):
    networks, observed = countries("KR", "JP", "TH")
    store.save_networks(networks, observed)
    graphs = [store.network("KR"), store.network("JP"), store.upstream("KR", "JP")]
    run = bgp_run(upstream="upstream-JP-KR-TH")
    save_or_rescue(db, [replace(run, id="in time")], graphs)
    store.save_networks(networks, without(observed, "100", "4"), replace=True)
    with pytest.raises(StoreError, match=r"observed links were replaced.*rescue"):
        save_or_rescue(db, [run], graphs)
    (rescue,) = tmp_path.glob("netcouple-rescue-*")
    with pytest.raises(ConflictError, match="different observed links"):
        restore(db, rescue)

    restore("empty.db", rescue)
    other = open_store("empty.db")
    assert other.run("last") == run
    assert same_graph(other.upstream("KR", "JP"), graphs[2])
    other.save_networks(networks, observed)
    assert other.upstream("JP", "TH") is not None and len(other.runs()) == 1
