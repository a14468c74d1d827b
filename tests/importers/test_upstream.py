"""`--upstream`: every AS of each country, and the ASes above them."""

from functools import cache
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netcouple.store import open_store
from netcouple_importers import read_caida
from tests.importers.files import links, refusal, write
from tests.support import netcouple, netcouple_json, real_data

# 90 provides for both countries, and buys from 91. 92 is only a peer, and 93 only a customer.
RELATIONSHIPS = (
    "10|11|-1\n20|21|-1\n20|10|-1\n90|20|-1\n90|12|-1\n91|90|-1\n91|11|0\n92|13|0\n10|93|-1\n"
    "30|21|-1\n30|31|-1\n"
)
COUNTRIES = "10,KR\n11,KR\n12,KR\n13,KR\n14,KR\n20,JP\n21,JP\n30,US\n31,US\n90,DE\n"


def imported(codes, relationships=RELATIONSHIPS, countries=COUNTRIES, **options):
    files = {"as_rel": write(relationships), "countries": write(countries, "countries")}
    return read_caida(**files, country=codes, upstream=True, **options)


def test_countries_keep_every_as_and_gain_their_providers():
    result = imported("KR,JP")
    assert {name: sorted(graph) for name, graph in result.networks.items()} == {
        "KR": ["10", "11", "12", "13"],
        "JP": ["20", "21"],
        "upstream-JP-KR": ["30", "90", "91"],
    }
    korea, _, upstream = result.networks.values()
    assert korea.graph["all_ases"] and korea.graph["country"] == "KR"
    assert upstream.graph["upstream_of"] == ["JP", "KR"]
    assert list(upstream.edges(data="provider")) == [("90", "91", "91")]
    assert sorted(result.observed) == [
        ("JP", "20", "KR", "10", "transit"),
        ("upstream-JP-KR", "30", "JP", "21", "transit"),
        ("upstream-JP-KR", "90", "JP", "20", "transit"),
        ("upstream-JP-KR", "90", "KR", "12", "transit"),
        ("upstream-JP-KR", "91", "KR", "11", "peer"),
    ]
    assert len(result.upstream) == 9 and result.upstream.number_of_edges() == 8
    assert result.notes == []


def test_one_country_has_its_upstream():
    result = imported("KR")
    assert sorted(result.networks["upstream-KR"]) == ["20", "90", "91"]
    assert ("upstream-KR", "20", "KR", "10", "transit") in result.observed
    assert sorted(result.upstream) == ["10", "11", "12", "13", "20", "90", "91"]
    assert result.notes == []


def test_without_it_a_country_is_its_largest_component():
    result = read_caida(write(RELATIONSHIPS), countries=write(COUNTRIES, "cc"), country="KR")
    assert links(result.networks["KR"]) == "10-11" and result.upstream is None
    assert result.networks["KR"].graph["country"] == "KR"
    assert "all_ases" not in result.networks["KR"].graph


def test_a_country_needs_no_link_of_its_own():
    assert sorted(imported("DE,KR").networks["DE"]) == ["90"]
    assert "no link has an AS of FR" in refusal(imported, "KR,FR", countries=COUNTRIES + "7,FR\n")


def test_names_of_upstream_networks():
    assert list(imported("KR,JP", prefix="2025-").networks)[-1] == "2025-upstream-JP-KR"
    alone = imported("KR", name="korea")
    assert list(alone.networks) == ["korea", "upstream-korea"]
    codes = [f"A{letter}" for letter in "ABCDEFGHIJ"]
    rows = [(f"99|{at}|-1\n", f"{at},{code}\n") for at, code in enumerate(codes, 1)]
    many = imported(codes, *map("".join, zip(*rows, strict=True)))
    assert len(many.upstream.graph["name"]) == len("upstream-") + 8


@pytest.mark.parametrize(
    ("options", "expected"),
    [("", "needs --country"), ("--country KR --largest-component", "leave out")],
)
def test_options_that_clash(options, expected):
    files = (write(RELATIONSHIPS), "--countries", write(COUNTRIES, "countries"))
    done = netcouple("import", "caida", *files, "--upstream", *options.split(), status=2)
    assert expected in done.stderr


def test_the_command_stores_the_upstream(db):
    files = (write(RELATIONSHIPS), "--countries", write(COUNTRIES, "countries"), "--db", db)
    result = netcouple_json("import", "caida", *files, "--country", "KR,JP", "--upstream")
    assert [row["nodes"] for row in result["networks"]] == [4, 2, 3]
    assert result["observed_links"] == 1 and "with 4 links to the countries" in result["notes"][-1]
    with open_store(db) as store:
        joined = nx.compose_all([*map(store.network, ("KR", "JP")), store.upstream("KR", "JP")])
    assert nx.to_dict_of_dicts(joined) == nx.to_dict_of_dicts(imported("KR,JP").upstream)


def test_a_pair_may_have_no_upstream_as():
    files = (write("10|11|-1\n10|20|0\n"), "--countries", write(COUNTRIES, "countries"))
    netcouple("import", "caida", *files, "--country", "KR,JP", "--upstream")
    with open_store() as store:
        assert links(store.upstream("KR", "JP")) == "10-20"


def stored_for_pair(result, a, b):
    """The links that a database can give a pair, with no help from any other country."""
    names = {a, b, result.upstream.graph["name"]}
    joined = nx.compose_all(result.networks[name] for name in names)
    for one, first, other, second, relationship in result.observed:
        if {one, other} <= names:
            provider = {"provider": first} if relationship == "transit" else {}
            joined.add_edge(first, second, relationship=relationship, **provider)
    return joined


@given(st.lists(st.tuples(st.integers(1, 14), st.integers(1, 14), st.sampled_from([-1, -1, 0]))))
@pytest.mark.slow
def test_a_pair_does_not_depend_on_the_other_countries(rows):
    rows = [*rows, (1, 4, 0), (4, 7, 0)]
    text = "".join(f"{first}|{second}|{code}\n" for first, second, code in rows)
    codes = ["KR", "JP", "US"]
    countries = "".join(f"{number + 1},{codes[number // 3]}\n" for number in range(9))
    together = imported(codes, text, countries)
    whole = read_caida(write(text)).networks["internet"]
    upward = nx.DiGraph()
    upward.add_nodes_from(whole)
    for first, second, provider in whole.edges(data="provider"):
        if provider:
            upward.add_edge(second if provider == first else first, provider)
    for a, b in combinations(codes, 2):
        ases = {*together.networks[a], *together.networks[b]}
        needed = ases.union(*(nx.descendants(upward, number) for number in ases))
        alone = imported([a, b], text, countries)
        assert set(alone.upstream) == needed
        for graph in (alone.upstream, together.upstream, stored_for_pair(together, a, b)):
            assert nx.to_dict_of_dicts(graph, needed) == nx.to_dict_of_dicts(whole, needed)


@cache
def in_2025(codes):
    return read_caida(
        real_data("caida/20250901.as-rel2.txt.bz2"),
        countries=real_data("countries/asn-20250901.txt.gz"),
        country=codes,
        upstream=True,
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        ("KR,JP", [890, 725, 836]),
        ("CL,PE", [318, 156, 756]),
        ("TH,VN", [456, 517, 718]),
        ("US,BR", [18413, 8180, 1898]),
    ],
)
def test_upstream_in_2025(codes, expected):
    result = in_2025(codes)
    assert [len(graph) for graph in result.networks.values()] == expected
    assert len(result.upstream) == sum(expected)
