"""What a model makes of circuits, own traffic, and nodes and lengths that files leave vague."""

import networkx as nx
import numpy as np
import pytest

from netcouple import InputError, NetcoupleError, Pair, System, optimize
from netcouple.routing.link_lengths import kilometres
from netcouple_importers import read_network
from netcouple_importers.circuits import Circuit
from tests.instances import backbone

P_TO_Q = {("P", "Q"): 20}


def two_circuits(**link):
    circuits = [Circuit("P", "Q", {"metric": 5, "size": size}) for size in (10, 100)]
    return nx.Graph([("P", "Q", {"metric": 5, "size": 110} | link)], circuits=circuits)


def headroom(graph, traffic=P_TO_Q, **model):
    model = {"length": "metric", "link_capacity": "size"} | model
    return System([graph], "ecmp", traffic=traffic, **model).evaluate().headroom


def test_circuits_share_evenly_and_a_bundle_by_size():
    assert headroom(two_circuits()) == 1
    assert headroom(two_circuits(), bundle=True) == 5.5
    assert headroom(two_circuits(), link_capacity=40) == 4


def test_a_value_given_to_the_whole_link_since_prevails():
    assert headroom(two_circuits(size=400)) == 20
    assert headroom(two_circuits(leased=60), link_capacity="leased") == 3


def test_the_edges_of_multigraphs_and_digraphs_are_circuits_and_directions():
    parallel = nx.MultiGraph(
        [("P", "Q", {"metric": 5, "size": 10}), ("Q", "P", {"metric": 9, "size": 99})]
    )
    assert headroom(parallel) == 0.5
    uneven = nx.DiGraph(
        [("P", "Q", {"metric": 1, "size": 80}), ("Q", "P", {"metric": 1, "size": 5})]
    )
    assert (headroom(uneven), headroom(uneven, {("Q", "P"): 20})) == (4, 0.25)


def with_matrix(name, demands):
    return nx.Graph([(0, 1), (1, 2)], name=name, demands=demands)


WEST, EAST = with_matrix("west", {0: {1: 6, 2: 2}}), with_matrix("east", {2: {0: 2}})


@pytest.mark.parametrize("cross", ["50%", 5, "5"])
def test_cross_traffic_is_spread_by_the_product_of_demands(cross):
    table = Pair(WEST, EAST, traffic="own", cross_traffic=cross).traffic.demand.as_table()
    between = 2.5 * np.outer([8, 6, 2], [2, 0, 2]) / 64
    np.testing.assert_allclose(table[:3, 3:], between)
    np.testing.assert_allclose(table[3:, :3], between.T)
    assert (table[0, 1], table[5, 3], table.sum()) == pytest.approx((6, 2, 15))


def test_cross_traffic_may_be_a_matrix_and_a_total_scales_it_all():
    pair = Pair(WEST, EAST, traffic="own", cross_traffic={("a:1", "b:1"): 10}, total_traffic=40)
    assert pair.evaluate([(2, 0)]).link_loads == [20]


@pytest.mark.parametrize(
    ("graphs", "model", "said"),
    [
        ([WEST, EAST], {"traffic": "own"}, "needs --cross-traffic"),
        (
            [WEST, nx.path_graph(2)],
            {"traffic": "own", "cross_traffic": 1},
            "B has no traffic matrix",
        ),
        ([WEST], {"traffic": "own", "cross_traffic": 1}, "west is alone"),
        ([WEST, EAST], {"cross_traffic": "10%"}, "adds to --traffic own"),
        ([WEST, EAST], {"traffic": "own", "cross_traffic": "half"}, "such as 50%"),
        ([WEST, EAST], {"traffic": "own", "cross_traffic": "-5%"}, "not '-5%'"),
        ([WEST], {"routing": "hot-potato"}, "for two operators, not 1"),
    ],
)
def test_what_cannot_be_meant_is_refused(graphs, model, said):
    with pytest.raises(NetcoupleError, match=said):
        System(graphs, **model)


def around_a_junction(**marks):
    graph = nx.star_graph(2)
    graph.nodes[0].update(marks)
    for node, longitude in ((1, 179), (2, -177)):
        graph.nodes[node].update(latitude=0, longitude=longitude)
    return graph


@pytest.mark.parametrize("marks", [{"hyperedge": 1}, {"Internal": 0}])
def test_a_junction_lies_between_its_neighbours_and_takes_no_link(marks):
    pair = Pair(around_a_junction(**marks), backbone(4, 1), length="km")
    assert pair.coordinates[0] == pytest.approx([0, -179])
    assert "Placed 1 node" in pair.notes[0]
    assert {one for one, _ in optimize(pair, 8).links} == {1, 2}
    by_hops = Pair(around_a_junction(**marks), backbone(4, 1))
    assert {one for one, _ in optimize(by_hops, 8, max_km=1e5).links} == {1, 2}


def test_a_city_with_no_coordinates_is_placed_only_if_asked():
    with pytest.raises(InputError, match="--missing median"):
        System([around_a_junction()], length="km")
    assert System([around_a_junction()], length="km", missing="median").is_placed.sum() == 1


@pytest.mark.parametrize(
    ("name", "factor", "is_distance"),
    [
        ("dist", 1, True),
        ("fibre", 1.4, True),
        ("route_km", 2.5, True),
        ("delay", 5, False),
        ("mi_fibre", 0.9, True),
    ],
)
def test_a_new_link_gets_its_great_circle_where_lengths_are_kilometres(name, factor, is_distance):
    graphs = [backbone(6, seed) for seed in (1, 2)]
    for graph in graphs:
        points = np.array(
            [[city["latitude"], city["longitude"]] for _, city in sorted(graph.nodes(data=True))]
        )
        for one, other, link in graph.edges(data=True):
            link[name] = factor * kilometres(points, np.array([int(one), int(other)]))
    pair = Pair(*graphs, length=name)
    assert (pair.new_link_length is None) == is_distance
    assert ("evidently in" if is_distance else "grows with distance") in pair.notes[0]
    if is_distance:
        link = pair.number_links([(0, 0)])
        assert pair.topology.lengths.of(link) / 1000 == pytest.approx(
            pair.kilometres(link) / (1.609344 if name == "mi_fibre" else 1), abs=1e-3
        )
        assert Pair(*graphs, length=name, new_link_length=7).new_link_length == 7


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ("source,target,capacity\nP,Q,10\nP,Q,40\nQ,P,40\n", 1),
        ("Circuit ID,source,target,capacity\nc,P,Q,10\nc,Q,P,10\nd,Q,R,1\ne,R,S,1\nf,S,T,1\n", 0.5),
    ],
)
def test_lines_that_only_partly_answer_each_other_keep_their_sizes(tmp_path, rows, wanted):
    (tmp_path / "links.csv").write_text(rows)
    graph = read_network(tmp_path / "links.csv")
    assert headroom(graph, length="hops", link_capacity="capacity") == wanted


def test_circuits_and_demands_that_relabelling_left_behind_are_noted():
    assert "Relabelling" in System([nx.relabel_nodes(two_circuits(), str.lower)]).notes[0]
    graph = with_matrix("west", {0: {1: 6, 2: 2}})
    nx.set_node_attributes(graph, {0: 8, 1: 6, 2: 2}, "demand")
    assert System([graph], traffic="own").notes == []
    assert "old ids" in System([nx.relabel_nodes(graph, {0: 2, 2: 0})], traffic="own").notes[0]
    with pytest.raises(InputError, match="relabelled"):
        System([nx.relabel_nodes(graph, lambda node: node + 5)], traffic="own")
