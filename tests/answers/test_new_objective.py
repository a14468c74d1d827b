"""An objective needs a `Cost` and a line in the registry, and nothing else."""

from itertools import product
from pathlib import Path

import pytest

from netcouple import Pair, optimize
from netcouple.coupling.objectives.cost import Cost
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import OBJECTIVES, Criterion
from tests.cli.conftest import networks as networks
from tests.instances import tiny
from tests.support import netcouple, netcouple_json


class LongestQueue(Cost):
    def value(self, loads):
        traffic = self.system.traffic
        return (loads[..., : self.system.size] + traffic.sent).max(axis=-1) / traffic.total


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    claim = "queues in {networks} start to grow at {value}"
    measure = Measure("lambda_c_queue", "Threshold", "threshold", claim=claim, rises=True)
    criterion = Criterion(
        name="queue", summary="", cost_path=f"{__name__}:LongestQueue", measure=lambda _: measure
    )
    monkeypatch.setitem(OBJECTIVES, criterion.name, criterion)


@pytest.mark.parametrize("method", ["sa", "sa-paper", "exact"])
def test_every_search_minimises_it(method):
    pair = Pair(*tiny(3))
    best = max(pair.evaluate([link]).lambda_c_queue for link in product(pair.a, pair.b))
    assert optimize(pair, 1, minimize="queue", method=method, moves=400).steps[-1].value == best


@pytest.mark.slow
def test_every_command_leads_with_it(networks):
    asked = ["A", "B", "--minimize", "queue", "--moves", 50]
    assert netcouple("budget", *asked, "--up-to", 2).stdout.split()[2] == "lambda_c_queue"
    assert netcouple("compare", *asked, "--links", 2).stdout.split()[2] == "lambda_c_queue"
    assert "lambda_c_queue" in netcouple("optimize", *asked, "--links", 3).stdout.splitlines()[2]
    left = [lost["value"] for lost in netcouple_json("failures", "last")["failures"]]
    assert left == sorted(left)
    netcouple("report", "last", "-o", "report.html")
    assert "queues in A and B start to grow at" in Path("report.html").read_text()
