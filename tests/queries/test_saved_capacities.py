"""The saved queries on what congests, on the traffic's unit, and on traffic with no route."""

import networkx as nx
import pytest

from netcouple.store import open_store
from tests.queries.test_saved import ask
from tests.store import older
from tests.store.samples import bgp_run, countries, make_trial


def save(db, *runs):
    with open_store(db) as store:
        store.save_networks(*countries("KR", "JP"))
        store.save_runs(runs)


@pytest.mark.slow
def test_beside_links_only_the_nodes_that_were_given_a_capacity_congest(db):
    save(db, bgp_run(id="none", capacity_given=[]), bgp_run(id="one", capacity_given=["a:3"]))
    rows = ask(db, "bottlenecks", run="none")
    assert [row["load"] for row in rows] == [6, 5, 4, 3, 2, 1, 0]
    assert {(row["capacity"], row["congests_at"]) for row in rows} == {(None, None)}
    assert [row["congests_at"] for row in ask(db, "network-load", run="none")] == [None, None]

    rate = 1000 * (42 / 7) / 2
    first, second, *_ = ask(db, "bottlenecks", run="one")
    assert (first["id"], first["capacity"], first["congests_at"]) == ("3", 1000, rate)
    assert (second["id"], second["congests_at"]) == ("12", None)
    assert [row["congests_at"] for row in ask(db, "network-load", run="one")] == [rate, None]


@pytest.mark.slow
def test_utilisation_comes_with_whether_the_traffic_has_a_unit(db):
    save(db, bgp_run(id="bare"), bgp_run(id="scaled", traffic_has_unit=True))
    expected = {"bare": False, "scaled": True}
    assert {
        run: ask(db, "link-traffic", run=run)[0]["traffic_has_unit"] for run in expected
    } == expected
    assert {row["run"]: row["traffic_has_unit"] for row in ask(db, "runs")} == expected


@pytest.mark.slow
def test_no_run_wins_by_stranding_traffic(db):
    figures = {"worst": (0.3, 9.0), "bad": (0.06, 8.0), "gaps": (0.05, 3.0), "whole": (0.0, 2.0)}
    save(
        db,
        *(
            bgp_run(id=run, unreachable=lost, headroom=room)
            for run, (lost, room) in figures.items()
        ),
    )
    ranked = [(row["run"], row["unreachable"]) for row in ask(db, "runs")]
    assert ranked == [("gaps", 0.05), ("whole", 0), ("bad", 0.06), ("worst", 0.3)]
    with open_store(db) as store:
        store.save_study("sweep", {})
        store.save_trials(
            "sweep", [make_trial("x", unreachable=0.25), make_trial("y", unreachable=0.5)]
        )
    assert [row["unreachable"] for row in ask(db, "study-summary")] == [0.375]


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 2, 3])
def test_older_runs_before_and_after_their_migration(db, version):
    def check():
        for run in runs:
            congests = not run.has_link_capacities
            for name in ("bottlenecks", "network-load"):
                rates = [row["congests_at"] for row in ask(db, name, run=run.id)]
                assert any(rates) == (congests and run.c_max > 0)
            said = {row["traffic_has_unit"] for row in ask(db, "link-traffic", run=run.id)}
            listed = {row["run"]: row for row in ask(db, "runs", a=run.a, b=run.b)}
            assert said | {listed[run.id]["traffic_has_unit"]} == {run.demands is not None}

    older.fill(db, version)
    with open_store(db) as store:
        runs = [store.run(row["id"]) for row in store.runs()]
    check()
    assert older.version_of(db) == version
    with open_store(db) as store:
        store.save_networks({"new": nx.path_graph("xy")})
    assert older.version_of(db) > version
    check()
