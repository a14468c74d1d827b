"""Corrections, route servers, and the relationships of other algorithms than CAIDA's."""

import json

import pytest

from netcouple_importers import ImporterError, read_caida, read_network
from tests.importers.files import write

AS_REL = "1|10|-1\n1|20|-1\n10|11|-1\n20|21|-1\n10|20|0\n"
COUNTRIES = "10,KR\n11,KR\n12,KR\n20,JP\n21,JP\n"


def imported(**files):
    return read_caida(
        write(AS_REL, "as-rel.txt"),
        countries=write(COUNTRIES, "countries.csv"),
        country="KR,JP",
        upstream=True,
        **{option: write(content, option) for option, content in files.items()},
    )


def peeringdb(*ports):
    records = [{"ix_id": ix, "asn": asn, "is_rs_peer": uses} for ix, asn, uses in ports]
    return json.dumps({"netixlan": {"data": records}})


@pytest.mark.parametrize(
    "rows",
    [
        "20|10|-1\n11|21|0|bgp\n1|10|none\n",
        "20,10,provider\n21,11,peer,since May\n10,1,remove\n",
        "AS10 is a customer of AS20\nadd AS 11 AS 21 peering\nremove 1 10 transit\n",
        "10 20 c2p  # our contract\n11-21: p2p\n1 10 no link\n",
        "Fixes\ncustomer;provider;relationship;note\n10;20;;x\n11;21;peer\n10;1;none;peer\n",
        "Our fixes\n10 20 20 provides\n11 21 peering\n1 10 removed\n",
        "to,from,type\n10,20,p2c\n11,21,p2p\n1,10,none\n",
        "a,b,relationship,provider\n10,20,transit,20\n11,21,peer,\n1,10,none,\n",
        "action,as1,as2,rel\nrelabel,20,10,-1\nadd,11,21,0\nremove,1,10,\n",
    ],
)
def test_links_are_relabelled_added_and_removed(rows):
    result = imported(corrections=rows)
    assert result.upstream.edges["10", "20"] == {"relationship": "transit", "provider": "20"}
    assert result.upstream.edges["11", "21"] == {"relationship": "peer"}
    assert not result.upstream.has_edge("1", "10")
    korea = result.networks["KR"].graph
    assert korea["corrections"]["added_links"] == [["11", "21"]]
    assert korea["source"].endswith("corrected by corrections (as imported with JP)")
    assert len(korea["notes"]) == 3


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("10,20,peer\n11,21,friend\n", "line 2: the relationship 'friend'"),
        ("10|20|1\n", "line 1: the relationship '1'"),
        ("10,20\n", "line 1: .* must give one relationship"),
        ("10,20,peer provider\n", "must give one relationship"),
        ("10 20 peer removed by CAIDA\n", "must give one relationship"),
        ("10 20 provider buys transit\n", "must give one relationship"),
        ("a,b,caida,ours\n10,20,peer,provider\n", "line 1: cannot tell which columns"),
        ("a,b,old\n10,20,peer\n", "line 1: cannot tell which columns"),
        ("left,right,old,new\n10,20,peer,provider\n", "line 1: cannot tell which columns"),
        ("10,peer\n", "line 1: expected a row"),
        ("10,10,peer\n", "to itself"),
        ("10,999,peer\n", "line 1: AS999 is not in as-rel.txt"),
        ("11,21,remove\n", "line 1: as-rel.txt has no link"),
        ("10|20|-1\n20|10|-1\n", "line 2: says otherwise .* line 1"),
        ("asn,neighbor,type\n10,20,customer\n", "line 2: either AS could be"),
        ("# none yet\n", "has no corrections"),
    ],
)
def test_a_wrong_row_is_refused_with_its_line(rows, expected):
    with pytest.raises(ImporterError, match=expected):
        imported(corrections=rows)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("11,21,peer,no link in CAIDA before 2010", "AS11 as a peer of AS21"),
        ("11,21,peer,removed by CAIDA in 2011", "AS11 as a peer of AS21"),
        ("11,21,peer,none", "AS11 as a peer of AS21"),
        ("11,21,peer,transit in 2011", "AS11 as a peer of AS21"),
        ("11\t21\tpeer\tsays 21", "AS11 as a peer of AS21"),
        ("11,21,provider,buys transit since 2010", "AS11 as a provider of AS21"),
        ("11,21,c2p,transit from 21", "AS21 as a provider of AS11"),
        ("11 buys transit from 21", "AS21 as a provider of AS11"),
        ("11 provides transit to 21", "AS11 as a provider of AS21"),
        ("11,21,21 provides transit", "AS21 as a provider of AS11"),
        ("a,b,old,new\n11,21,none,peer", "AS11 as a peer of AS21"),
        ("a,b,label,new label\n11,21,none,peer", "AS11 as a peer of AS21"),
        ("provider,customer,note\n11,21,removed", "AS11 as a provider of AS21"),
    ],
)
def test_a_remark_changes_nothing_and_the_change_is_spelt_out(rows, expected):
    assert imported(corrections=rows).notes[-1].endswith(f"added {expected}")


