"""The commands of the pages that users start from, taken from the pages' own text."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support import ROOT, netcouple, netcouple_json, real_data

pytestmark = pytest.mark.slow

FOLDERS = {
    "20250901.as-rel2.txt.bz2": "caida",
    "20260601.as-rel2.txt.bz2": "caida",
    "asn-20250901.txt.gz": "countries",
    "aspop-2021.csv.gz": "population",
    "peeringdb-cut.json.gz": "peeringdb",
}
SEARCHES = {"optimize", "compare", "budget", "tradeoff", "study"}


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


def run(*scripts, moves=None):
    """Run every line, and give what each kind of command first printed.

    A search makes only so many `moves`, if given: the last value of a flag counts.
    """
    printed = {}
    for line in "".join(scripts).replace("\\\n", "").splitlines():
        program, command, *words = shlex.split(line, comments=True)
        assert program == "netcouple"
        words = [real_data(f"{FOLDERS[one]}/{one}") if one in FOLDERS else one for one in words]
        cap = ["--moves", moves] if moves and command in SEARCHES else []
        cap += ["--workers", 1] if command == "study" else []
        printed.setdefault(command, netcouple(command, *words, *cap).stdout)
    return printed


def first_run(method):
    runs = f"MATCH (r:Run {{method: '{method}'}}) RETURN r.id AS id ORDER BY r.created LIMIT 1"
    return netcouple_json("show", netcouple_json("query", "--cypher", runs)[0]["id"])


def test_the_scientists_page():
    printed = run(*blocks("docs/science.md", "sh"), moves=100)
    assert first_run("sa")["lambda_c"] > first_run("rd")["lambda_c"]
    assert "lambda_c_queue" in printed["simulate"]
    assert Path("joined.graphml").exists() and Path("first-results/gain.png").exists()


def test_the_backbone_planners_page():
    run(*blocks("docs/backbones.md", "sh"))
    found = first_run("sa")
    assert (round(found["headroom"], 2), found["optimal"]) == (0.84, True)
    assert (found["traffic"], found["cross_traffic"]) == ("own", "50%")
    assert netcouple_json(*shlex.split(found["command"])[1:])["links"] == found["links"]
    assert "Koblenz" in Path("report.html").read_text(encoding="utf-8")


def test_the_readmes_first_example_and_the_page_on_failures():
    example, *rest = blocks("docs/failures.md", "sh")
    assert example == blocks("README.md", "sh")[0]
    printed = run(example)
    found = netcouple_json("show", "last")
    assert (round(found["worst_headroom"], 2), found["failure_count"]) == (1.32, 133)
    assert found["optimal"] and "Strasbourg" in printed["upgrades"]

    Path("quotes.csv").write_text(blocks("docs/failures.md", "text")[0])
    printed = run(*rest, moves=100)
    assert "Strasbourg" in printed["query"] and "cost" in printed["budget"].lower()


def test_the_peering_analysts_page():
    printed = run(*blocks("docs/planning.md", "sh"), moves=10)
    assert "870,313" in printed["evaluate"] and "9304" in printed["query"]
    found = first_run("sa")
    assert found["detour"] < found["baselines"]["observed"]["detour"]
    assert round(found["baselines"]["observed"]["c_max"]) == 463_279
    assert all(found["places"][-4:])
    assert netcouple_json("evaluate", "KR", "JP", "--observed")["c_max"] == 805_241
    assert Path("tradeoff.png").exists() and Path("budget.png").exists()
