"""Altered links, against systems that are built afresh from altered data."""

import networkx as nx
import pytest

import netcouple
from netcouple import InputError, Pair
from netcouple_importers import read_caida
from tests.instances import scale_free
from tests.internets import Internet, tiered
from tests.support import real_data

INTERNET = tiered()
NEW = [("100", "5000")]


def altered(alteration):
    whole, (one, other) = INTERNET.whole.copy(), (end[2:] for end in alteration.link)
    whole.remove_edge(one, other)
    if alteration.becomes != "removed":
        provider = {"provider": alteration.provider[2:]} if alteration.provider else {}
        whole.add_edge(one, other, relationship=alteration.becomes, **provider)
    return Internet(whole, *(whole.subgraph(graph).copy() for graph in INTERNET[1:]))


@pytest.mark.parametrize(("minimize", "figure"), [("detour", "detour"), ("load", "lambda_c")])
def test_each_alteration_has_the_figures_of_the_altered_data(minimize, figure):
    pair = INTERNET.pair(traffic=INTERNET.weights())
    found = netcouple.sensitivity(pair, pair.observed + NEW, minimize=minimize, busiest=100)
    compared = set()
    for one in found.alterations + found.stranding:
        again = altered(one).pair(traffic=INTERNET.weights())
        if again.labels == pair.labels:  # other ASes would break ties in another order
            today, after = (again.evaluate(again.observed + new) for new in ([], NEW))
            assert one.outcome.today == pytest.approx(getattr(today, figure))
            assert one.outcome.with_links == pytest.approx(getattr(after, figure))
            assert one.outcome.unreachable == pytest.approx(after.unreachable)
            compared.add((one.was, one.becomes, one.link[0][0] + one.link[1][0]))
    assert {kind[2] for kind in compared} >= {"aa", "ab", "au", "uu"}
    assert len({kind[:2] for kind in compared}) == 5
    assert ("a:100", "b:5000") not in {one.link for one in found.alterations + found.stranding}


def test_cycles_and_stranded_traffic_are_kept_out_of_the_range():
    pair = INTERNET.pair()
    found = netcouple.sensitivity(pair, busiest=100)
    for one in found.alterations + found.stranding + found.cycles:
        contracts = altered(one).whole.edges(data="provider")
        provides = nx.DiGraph([(up, u if up == v else v) for u, v, up in contracts if up])
        assert nx.is_directed_acyclic_graph(provides) == (one not in found.cycles)
    assert found.cycles
    assert min(one.outcome.unreachable for one in found.stranding) >= 0.005
    values = [one.outcome.today for one in found.alterations]
    assert found.range_of("today") == (min(values), max(values))
    shifts = [round(abs(value - found.unaltered.today), 9) for value in values]
    assert shifts == sorted(shifts, reverse=True)


def test_capacities_and_failures_do_not_change_the_detours():
    plain, links = INTERNET.pair(), INTERNET.pair().observed + NEW
    system = INTERNET.pair(link_capacity=50).evaluate(links, survive="coupling").system
    ours, theirs = (netcouple.sensitivity(one, links, busiest=4) for one in (system, plain))
    assert ours.range_of("gain") == pytest.approx(theirs.range_of("gain"))
    assert netcouple.sensitivity(system, links, minimize="load", busiest=2).figure == "headroom"


def test_it_needs_bgp_and_a_link():
    with pytest.raises(InputError, match="use --routing bgp"):
        netcouple.sensitivity(scale_free())
    with pytest.raises(InputError, match="busiest"):
        netcouple.sensitivity(INTERNET.pair(), busiest=0)


def test_it_finds_the_label_that_changed_between_2010_and_2011():
    read = read_caida(
        real_data("caida/20110101.as-rel.txt.bz2"),
        countries=real_data("countries/delegated-apnic-20140214.txt.gz"),
        country=["KR", "JP"],
        upstream=True,
    )
    pair = Pair(read.networks["KR"], read.networks["JP"], "bgp", upstream=read.upstream)
    found = netcouple.sensitivity(pair)
    first = {(one.link, one.becomes): one.outcome.today for one in found.alterations[:10]}
    assert found.unaltered.today == pytest.approx(0.549, abs=5e-4)
    assert first[("b:2497", "u:10026"), "peer"] == pytest.approx(0.488, abs=5e-4)
