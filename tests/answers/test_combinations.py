"""Options in combination: `exact` is the best there is, and a run never changes its problem."""

import csv
import html
import shlex
from pathlib import Path

import pytest

from netcouple import InputError, failures, optimize, simulate
from netcouple.coupling.optimize import solve
from netcouple.runs import FIGURES
from netcouple.store import dump, open_store, restore
from netcouple.workflows.systems import system_of_run
from tests.answers.drawn import Drawn
from tests.support import netcouple, netcouple_json

pytestmark = pytest.mark.slow


def best_or_refusal(drawn):
    """The best couplings by brute force and by `exact`; None if it rightly refuses."""
    allowed = list(drawn.allowed())
    best = min(allowed, key=drawn.standing, default=None)
    try:
        return best, optimize(drawn.pair, method="exact", **drawn.question)
    except InputError as error:
        if "carry no" in str(error):
            equal = [one for one in allowed if drawn.standing(one) == drawn.standing(best)]
            idle = (not any(one.link_loads[len(drawn.kept) :]) for one in equal)
            assert any(idle) or drawn.pair.evaluate([]).headroom is None
        else:
            assert best is None, error
        return None


@pytest.mark.parametrize("seed", range(40))
def test_exact_is_the_best_by_brute_force(seed):
    drawn = Drawn(seed)
    if answered := best_or_refusal(drawn):
        best, found = answered
        assert drawn.standing(found.figures) == pytest.approx(drawn.standing(best))
        assert found.optimal and set(found.kept) == set(drawn.kept)


def figures_in(summary):
    return pytest.approx({key: summary[key] for key in (*FIGURES, "total_traffic")})


def assert_same_answer(one, other):
    assert {key: one[key] for key in (*FIGURES, "total_traffic")} == figures_in(other)
    assert (one["links"], one["traffic_has_unit"]) == (other["links"], other["traffic_has_unit"])


@pytest.mark.parametrize("seed", range(100, 112))
def test_every_command_sees_the_problem_of_the_stored_run(seed):
    drawn = Drawn(seed)
    while not (answered := best_or_refusal(drawn)):
        Path("netcouple.db").unlink()
        drawn = Drawn(seed := seed + 100)
    pair, found = drawn.pair, answered[1]
    made = netcouple_json("optimize", "KR", "JP", "--method", "exact", *drawn.flags())
    expected = found.figures.as_dict() | {"total_traffic": pair.traffic.total}
    assert expected == figures_in(made)
    run_id = made["run"]

    dump(None, "all.json")
    restore("restored.db", "all.json")
    for db in (None, "restored.db"):
        with open_store(db) as store:
            run = store.run(run_id)
            again = solve(system_of_run(store, run), run.question)
        assert again.links == found.links
        assert again.figures.as_dict() == pytest.approx(found.figures.as_dict())

    assert_same_answer(netcouple_json("show", run_id), made)
    assert_same_answer(netcouple_json(*shlex.split(made["command"])[1:]), made)

    losses = failures(pair, found.links, minimize=drawn.question["minimize"])
    for lost, wanted in zip(netcouple_json("failures", run_id)["failures"], losses, strict=True):
        for key in ("lambda_c", "headroom", "detour", "unreachable", "mean_length"):
            assert lost[key] == pytest.approx(getattr(wanted, key))

    simulated = netcouple_json("simulate", run_id, "--rate", 0.5, "--steps", 20)
    assert simulated["delivered"] == simulate(pair, found.links, 0.5, steps=20).delivered

    netcouple("export", run_id, "-o", "links.csv", "--what", "all-links")
    with open("links.csv") as file:
        loads = [float(row["load"]) for row in csv.DictReader(file)]
    assert max(loads) == pytest.approx(made["link_max"])

    netcouple("report", run_id, "-o", "report.html")
    assert made["command"] in html.unescape(Path("report.html").read_text())
