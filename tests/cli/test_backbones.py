"""Two real backbones, from their files to a report."""

from pathlib import Path

import pytest

from tests.support import netcouple, netcouple_json, real_data

MODEL = ["--length", "km", "--routing", "ecmp", "--traffic", "demand", "--link-capacity", 1000]


@pytest.mark.slow
def test_germany_and_europe(db, monkeypatch):
    monkeypatch.setenv("NETCOUPLE_DB", db)
    for name, file in (("de", "germany50"), ("eu", "nobel-eu")):
        netcouple("import", "file", real_data(f"backbones/sndlib-{file}.txt.gz"), "--name", name)
    search = ["optimize", "de", "eu", "--links", 4, *MODEL, "--moves", 300]
    assert "least that would do is --max-km" in netcouple(*search, "--max-km", 5, status=1).stderr
    run = netcouple_json(*search, "--max-km", 100)
    assert max(run["link_km"]) <= 100
    assert run["km"] == pytest.approx(sum(run["link_km"]))
    assert run["headroom"] == pytest.approx(1000 / run["link_max"])
    assert run["bottleneck_link"]["load"] == pytest.approx(run["link_max"])
    assert netcouple_json(*run["command"].split()[1:])["links"] == run["links"]

    said = netcouple("evaluate", "de", "eu", "--coupling", "last", *MODEL).stdout
    ends = [" ".join(run["bottleneck_link"][end].values()) for end in ("from", "to")]
    assert "headroom" in said and f"the link from {ends[0]} to {ends[1]}" in said
    query = "MATCH ()-[c:COUPLING]->() RETURN max(c.load) AS most"
    stored = netcouple_json("query", "--cypher", query)
    assert stored[0]["most"] == pytest.approx(max(run["link_loads"]))

    cuts = netcouple_json("failures", "--inside")
    assert (len(cuts["failures"]), len(cuts["inside"])) == (4, 88 + 41)
    assert cuts["inside"][0]["headroom"] < run["headroom"]
    assert "no link capacity" in netcouple("simulate", "last", "--rate", 1, "--steps", 50).stderr
    netcouple("report", "last", "-o", "report.html")
    assert "Frankfurt" in Path("report.html").read_text(encoding="utf-8")
