"""A network's circuits and its matrix, and the runs that were made before either changed."""

import json
from pathlib import Path

import networkx as nx
import pytest

from netcouple.errors import InputError
from netcouple.store import ConflictError, StoreError, dump, open_store, restore, save_or_rescue
from netcouple.store.embedded import loading
from netcouple_importers.circuits import Circuit
from tests.store.samples import CIRCUITS, DEMANDS, japan, korea, make_run, operator, rows, snapshot
from tests.store.test_attributes import ODD_NAMES

pytestmark = pytest.mark.slow

OTHERS = [CIRCUITS[0]._replace(back=None), *CIRCUITS[1:]]


def held(graph):
    """With the matrix as text, which shows its order."""
    return graph.graph.get("circuits"), json.dumps(graph.graph.get("demands"))


def circuits_of(store, run):
    return store.network_for(store.run(run), "KR").graph.get("circuits")


def test_they_come_back_in_order_and_cypher_reads_them(store, db):
    store.save_networks({"KR": operator(), "JP": japan()})
    assert held(store.network("KR")) == held(operator())
    assert held(store.network("KR", matrix=False)) == held(operator(demands=None))
    assert held(store.network("JP")) == held(japan())
    between = """MATCH (n:Node)-[c:CIRCUIT]->(m:Node) WHERE n.id = '1'
                 RETURN c.name, c.forward, c.igp, c.duct ORDER BY c.position"""
    assert rows(store, between) == [["ae0", False, 7, "007"], ["null", True, 5, ""]]
    sent = "MATCH (:Node {id: '4'})-[d:DEMAND]->(m) RETURN m.id, d.amount ORDER BY m.id"
    assert rows(store, sent) == [["1", 0], ["2", 1.5]]
    dump(db, "all.json")
    restore("copy.db", "all.json")
    assert held(open_store("copy.db").network("KR")) == held(operator())
    assert store.delete_network("KR").detached == 0
    assert rows(store, "MATCH ()-[r]->() RETURN DISTINCT type(r)") == [["LINK"]]


def test_any_name_may_hold_numbers_or_text(store):
    names = [*ODD_NAMES, "name", "position", "Forward", "from", "to", "_SRC"]
    numbers = {name: index + 0.5 for index, name in enumerate(names)}
    both = operator([Circuit("1", "2", numbers, text={name: name for name in names})])
    store.save_networks({"text": operator([Circuit("1", "2", text={"duct": "1"})]), "both": both})
    store.save_networks({"number": operator([Circuit("1", "2", {"Duct": 1})])})
    assert held(store.network("both")) == held(both)
    ducts = "MATCH ()-[c:CIRCUIT]->() RETURN max(c.duct), max(c.netcouple_Duct)"
    assert rows(store, ducts) == [["1", 1]]


def test_sparse_text_survives_a_bulk_load(file_db, monkeypatch):
    monkeypatch.setattr(loading, "FEW_ROWS", 100)
    graph = operator([Circuit("1", "2")] * 3000 + CIRCUITS)
    open_store(file_db).save_networks({"KR": graph})
    assert held(open_store(file_db).network("KR")) == held(graph)


def test_edits_by_cypher_count(store):
    store.save_networks({"KR": operator()})
    store.query(
        "MATCH (:Node {id: '1'})-[c:CIRCUIT {name: 'ae0'}]->() SET c.igp = 5.0;"
        "MATCH (:Node {id: '3'})-[l:LINK]->(:Node {id: '4'}) DELETE l",
        write=True,
    )
    assert store.network("KR").graph["circuits"] == [OTHERS[0], *OTHERS[2:4]]


def test_a_merged_network_gains_them_and_its_runs_do_not(store):
    store.save_networks({"KR": korea(), "JP": japan()})
    store.save_run(make_run(id="merged"))
    assert store.save_networks({"KR": operator()}).notes() == [
        "Added to network KR, in place: 5 circuits, a matrix of 5 demands.",
        "The former values of network KR still hold in 1 run (merged).",
    ]
    store.save_run(make_run(id="first"))
    turned = [
        Circuit(b, a, one.values_back, one.values, *one[4:])
        for one in CIRCUITS
        for a, b in [one[:2]]
    ]
    for same in (operator(turned[::-1], dict(reversed(DEMANDS.items()))), korea()):
        assert store.save_networks({"KR": same}).unchanged == ["KR"]

    other = operator(OTHERS, {"4": {"2": 3.0}})
    with pytest.raises(ConflictError, match=r"circuits.*'1 - 2' differ.*keeps the runs"):
        store.save_networks({"KR": other})
    with pytest.raises(ConflictError, match=r"'4' to '2' has 1.5, not 3\).*The file is the same"):
        store.save_networks({"KR": operator(demands={"4": {"2": 3.0}})})
    assert held(store.network("KR")) == held(operator())
    store.save_networks({"KR": other}, replace=True)
    assert held(store.network("KR")) == held(other)
    assert (circuits_of(store, "merged"), circuits_of(store, "first")) == (None, CIRCUITS)


