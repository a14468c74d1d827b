"""The saved queries on failures, upgrades and quotes."""

import pytest

from netcouple.errors import InputError, UsageError
from netcouple.queries.saved import saved_query
from netcouple.store import open_store
from tests.queries.test_saved import ask
from tests.store.samples import japan, make_run, operator, survivor


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


@pytest.mark.slow
def test_a_run_with_failures_and_quotes(db):
    with open_store(db) as store:
        store.save_networks({"KR": operator(), "JP": japan()})
        store.save_runs([make_run(id="plain"), make_run(id="old", new_link_capacity=1), survivor()])
        assert len(store.query(saved_query("upgrades").filled_in({"growth": 1e20})).rows) == 3
    failures = columns(ask(db, "worst-failures"), "rank", "failure", "headroom", "unavoidable")
    assert failures == [(1, "duct 007", 0.5, False), (2, "y", None, True)]

    needs = ("a", "b", "circuit", "capacity", "capacity_needed", "failure")
    assert columns(ask(db, "upgrades", growth=2), *needs) == [
        ("2", "1", "ae0", 10, 40, "duct 007"),
        ("x", "4", None, 4, 12, "y"),
    ]
    strict = ask(db, "upgrades", growth="1.5", max_utilisation=0.5)
    assert columns(strict, "capacity_needed", "utilisation") == [(60, 3), (18, 2.25), (60, 0.75)]

    new = columns(ask(db, "link-traffic"), "a", "capacity", "utilisation", "worst_load", "cost")
    assert new == [("1", 10, 0.8, 9, 5), ("4", 4, 0.75, 6, 2.5)]
    assert columns(ask(db, "links"), "a", "kept", "load")[:2] == [("4", True, 1), ("4", False, 3)]
    assert {row["runs"] for row in ask(db, "recurring-links")} == {3}

    for name, run, reason in (
        ("worst-failures", "plain", "--survive links"),
        ("upgrades", "plain", "--link-capacity"),
        ("upgrades", "old", "lacks its circuits' loads"),
    ):
        with pytest.raises(InputError, match=reason):
            ask(db, name, run=run)


@pytest.mark.parametrize("value", ["0", -1, "nan", "inf", "80%", True])
def test_growth_is_a_number_above_zero(value):
    with pytest.raises(UsageError, match="growth must be a number above 0"):
        saved_query("upgrades").values({"growth": value})
