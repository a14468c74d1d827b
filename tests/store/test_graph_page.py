"""docs/graph.md against the properties that each engine really has."""

import re
from dataclasses import fields, replace

import pytest

from netcouple.runs import FIGURES, Run
from netcouple.store import model
from netcouple_importers.circuits import Circuit
from tests.store.older import other_client
from tests.store.samples import bgp_run, circuit_load, countries, make_trial, survivor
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
    networks["KR"].graph["circuits"] = [
        Circuit("1", "2", {"capacity": 1}, name="ae0", text={"note": ""}),
        Circuit("2", "1", {"capacity": 2}),
    ]
    networks["KR"].graph["demands"] = {"1": {"2": 1}}
    networks["KR"].graph["corrections"] = {"files": {"fix.csv": "0"}, "added_links": [["1", "11"]]}
    store.save_networks(networks, observed)
    run = bgp_run(demands=[("a:1", "b:11", 1.0)], seed=1, search="descent", optimal=True)
    numbers = [one.name for one in fields(Run) if one.type == float | None]
    store.save_run(replace(run, **dict.fromkeys(numbers, 1.0)))
    worst = vars(survivor(circuit_loads=[circuit_load("a:1", "a:2", 1, 1, "cut", "ae0")]))
    names = ["survive", "worst_failure", "failures", "circuit_loads", "cross_traffic"]
    names += ["worst_link_loads", "link_costs", "link_capacities", "link_lengths"]
    store.save_run(bgp_run(link_capacity=5.0, created="2000", **{key: worst[key] for key in names}))
    store.save_study("sweep", {})
    figures = [name for name, kind in model.table("Trial").columns.items() if kind == "DOUBLE"]
    counts = dict.fromkeys(["repetition", "link_count", "moves", *figures, *FIGURES], 1)
    store.save_trials("sweep", [make_trial("t", **counts)])


def test_the_page_lists_every_property_and_no_other(store, db):
    fill_every_property(store)
    found = {}
    with other_client(db) as run:
        for name in model.TABLES:
            pattern = f"(x:{name})" if name in model.LABELS else f"()-[x:{name}]->()"
            ((keys,),) = run(f"MATCH {pattern} UNWIND keys(x) AS key RETURN collect(DISTINCT key)")
            found[name] = set(keys) - {
                "netcouple",
                "note",
                "capacity" if name in ("LINK", "CIRCUIT") else "users",
            }
    assert found == documented()


@pytest.mark.slow
def test_the_pages_example_and_version_hold(store):
    fill_every_property(store)
    example, of_links, parallel = re.findall(r"```cypher\n(.*?)```", PAGE, re.DOTALL)
    assert [row[1] for row in store.query(example).rows] == ["12", "11", "5", "4", "3"]
    assert store.query(of_links).rows == [["1", "2", 5]]
    assert store.query(parallel).rows == [["1", "2", 2, 3]]
    assert f"now {model.SCHEMA_VERSION}." in PAGE
