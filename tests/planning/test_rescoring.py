"""A coupling on another month's data."""

import pytest

import netcouple
from netcouple import InputError
from tests.instances import scale_free
from tests.internets import Internet, tiered

INTERNET = tiered()
NEW = [("100", "5000"), ("101", "5001"), ("113", "5011")]
WEIGHTS = dict.fromkeys(INTERNET.ends, 1.0) | INTERNET.weights()
MATRIX = {(one, other): WEIGHTS[one] for one in INTERNET.ends for other in INTERNET.ends[::3]}


def later():
    """The first new link exists, an end of the last is gone, and so is an observed link."""
    whole = INTERNET.whole.copy()
    whole.add_edge("100", "5000", relationship="peer")
    whole.remove_node("113")
    whole.remove_edge("102", "5002")
    return Internet(whole, *(whole.subgraph(graph).copy() for graph in INTERNET[1:]))


@pytest.mark.parametrize("traffic", ["uniform", WEIGHTS, MATRIX])
def test_the_other_month_has_its_own_links_and_the_same_traffic(traffic):
    pair, month = INTERNET.pair(traffic=traffic), later()
    found = netcouple.rescore(pair, pair.observed + NEW, [month.a, month.b], month.whole)
    assert [(one.status, one.missing) for one in found.links] == [
        ("exists", []),
        ("new", []),
        ("gone", ["a:113"]),
    ]
    there, first = month.pair(traffic=traffic), found.figures[0]
    today, after = (there.evaluate(there.observed + new) for new in ([], NEW[1:2]))
    own = pair.evaluate(pair.observed).detour - pair.evaluate(pair.observed + NEW).detour
    assert first.kept == pytest.approx((today.detour - after.detour) / own)
    assert found.figures[1].other.gain == pytest.approx(after.lambda_c / today.lambda_c - 1)
    assert 0 < found.traffic_gone < 0.2


@pytest.mark.parametrize("observed", [True, False])
def test_on_its_own_month_a_coupling_keeps_its_figures_in_any_order_of_networks(observed):
    pair = INTERNET.pair(traffic=WEIGHTS, capacity={"a:100": 7}, link_capacity=30)
    links = pair.observed * observed + NEW
    system = pair.evaluate(links, survive="coupling", quotes={NEW[0]: {"capacity": 1}}).system
    found = netcouple.rescore(system, links, [INTERNET.b, INTERNET.a], INTERNET.whole)
    assert [one.figure for one in found.figures] == [
        "worst_detour",
        "detour",
        "headroom",
        "mean_hops",
    ]
    for one in found.figures:
        assert one.other.as_dict() == pytest.approx(one.own.as_dict())
    assert found.traffic_gone == 0


def test_what_cannot_be_compared_is_refused():
    pair, month = INTERNET.pair(), ([INTERNET.a, INTERNET.b], INTERNET.whole)
    with pytest.raises(InputError, match="no new link"):
        netcouple.rescore(pair, pair.observed, *month)
    with pytest.raises(InputError, match="under single routing"):
        netcouple.rescore(scale_free(), [], *month)
    with pytest.raises(InputError, match="a network for each of A and B"):
        netcouple.rescore(pair, NEW, [INTERNET.a], INTERNET.whole)
    with pytest.raises(InputError, match="no AS of B"):
        netcouple.rescore(pair, NEW, [INTERNET.a, INTERNET.whole.subgraph("1")], INTERNET.whole)