@pytest.mark.parametrize(
    "rows",
    [
        "10,20,transit from 20",
        "10,20,provider 20",
        "10,20,transit,AS20",
        "the provider of 10 is 20",
        "provider of 10: 20",
        "10 transit from 20",
        "10 to customer 20",
        "change 10 20 from provider to customer",
        "a,b,type,who\n10,20,transit,20",
    ],
)
def test_a_row_that_may_be_read_both_ways_is_refused(rows):
    with pytest.raises(ImporterError, match="either AS could be the provider"):
        imported(corrections=rows)


def test_a_cycle_of_providers_is_named_once():
    notes = imported(corrections="11,20,provider\n21,10,provider\n").notes
    (cycle,) = (note for note in notes if "cycle" in note)
    assert "line 2" in cycle and "AS21, AS10, AS11, AS20, AS21." in cycle
    assert "cycle" not in str(imported(corrections="11,20,provider\n").notes)


def test_a_new_as_joins_its_country():
    assert "12" in imported(corrections="20,12,provider\n").networks["KR"]


def test_route_servers_add_peerings_and_yield_to_contracts_and_corrections():
    ports = [(1, asn, True) for asn in (10, 11, 20, 999)] + [(1, 21, False), (2, 21, True)]
    result = imported(route_servers=peeringdb(*ports), corrections="10,20,remove\n")
    assert [link for link in result.observed if link[4] == "peer"] == [
        ("KR", "11", "JP", "20", "peer")
    ]
    assert result.networks["KR"].edges["10", "11"]["relationship"] == "transit"
    assert "route servers add 1 peering, 1 of them between" in result.notes[-1]
    with pytest.raises(ImporterError, match="no netixlan record with is_rs_peer"):
        imported(route_servers=peeringdb((1, 10, False)))


def both_readings(content):
    path = write(content)
    return read_network(path), read_caida(path).networks["internet"]


def test_a_rare_code_1_is_a_sibling():
    for graph in both_readings("1|2|-1\n1|3|1\n1|4|0\n4|5|-1\n"):
        assert graph.edges["1", "3"] == {"relationship": "sibling"}


def test_bgpkit_lists_a_link_once_for_each_way_it_was_seen():
    rows = [(1, 2, 0, 90), (2, 1, 1, 3), (1, 2, 1, 80), (2, 3, 0, 5), (3, 2, 0, 5)]
    names = ("asn1", "asn2", "rel", "peers_count")
    for graph in both_readings(json.dumps([dict(zip(names, row, strict=True)) for row in rows])):
        assert graph.edges["1", "2"] == {"relationship": "transit", "provider": "1"}
        assert graph.edges["2", "3"] == {"relationship": "peer"}


@pytest.mark.parametrize("read", [read_network, read_caida])
@pytest.mark.parametrize(
    ("content", "name"),
    [("1 1 2 3\n2 2 3\n3 3\n", "x.txt"), ("1 10.0.0.0/8\n", "20240101.ppdc-prefix.txt")],
)
def test_customer_cones_are_refused(read, content, name):
    with pytest.raises(ImporterError, match="customer cones"):
        read(write(content, name))
