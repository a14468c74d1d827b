"""Where links' lengths and capacities come from, and what is said when they are missing."""

from decimal import Decimal

import networkx as nx
import pytest

from netcouple import InputError, Pair, failures
from netcouple.errors import UsageError
from tests.instances import backbone

LINKS = [(0, 0), (3, 4)]


def test_bundled_circuits_add_their_capacities_and_keep_the_shortest_length():
    twice = nx.MultiGraph([(0, 1, {"cost": 3, "speed": 10}), (1, 0, {"cost": 2, "speed": 30})])
    both_ways = nx.DiGraph([(0, 1, {"cost": 2, "speed": 40}), (1, 0, {"cost": 2, "speed": 40})])
    pair = Pair(twice, both_ways, length="cost", link_capacity="speed", bundle=True)
    assert pair.topology.lengths.arcs.tolist() == [2000] * 4
    assert pair.link_capacities.tolist() == [40] * 4
    assert (pair.new_link_length, pair.new_link_capacity) == (2, 40)


def test_a_decimal_is_a_number_unless_it_is_nan():
    graph = nx.Graph([(0, 1, {"cost": Decimal("2.5")}), (1, 2, {"cost": Decimal("NaN")})])
    with pytest.raises(InputError, match=r"2 links with no cost .* give them 2\.5"):
        Pair(graph, graph, length="cost")


def test_nodes_count_only_if_their_capacity_is_given():
    a, b = backbone(8, 1), backbone(7, 2)
    by_links = Pair(a, b, link_capacity=1e6).evaluate(LINKS)
    assert by_links.headroom == pytest.approx(1e6 / by_links.link_max)
    by_node = Pair(a, b, capacity={"b:4": 5}, link_capacity=1e6).evaluate(LINKS)
    assert (by_node.bottleneck, by_node.bottleneck_link) == ("b:4", None)
    assert by_node.headroom == pytest.approx(5 / by_node.loads["b:4"])
    by_new = Pair(a, b, new_link_capacity=7).evaluate(LINKS)
    assert by_new.headroom == pytest.approx(7 / max(by_new.link_loads))


@pytest.mark.parametrize("value", [None, "fast", float("nan"), -1, True])
@pytest.mark.parametrize("option", ["length", "link_capacity"])
def test_links_with_no_usable_value_are_named(option, value):
    a, b = backbone(8, 1), backbone(7, 2)
    b.edges[0, 1]["speed"] = value
    with pytest.raises(InputError, match=r"1 link with no speed .*'B: 0 - 1'.*--missing median"):
        Pair(a, b, **{option: "speed"})
    assert "'B: 0 - 1'" in Pair(a, b, **{option: "speed"}, missing="median").notes[0]


def test_other_refusals_say_what_to_do():
    a, b = backbone(8, 1), backbone(7, 2)
    with pytest.raises(InputError, match="did you mean 'cost'"):
        Pair(a, b, length="costs")
    with pytest.raises(UsageError, match="goes with --length ATTRIBUTE"):
        Pair(a, b, length="km", new_link_length=3)
    with pytest.raises(InputError, match="larger unit"):
        Pair(a, b, length="cost", new_link_length=1e15)
    a.nodes[2].clear()
    b.nodes[5].update(latitude=480, name="Seoul", x=3)
    with pytest.raises(InputError, match=r"A has none \('2'\).*degrees \('5 Seoul'\).*--nodes"):
        Pair(a, b, length="km")


def test_lengths_too_small_for_thousandths_are_noted():
    a, b = backbone(8, 1), backbone(7, 2)
    nx.set_edge_attributes(a, 0.0004, "cost")
    assert "smaller unit" in Pair(a, b, length="cost").notes[0]


@pytest.mark.parametrize("model", [{}, {"routing": "ecmp", "length": "km", "link_capacity": 9}])
def test_cutting_a_link_inside_is_as_if_it_had_never_been_there(model):
    a, b = backbone(9, 3, extra=3), backbone(7, 2, extra=2)
    found = [lost for lost in failures(Pair(a, b, **model), LINKS, inside=True) if lost.inside]
    assert len(found) == a.number_of_edges() + b.number_of_edges()
    compared = 0
    for lost in found:
        graphs = {"a": a.copy(), "b": b.copy()}
        graphs[lost.link[0][0]].remove_edge(*(int(label[2:]) for label in lost.link))
        joined = nx.union(*graphs.values(), rename="ab")
        joined.add_edges_from((f"a{u}", f"b{v}") for u, v in LINKS)
        apart = len(min(nx.connected_components(joined), key=len)) % 16
        assert lost.unreachable == pytest.approx(2 * apart * (16 - apart) / (16 * 15))
        if all(map(nx.is_connected, graphs.values())):
            figures, compared = Pair(*graphs.values(), **model).evaluate(LINKS), compared + 1
            for name in ("c_max", "mean_length", "headroom"):
                assert getattr(lost, name) == pytest.approx(getattr(figures, name))
    assert compared and found[0].unreachable > 0