def test_circuits_never_hide_the_new_values_of_links(file_db):
    store, plain = open_store(file_db), korea()
    store.save_networks({"KR": operator()})
    nx.set_edge_attributes(plain, 1, "delay")
    with pytest.raises(ConflictError, match="different circuits"):
        store.save_networks({"KR": plain})
    assert "in place of its 5" in store.save_networks({"KR": plain}, replace=True).notes()[0]
    assert held(store.network("KR")) == held(operator(circuits=None))


def test_a_file_that_now_gives_other_links_is_refused_with_both_sizes(file_db):
    planned = korea()
    planned.add_edge("1", "4")
    open_store(file_db).save_networks({"KR": planned})
    with pytest.raises(ConflictError, match=r"file is the same.*4 links, where.*3 links"):
        open_store(file_db).save_networks({"KR": korea()})


def test_a_run_keeps_its_circuits_however_late_it_is_stored(file_db):
    store = open_store(file_db)
    store.save_networks({"KR": operator(), "JP": japan()})
    graphs = [store.network("KR"), store.network("JP")]
    with pytest.raises(StoreError, match="rescue"):
        save_or_rescue("absent/x.db", [make_run(id="rescued")], graphs)
    store.save_networks({"KR": operator(OTHERS)}, replace=True)
    save_or_rescue(file_db, [make_run(id="slow")], graphs)
    assert store.run("slow").former_circuits == {"KR": CIRCUITS}

    restore("new.db", "netcouple-rescue-rescued.json")
    assert held(open_store("new.db").network("KR")) == held(operator())
    with pytest.raises(StoreError, match="rescue"):
        save_or_rescue("absent/x.db", [make_run(id="merged")], map(read_as, ("KR", "JP")))
    restore("new.db", "netcouple-rescue-merged.json")
    assert circuits_of(open_store("new.db"), "merged") is None


def read_as(name):
    graph = {"KR": korea, "JP": japan}[name]()
    graph.graph.update(name=name, fingerprint="")
    return graph


def test_a_node_that_was_placed_from_its_neighbours_stays_so_in_any_network_of_a_run(file_db):
    store, graph = open_store(file_db), japan()
    graph.nodes["x"].update(latitude=35.0, longitude=139.0)
    store.save_networks({"KR": korea(), "JP": japan(), "third": graph})
    run = make_run(further=["third"], labelled=True, links=[("a:1", "c:x")], length="km")
    run.loads |= {f"c:{node}": 0.0 for node in graph}
    store.save_run(run)
    fuller = graph.copy()
    fuller.nodes["y"].update(latitude=34.0, longitude=135.0)
    fuller.nodes["z"].update(hyperedge=1)
    store.save_networks({"third": fuller})
    assert dict(store.network_for(store.run("last"), "third").nodes.data()) == dict(
        graph.nodes.data()
    )


def test_what_is_not_of_this_graph_is_passed_over(file_db):
    store, theirs = open_store(file_db), japan()
    theirs.graph.update(circuits=12, demands={"x": "high"})
    store.save_networks({"part": operator().subgraph(["3", "4"]), "theirs": theirs})
    assert held(store.network("part")) == ([CIRCUITS[1]] * 2, "null")
    assert held(store.network("theirs")) == held(japan())
    with pytest.raises(InputError, match=r"a circuit of network 'bad'.*10G"):
        store.save_networks({"bad": operator([Circuit("1", "2", {"capacity": "10G"})])})


def test_a_damaged_dump_is_refused(file_db, tmp_path):
    open_store(file_db).save_networks({"KR": operator()})
    document = json.loads(snapshot(file_db, tmp_path))
    damage = [{"circuits": each} for each in ([["1", "4"]], [["1"]], [["1", "2", 3]], 7)]
    damage += [{"demands": each} for each in ({"1": {"9": 1}}, {"1": {"2": "x"}}, [1])]
    for fields in damage:
        networks = [document["networks"][0] | fields]
        Path("bad.json").write_text(json.dumps(document | {"networks": networks}))
        with pytest.raises(InputError, match="is damaged"):
            restore("new.db", "bad.json")
