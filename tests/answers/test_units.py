"""Only traffic with a unit is said to fit."""

import networkx as nx
import numpy as np
import pytest

import netcouple
from netcouple import InputError, Pair, optimize
from tests.instances import backbone, scale_free
from tests.support import netcouple as command
from tests.support import netcouple_json, real_data

LINKS = [(0, 0), (3, 2)]
IN_TRAFFIC = ("c_max", "closeness", "c_max_other_ties", "link_max")


def with_demands(**model):
    graphs = backbone(6, 1), backbone(5, 2)
    for graph in graphs:
        nx.set_node_attributes(graph, {node: 10.0 * (1 + node) for node in graph}, "demand")
    return Pair(*graphs, **model)


@pytest.mark.parametrize("traffic", ["uniform", "degree", {("a:1", "b:4"): 2, ("a:5", "a:2"): 3}])
def test_a_total_scales_every_load_and_no_rate(traffic):
    plain, scaled = (
        with_demands(traffic=traffic, link_capacity="speed", total_traffic=total)
        for total in (None, 7000)
    )
    before, after, factor = (
        plain.evaluate(LINKS),
        scaled.evaluate(LINKS),
        7000 / plain.traffic.total,
    )
    expected = before.as_dict() | {"headroom": before.headroom / factor}
    expected |= {name: factor * getattr(before, name) for name in IN_TRAFFIC}
    assert after.as_dict() == pytest.approx(expected)
    assert after.loads.to_numpy() == pytest.approx(factor * before.loads.to_numpy())
    assert after.link_loads == pytest.approx(factor * np.array(before.link_loads))
    assert after.bottleneck_link.load == pytest.approx(factor * before.bottleneck_link.load)
    assert scaled.traffic.has_unit and plain.traffic.has_unit == isinstance(traffic, dict)


@pytest.mark.parametrize("method", ["as", "sa-paper", "sa"])
def test_a_total_changes_neither_the_links_nor_the_gap(method):
    plain, scaled = (
        optimize(scale_free(total_traffic=total), 5, method=method, moves=100, threads=1)
        for total in (None, 1.0)
    )
    assert (scaled.links, scaled.gap) == (plain.links, pytest.approx(plain.gap))
    assert scaled.bound.c_max == pytest.approx(plain.bound.c_max / (110 * 109))


@pytest.mark.parametrize(
    ("model", "total"),
    [
        ({"link_capacity": "speed"}, (210 + 150) / 2),
        ({"link_capacity": "speed", "total_traffic": 9}, 9),
        ({"link_capacity": 1000}, None),
        ({}, None),
    ],
)
def test_demands_keep_their_unit_against_the_files_own_capacities(model, total):
    traffic = with_demands(traffic="demand", **model).traffic
    assert (traffic.total, traffic.has_unit) == (total or 11 * 10, total is not None)


def test_a_total_that_would_overflow_is_refused():
    with pytest.raises(InputError, match="another unit"):
        with_demands(total_traffic=1e200)


@pytest.mark.slow
def test_the_summary_says_what_fits_only_in_a_unit_and_a_run_passes_its_unit_on():
    pair = with_demands(traffic="demand", link_capacity="speed")
    for name, graph in (("A", pair.a), ("B", pair.b)):
        netcouple.save_network(graph, name)
    stored = netcouple.save_run(pair.evaluate(LINKS))
    again = ["evaluate", "A", "B", "--coupling", stored, "--link-capacity", 1, "--traffic"]
    with_unit, without = command(*again, stored), command(*again, "demand")
    assert "180.0000 in all, in the capacities' unit" in with_unit.stdout
    assert "does not fit" in with_unit.stdout and "unit" not in with_unit.stderr
    assert "in no unit" in without.stdout and "fit" not in without.stdout
    assert "--total-traffic" in without.stderr
    assert "only links congest" in command("show", "last").stdout


@pytest.mark.slow
def test_two_abilenes_do_not_fit():
    for name in ("one", "two"):
        command("import", "file", real_data("backbones/sndlib-abilene.txt.gz"), "--name", name)
    flags = ["--links", "2", "--traffic", "demand", "--link-capacity", "capacity"]
    run = netcouple_json("optimize", "one", "two", *flags)
    assert (round(run["headroom"], 3), run["total_traffic"]) == (0.012, 6_000_004)


def test_km_may_be_the_links_own_attribute():
    graphs = backbone(6, 1), backbone(5, 2)
    for graph in graphs:
        nx.set_edge_attributes(graph, 7.0, "km")
    assert "--length attribute:km" in Pair(*graphs, length="km").notes[0]
    figures = Pair(*graphs, length="attribute:km").evaluate(LINKS)
    assert figures.mean_length == pytest.approx(7 * figures.mean_hops)
    del graphs[0].nodes[0]["latitude"]
    with pytest.raises(InputError, match="--length attribute:km"):
        Pair(*graphs, length="km")
