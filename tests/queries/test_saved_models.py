"""The saved queries on runs with BGP routing or uneven traffic."""

import pytest

from netcouple.errors import InputError
from netcouple.store import open_store
from tests.database_fixtures import empty_neo4j
from tests.queries.test_saved import ask, assert_rows
from tests.store.samples import bgp_run, component_run, countries

# Loads rise from 0 on a:1 to 6 on b:12, and the 7 nodes send 42 in all. Upstream, 100 carries 50.
RUNS = [
    bgp_run(id="today", method="observed", scale=2, traffic="same amounts.csv", lambda_c=1.0),
    bgp_run(id="other users", method="observed", weights={"a:1": 1.0, "b:11": 2.0}, lambda_c=8.0),
    component_run(id="shortest", method="observed", lambda_c=9.0),
    bgp_run(id="planned", total_traffic=21.0),
]


def fill(db):
    with open_store(db) as store:
        store.save_networks(*countries("KR", "JP"))
        store.save_runs(RUNS)
    return db


@pytest.fixture(scope="module")
def models_file(tmp_path_factory):
    return fill(str(tmp_path_factory.mktemp("models") / "models.db"))


@pytest.fixture(scope="module")
def models_neo4j(neo4j_server):
    empty_neo4j(neo4j_server)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEO4J_PASSWORD", neo4j_server.password)
        yield fill(neo4j_server.uri)


@pytest.fixture(params=["ladybug", "neo4j"])
def models_db(request):
    return request.getfixturevalue("models_file" if request.param == "ladybug" else "models_neo4j")


def test_upstream_ases_are_no_bottlenecks_and_rates_follow_the_total(models_db):
    rows = ask(models_db, "bottlenecks")
    assert [row["id"] for row in rows] == ["12", "11", "5", "4", "3", "2", "1"]
    assert (rows[0]["share_of_c_max"], rows[0]["congests_at"]) == (1, 1000 * (21 / 7) / 6)
    sides = ask(models_db, "network-load")
    assert [(row["nodes"], row["share"], row["congests_at"]) for row in sides] == [
        (5, 10 / 21, 750),
        (2, 11 / 21, 500),
    ]
    assert sum(row["nodes"] for row in ask(models_db, "gateway-degrees")) == 7
    assert ask(models_db, "bottlenecks", run="short")[0]["congests_at"] == 1000 * (5 - 1) / 4


def test_upstream(models_db):
    expected = {"network": "upstream-JP-KR", "id": "100", "name": "Carrier", "load": 50}
    expected |= {"share_of_traffic": 50 / 21, "a_customers": 2, "b_customers": 0, "customers": 2}
    assert_rows(ask(models_db, "upstream"), [expected])
    with pytest.raises(InputError, match=r"single routing.*--routing bgp"):
        ask(models_db, "upstream", run="shortest")


def test_link_traffic(models_db):
    expected = {"a": "2", "a_name": "2", "b": "12", "b_name": "12", "load": 2}
    expected |= {"share_of_traffic": 2 / 21, "place": 'KINX, "Seoul"'}
    expected |= {"km": 0, "capacity": 10, "utilisation": 0.2, "traffic_has_unit": False}
    expected |= {"a_network": "KR", "b_network": "JP"}
    assert_rows(ask(models_db, "link-traffic"), [expected | {"worst_load": None, "cost": None}])


def test_runs_of_other_models_are_marked_and_ranked_apart(models_db):
    rows = ask(models_db, "runs")
    assert [(row["run"], row["same_model"]) for row in rows] == [
        ("planned", True),
        ("today", True),
        ("other users", False),
        ("shortest", False),
    ]
    assert (rows[0]["traffic"], rows[0]["detour"], rows[0]["minimize"]) == ("users", 0.25, "detour")


def test_load_changes_prefers_a_baseline_of_the_same_model_and_marks_any_other(models_db):
    def baselines(**parameters):
        rows = ask(models_db, "load-changes", **parameters)
        return {(row["baseline"], row["same_model"]) for row in rows}

    assert baselines() == {("today", True)}
    assert baselines(baseline="other users") == {("other users", False)}
    assert baselines(run="shortest") == {("other users", False)}


@pytest.mark.slow
def test_runs_with_link_capacities_are_ranked_by_headroom(db):
    with open_store(db) as store:
        store.save_networks(*countries("KR", "JP"))
        store.save_runs(
            [
                bgp_run(id="larger", new_link_capacity=99.0, headroom=9.0),
                bgp_run(id="by km", length="km", headroom=1.0, lambda_c=5.0),
                bgp_run(id="best", headroom=3.0, lambda_c=1.0),
                bgp_run(id="latest", headroom=2.0),
            ]
        )
    ranked = [(row["run"], row["same_model"]) for row in ask(db, "runs")]
    assert ranked == [("best", True), ("latest", True), ("by km", False), ("larger", False)]
    assert not ask(db, "load-changes", baseline="by km")[0]["same_model"]
