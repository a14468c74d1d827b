"""The saved queries on runs of one network, of many, and of links inside a network."""

from collections import Counter

import pytest

import netcouple
from netcouple.errors import InputError, UsageError
from netcouple.queries.saved import saved_queries
from netcouple.store import open_store
from tests.database_fixtures import empty_neo4j
from tests.queries.test_saved import ask
from tests.store import older
from tests.stored_systems import (
    NAMES,
    ODD,
    chain,
    chained,
    import_neighbours,
    save,
    store_backbones,
)

pytestmark = pytest.mark.slow
THREE = NAMES[:3]


def fill(db, folder):
    store_backbones(db, 20)
    import_neighbours(db, folder)
    turned = netcouple.load_system(*reversed(THREE), db=db)
    return db, {
        "country": save(db, netcouple.load_system("KR", routing="bgp", db=db), []),
        "twenty": chained(db, NAMES),
        "pair": chained(db, NAMES[:2]),
        "inside": chained(db, NAMES[:2], inside=True),
        "today": chained(db, NAMES[:1]),
        "one": chained(db, NAMES[:1], inside=True),
        "turned": save(db, turned, chain(turned)),
        "three": chained(db, THREE, inside=True),
    }


@pytest.fixture(scope="module")
def systems_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("systems")
    return fill(str(folder / "systems.db"), folder)


@pytest.fixture(scope="module")
def systems_neo4j(neo4j_server, tmp_path_factory):
    empty_neo4j(neo4j_server)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEO4J_PASSWORD", neo4j_server.password)
        yield fill(neo4j_server.uri, tmp_path_factory.mktemp("systems"))


@pytest.fixture(params=["ladybug", "neo4j"])
def stored(request):
    return request.getfixturevalue(f"systems_{'file' if request.param == 'ladybug' else 'neo4j'}")


def ends_in(row):
    return (row["a_network"], row["a"]), (row["b_network"], row["b"])


@pytest.mark.parametrize("which", ["one", "inside", "twenty"])
def test_a_runs_links_and_networks(stored, which):
    db, run = stored[0], stored[1][which]
    links = {tuple(map(run.network_and_id, link)): link for link in run.links}
    loads = {ends_in(row): [row["a_load"], row["b_load"]] for row in ask(db, "links", run=run.id)}
    assert loads == {ends: [run.loads[end] for end in link] for ends, link in links.items()}
    traffic = {ends_in(row): row["load"] for row in ask(db, "link-traffic", run=run.id)}
    assert traffic == dict(zip(links, run.link_loads, strict=True))
    gateways = Counter()
    for row in ask(db, "gateway-degrees", run=run.id):
        gateways[row["network"]] += row["links"]
    assert gateways == Counter(network for ends in links for network, _ in ends)
    assert [row["network"] for row in ask(db, "network-load", run=run.id)] == run.names
    assert ask(db, "bottlenecks", run=run.id)[0]["congests_at"] == pytest.approx(run.lambda_c)


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({}, ["three", "turned"]),
        ({"networks": ["N1", ODD, "N0"]}, ["three", "turned"]),
        ({"a": "N1", "b": "N0"}, ["pair", "inside"]),
        ({"networks": "N1, N0"}, ["pair", "inside"]),
        ({"networks": '["N0"]'}, ["today", "one"]),
        ({"a": "N19"}, ["twenty"]),
        ({"a": "N0", "b": ODD}, []),
    ],
)
def test_runs_are_of_just_the_networks_named(stored, parameters, expected):
    db, runs = stored
    found = {row["run"]: row["networks"] for row in ask(db, "runs", **parameters)}
    assert found == {runs[which].id: runs[which].names for which in expected}


def test_what_recurs_is_counted_in_one_system_whatever_its_order(stored):
    db, runs = stored
    between = {tuple(map(runs["three"].network_and_id, link)) for link in runs["three"].links[:2]}
    found = {ends_in(row): row["runs"] for row in ask(db, "recurring-links")}
    assert found == dict.fromkeys(between, 2)
    found = {(row["network"], row["id"]): row["runs"] for row in ask(db, "recurring-gateways")}
    assert found == {end: 2 for link in between for end in link}
    (alone,) = ask(db, "recurring-links", networks="N0", min_runs=1)
    assert ends_in(alone) == tuple(map(runs["one"].network_and_id, runs["one"].links[0]))


@pytest.mark.parametrize(("after", "before"), [("one", "today"), ("three", "turned")])
def test_load_changes_finds_a_baseline_of_the_same_networks(stored, after, before):
    db, runs = stored
    rows = ask(db, "load-changes", run=runs[after].id, limit=100)
    assert {row["baseline"] for row in rows} == {runs[before].id}
    assert sorted(row["before"] for row in rows) == sorted(runs[before].loads.values())


def test_the_upstream_of_one_country_has_its_neighbours_ases(stored):
    db, run = stored[0], stored[1]["country"]
    rows = ask(db, "upstream", run=run.id)
    carried = {label[2:]: load for label, load in run.loads.items() if label[0] == "u" and load}
    assert {row["id"]: row["load"] for row in rows} == carried != {}
    customers = {(row["network"], row["customers"], row["b_customers"]) for row in rows}
    assert customers == {("JP", 1, 0), ("upstream-JP-KR", 1, 0)}
    assert ask(db, "links", run=run.id) == []


def test_a_list_of_networks_is_checked_and_stays_text(systems_file):
    db, runs = systems_file
    with pytest.raises(InputError, match="no network 'N00'"):
        ask(db, "runs", networks="N1,N00")
    with pytest.raises(UsageError, match="not both"):
        ask(db, "runs", networks="N0", a="N1")
    with open_store(db) as store:
        rows = store.query(saved_queries()["runs"].filled_in({"networks": THREE})).rows
    assert {row[0] for row in rows} == {runs["three"].id, runs["turned"].id}


def test_runs_of_an_older_format_are_found_by_their_networks(db):
    older.fill(db, version=3)
    assert [row["networks"] for row in ask(db, "runs", networks="JP,KR")] == [["KR", "JP"]] * 3
