from pathlib import Path

import pytest

from netcouple.store import open_store
from tests.report.samples import IDS, fill, search
from tests.support import netcouple, netcouple_json


@pytest.mark.slow
def test_commands_on_both_engines(db):
    run = search(fill(db), links=3)
    written = netcouple_json("export", "last", "-o", "x.csv", "--db", db)
    assert (written["run"], written["what"], written["rows"]) == (run.id, "links", 3)
    netcouple("export", "absent", "-o", "x.csv", "--db", db, status=1)
    assert len(Path("x.csv").read_text(encoding="utf-8").splitlines()) == 4

    found = netcouple_json("simulate", "last", "--db", db)
    assert found["lambda_c_simulated"] == pytest.approx(found["lambda_c_queue"], rel=0.03)
    traffic = netcouple_json("simulate", "last", "--rate", 500, "--steps", 50, "--db", db)
    assert traffic["order_parameter"] > 0.1
    assert len(traffic["nodes"]) == 2 * len(IDS)
    assert traffic["nodes"][0]["utilisation"] == 1
    with open_store(db) as store:
        assert store.run("last").analyses == {"simulation": found, "simulation at 500.0": traffic}

    written = netcouple_json("report", "last", "-o", "x.html", "--db", db)
    assert written["bytes"] == Path("x.html").stat().st_size
    assert "Packet simulation" in Path("x.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_what_simulate_prints(file_db):
    search(fill(file_db), links=3)
    assert "95% interval" in netcouple("simulate", "last", "--db", file_db).stdout
    printed = netcouple("simulate", "last", "--rate", 1, "--steps", 99, "--db", file_db).stdout
    assert "4,554 made" in printed
    assert "Throughput" in printed
    refused = netcouple("simulate", "last", "--rate", -1, "--db", file_db, status=2)
    assert refused.stderr == "error: the rate must be a positive number, not -1.0\n"
