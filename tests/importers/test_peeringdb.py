import json

import networkx as nx
import pytest

from netcouple_importers import limits, read_sites
from netcouple_importers.internet.countries import read_countries
from tests.importers.files import cases, refusal, write
from tests.importers.test_upstream import in_2025
from tests.support import real_data

KOREA, JAPAN = nx.path_graph(["1", "2", "3"]), nx.path_graph(["11", "12", "13"])
KOREA.graph["country"], JAPAN.graph["country"] = "KR", "JP"


def port(asn, ix, **more):
    return {"asn": asn, "ix_id": ix, "ixlan_id": ix, "name": f"LAN {ix}", "status": "ok"} | more


def rack(net, fac, **more):
    return {"net_id": net, "fac_id": fac, "name": f"Hall {fac}", "status": "ok"} | more


# Exchange 5 and facility 5 are different places. AS 3 has left, and 99 is of neither country.
PORTS = [
    *(port(asn, 5) for asn in (1, 11, 12, 99)),
    *(port(asn, 6) for asn in (1, 1, 11)),
    port(3, 6, status="deleted"),
]
RACKS = [rack(102, 5), rack(113, 5, local_asn=13), rack(101, 8), rack(111, 8)]
DUMP = {
    "netixlan": {"data": PORTS, "meta": {}},
    "netfac": {"data": RACKS},
    "net": {"data": [{"id": 100 + asn, "asn": asn, "name": "Net"} for asn in (1, 2, 11)]},
    "ix": {
        "data": [
            {"id": 5, "name": "Far IX", "country": "US"},
            {"id": 6, "name": "Tokyo IX", "country": "JP"},
        ]
    },
    "fac": {"data": [{"id": 5, "name": "Seoul Hall"}, {"id": 8, "name": "Hall", "country": "JP"}]},
    "ixfac": {"data": [{"id": 1, "ix_id": 6, "fac_id": 5}]},
    "poc": {"data": []},
}
AT_EXCHANGES = {("1", "11"): "LAN 5", ("1", "12"): "LAN 5"}
IN_HALL = {"data": [rack(0, 5, local_asn=2), rack(0, 5, local_asn=13)], "meta": {}}
NETWORKS = [
    {"id": 1, "asn": 2, "netixlan_set": [], "netfac_set": [{"fac_id": 5, "name": "Hall 5"}]},
    {"id": 2, "asn": 13, "netixlan_set": [7], "netfac_set": [{"fac_id": 5, "name": "Hall 5"}]},
]


def sites(content, **options):
    text = content if isinstance(content, str) else json.dumps(content)
    return read_sites(write(text), **{"networks": ("KR", "JP"), "nodes": (KOREA, JAPAN)} | options)


@cases(
    {
        "a dump": (
            DUMP,
            {("1", "11"): "Tokyo IX", ("1", "12"): "Far IX", ("2", "13"): "Seoul Hall"},
        ),
        "netixlan": ({"data": PORTS, "meta": {}}, AT_EXCHANGES),
        "a bare list": (PORTS, AT_EXCHANGES),
        "netfac": (IN_HALL, {("2", "13"): "Hall 5"}),
        "net with depth 2": ({"data": NETWORKS}, {("2", "13"): "Hall 5"}),
        "two answers joined": (
            json.dumps({"data": PORTS}) + json.dumps(IN_HALL, indent=1),
            AT_EXCHANGES | {("2", "13"): "Hall 5"},
        ),
        "LANs of one exchange": (
            {
                "netixlan": [{"asn": 1, "ixlan_id": 1}, {"asn": "11", "ixlan_id": 2}],
                "ixlan": [{"id": 1, "ix_id": 9}, {"id": 2, "ix_id": 9}],
            },
            {("1", "11"): "PeeringDB ix 9"},
        ),
    }
)
def test_pairs_that_share_a_place(content, expected):
    found = sites(content)
    assert found.places == expected and sorted(found.pairs) == sorted(expected) and not found.nodes


def test_what_was_found_and_skipped_is_said():
    notes = []
    sites({"data": [*PORTS, rack(7, 5)]}, note=notes.append)
    assert notes == [
        "data.txt: skipped 1 record with no AS number or no place",
        "data.txt: found 2 pairs of ASes of 'KR' and 'JP' that share an exchange or a facility",
    ]


@cases(
    {
        "no meeting": ([port(1, 5), port(11, 6)], "no ASes of 'KR' and 'JP' share an exchange"),
        "exchanges alone": (DUMP["ix"], "has none of PeeringDB's netixlan or netfac records"),
        "a refusal by the API": ({"message": "Request was throttled"}, "has none of PeeringDB's"),
        "cut off": (json.dumps(DUMP)[:-4], "the JSON is truncated"),
    }
)
def test_faults(content, expected):
    assert expected in refusal(sites, content)


def test_the_networks_are_needed():
    assert "pass their nodes" in refusal(sites, DUMP, nodes=None)


@pytest.mark.slow
def test_korea_and_japan():
    imported = in_2025("KR,JP")
    graphs = imported.networks["KR"], imported.networks["JP"]
    dump = real_data("peeringdb/peeringdb-cut.json.gz")
    found = read_sites(dump, nodes=graphs)
    assert len(found.pairs) == len(found.places) == 1321
    # Some ASes at exchanges have no link in CAIDA's file.
    homes = read_countries([real_data("countries/asn-20250901.txt.gz")]).countries
    registered = [[number for number in homes if homes[number] == code] for code in ("KR", "JP")]
    assert len(read_sites(dump, nodes=registered).pairs) == 1380


def test_pairs_inside_a_network():
    across = {("a:1", "b:11"): "LAN 5", ("a:1", "b:12"): "LAN 5"}
    assert sites(PORTS, anywhere=True).places == across | {("b:11", "b:12"): "LAN 5"}
    assert sites(PORTS, networks=["JP"], nodes=[JAPAN]).pairs == [("a:11", "a:12")]
    assert sites(IN_HALL, anywhere=True).pairs == [("2", "13")]


def test_pairs_of_three_networks():
    found = sites(PORTS, networks=["US", "KR", "JP"], nodes=[["99"], KOREA, JAPAN])
    assert sorted(map(" ".join, found.pairs)) == [
        *("a:99 b:1", "a:99 c:11", "a:99 c:12"),
        *("b:1 c:11", "b:1 c:12"),
    ]


def test_too_many_pairs(monkeypatch):
    monkeypatch.setattr(limits, "PAIRS", 2)
    assert "limit of 2 pairs of ASes" in refusal(sites, PORTS, anywhere=True)
