"""docs/graph.md against the properties that each engine really has."""

import re
from dataclasses import fields, replace

import pytest

from netcouple.runs import FIGURES, Run
from netcouple.store import model
from tests.store.older import other_client
from tests.store.samples import bgp_run, countries, make_trial
from tests.support import ROOT

PAGE = (ROOT / "docs" / "graph.md").read_text(encoding="utf-8")


def documented():
    tables = PAGE[PAGE.index("## Nodes\n") : PAGE.index("## Attributes")]
    found, names = {}, []
    for first, second in re.findall(r"^\|([^|]*)\| (`[^|]*)\|", tables, re.MULTILINE):
        names = re.findall(r"`(\w+)`", first) or names
        for name in names:
            found.setdefault(name, set()).update(re.findall(r"`(\w+)`", second))
    return found


def fill_every_property(store):
    networks, observed = countries("KR", "JP")
    networks["KR"].nodes["1"]["users"] = 5
    networks["KR"].edges["1", "2"]["capacity"] = 5
    store.save_networks(networks, observed)
    run = bgp_run(demands=[("a:1", "b:11", 1.0)], seed=1, search="descent", optimal=True)
    numbers = [one.name for one in fields(Run) if one.type == float | None]
    store.save_run(replace(run, **dict.fromkeys(numbers, 1.0)))
    store.save_run(bgp_run(link_capacity=5.0, created="2000"))
    store.save_study("sweep", {})
    figures = [name for name, kind in model.table("Trial").columns.items() if kind == "DOUBLE"]
    counts = dict.fromkeys(["repetition", "link_count", "moves", *figures, *FIGURES], 1)
    store.save_trials("sweep", [make_trial("t", **counts)])


def test_the_page_lists_every_property_and_no_other(store, db):
    fill_every_property(store)
    found = {}
    with other_client(db) as run:
        for name in (*model.LABELS, *model.TYPES):
            pattern = f"(x:{name})" if name in model.LABELS else f"()-[x:{name}]->()"
            ((keys,),) = run(f"MATCH {pattern} UNWIND keys(x) AS key RETURN collect(DISTINCT key)")
            found[name] = set(keys) - {"netcouple", "capacity" if name == "LINK" else "users"}
    assert found == documented()


@pytest.mark.slow
def test_the_pages_example_and_version_hold(store):
    fill_every_property(store)
    example, of_links = re.findall(r"```cypher\n(.*?)```", PAGE, re.DOTALL)
    assert [row[1] for row in store.query(example).rows] == ["12", "11", "5", "4", "3"]
    assert store.query(of_links).rows == [["1", "2", 5]]
    assert f"now {model.SCHEMA_VERSION}." in PAGE
