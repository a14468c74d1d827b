"""Links' numeric attributes, and the values that a run keeps when its networks' change."""

import networkx as nx
import pytest

from netcouple.store import ConflictError, StoreError, dump, open_store, restore, save_or_rescue
from tests.store.samples import countries, japan, korea, make_run, rows, same_graph
from tests.store.test_attributes import ODD_NAMES

pytestmark = pytest.mark.slow


def backbone(capacity=10.0, latitude=37.5):
    graph = korea()
    graph.edges["1", "2"].update(capacity=capacity, delay=3)
    graph.edges["3", "4"].update(capacity=40)
    graph.nodes["1"].update(latitude=latitude, longitude=127)
    return graph


def test_numbers_are_kept_and_cypher_reads_them(store):
    graph = backbone()
    graph.edges["2", "3"].update(label="fibre", capacity=float("nan"), up=True)
    graph.nodes["1"]["latitude"] = "37.5"
    store.save_networks({"KR": graph, "JP": japan()})
    assert same_graph(store.network("KR"), backbone())
    assert same_graph(store.network("JP"), japan())
    fast = """MATCH (n:Node)-[l:LINK]-(m:Node) WHERE l.capacity > 5 AND n.latitude > 0
              RETURN m.key, l.capacity, l.delay"""
    assert rows(store, fast) == [["KR:2", 10, 3]]
    assert store.delete_network("KR").detached == 0


def test_any_name_comes_back_and_spoils_nothing(store, db):
    ours = ["Relationship", "Provider", "source", "targets", "from", "to", "prefix", "p0", "_SRC"]
    ours += ["run", "position", "kept", "kind", "side", "column_0", "row_source", "netcouple_kind"]
    names = [*ODD_NAMES, *ours]
    graph = japan()
    graph.edges["x", "y"].update({name: index + 0.5 for index, name in enumerate(names)})
    store.save_networks({"JP": graph, "KR": korea(), "later": japan()})
    store.save_networks({"later": graph})
    store.save_run(run := make_run())
    assert store.run("last") == run
    for network in ("JP", "later"):
        assert same_graph(store.network(network), graph)
    ((link,),) = rows(store, "MATCH (:Net_JP {id: 'x'})-[l:LINK]-() RETURN l")
    for name, stored in store.networks()[0]["link_attributes"].items():
        assert link["properties"][stored] == graph.edges["x", "y"][name]
    exported = store.run_graph("last").edges["b:x", "b:y"]
    assert (exported.pop("kind"), exported.pop("kept")) == ("link", False)
    assert sorted(exported.values()) == sorted(graph.edges["x", "y"].values())
    dump(db, "all.json")
    restore("copy.db", "all.json")
    assert same_graph(open_store("copy.db").network("JP"), graph)
    assert store.delete_network("JP").detached == 0


def test_a_links_weight_is_not_mistaken_for_a_loads(file_db):
    graph, store = japan(), open_store(file_db)
    graph.edges["x", "y"]["Weight"] = 2
    store.save_networks({"JP": graph})
    with pytest.warns(UserWarning, match="write Weight"):
        assert rows(store, "MATCH ()-[l:LINK]->() RETURN sum(l.weight)") == [[2]]


def test_a_stored_network_gains_values_and_loses_none(store):
    store.save_networks({"KR": korea(), "JP": japan()})
    store.save_run(run := make_run())
    assert store.save_networks({"KR": backbone()}).notes() == [
        "Added to network KR, in place: the attributes latitude and longitude, "
        "the link attributes capacity and delay."
    ]
    fuller = backbone()
    fuller.edges["2", "3"]["capacity"] = 1
    assert "values of the link attribute capacity on 1 link" in str(
        store.save_networks({"KR": fuller}).notes()
    )
    assert store.save_networks({"KR": backbone()}).unchanged == ["KR"]
    assert same_graph(store.network("KR"), fuller)
    assert store.run("last") == run


def test_a_country_gains_its_other_ases_with_their_links_values(store):
    store.save_networks(*countries("KR", "JP", upstream=False))
    networks, observed = countries("KR", "JP")
    nx.set_edge_attributes(networks["KR"], 2.0, "delay")
    store.save_networks(networks, observed)
    assert same_graph(store.network("KR"), networks["KR"])


def test_a_run_keeps_the_values_that_it_used(store, db):
    store.save_networks({"KR": backbone(), "JP": japan()})
    store.save_runs([make_run(id="plain"), make_run(id="sized", link_capacity="capacity")])
    with pytest.raises(ConflictError, match=r"on 1 link \('1 - 2' has 10, not 20\).*keeps the r"):
        store.save_networks({"KR": backbone(capacity=20)})
    notes = store.save_networks({"KR": backbone(capacity=20)}, replace=True).notes()
    assert notes[-1] == "The former values of network KR still hold in 1 run (sized)."
    latest = backbone(capacity=30, latitude=35.1)
    latest.edges["2", "3"]["capacity"] = 5
    store.save_networks({"KR": latest}, replace=True)
    dump(db, "all.json")
    restore("copy.db", "all.json")

    for each in (store, open_store("copy.db")):
        assert same_graph(each.network("KR"), latest)
        assert same_graph(each.network_for(each.run("sized"), "KR"), backbone())
        plain = each.run_graph("plain")
        assert plain.nodes["a:1"]["latitude"] == 37.5
        assert plain.edges["a:1", "a:2"]["capacity"] == 30


def test_positions_that_turn_out_not_to_be_degrees_stop_being_coordinates(file_db):
    store, plane = open_store(file_db), korea()
    store.save_networks({"KR": backbone(), "JP": japan()})
    store.save_run(make_run())
    plane.nodes["1"].update(x=127, y=37.5)
    with pytest.raises(ConflictError, match="already stored as degrees"):
        store.save_networks({"KR": plane})
    assert "Removed the latitude" in str(store.save_networks({"KR": plane}, replace=True).notes())
    assert store.network("KR").nodes["1"] == plane.nodes["1"]
    assert store.run_graph("last").nodes["a:1"]["latitude"] == 37.5
    store.save_networks({"KR": backbone()})
    assert store.save_networks({"KR": plane}).unchanged == ["KR"]


def test_values_that_change_during_a_search_stay_with_its_run(file_db):
    store = open_store(file_db)
    store.save_networks({"KR": backbone(), "JP": japan()})
    graphs = [store.network("KR"), store.network("JP")]
    store.save_networks({"KR": backbone(capacity=20, latitude=0)}, replace=True)
    save_or_rescue(file_db, [make_run(length="capacity")], graphs)
    assert same_graph(store.network_for(store.run("last"), "KR"), backbone())


def test_a_rescue_file_has_the_links_values(file_db):
    store = open_store(file_db)
    store.save_networks({"KR": backbone(), "JP": japan()})
    with pytest.raises(StoreError, match="rescue"):
        save_or_rescue("absent/x.db", [make_run(id="r1")], map(store.network, ("KR", "JP")))
    restore("new.db", "netcouple-rescue-r1.json")
    assert same_graph(open_store("new.db").network("KR"), backbone())
