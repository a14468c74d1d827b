import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import networkx as nx
import psutil
import pytest

from netcouple import InputError, NetcoupleError, Pair, optimize
from netcouple.studies import run_study
from netcouple.studies.trial import Trial, perform
from netcouple_importers import synthetic
from tests import plain
from tests.studies.samples import PAIR, graphs, small, untimed

pytestmark = pytest.mark.slow  # they share a whole study

STUDY = small(pairs=[PAIR])


@pytest.fixture(scope="module")
def result():
    return run_study(STUDY, graphs(), workers=1)


def workers():
    return [one for one in psutil.Process().children() if one.cmdline()[-1].endswith("worker.py")]


def test_a_row_holds_what_repeats_its_trial(result):
    assert len(result.trials) == STUDY.size == 36
    for row, record in zip(result.trials[:6].itertuples(), result.records, strict=False):
        a, b = (
            synthetic("ba", nodes=30, degree=4, seed=int(seed)) for seed in (row.seed_a, row.seed_b)
        )
        again = optimize(
            Pair(a, b), row.link_count, method=row.method, moves=100, seed=row.seed, threads=1
        )
        assert list(map(list, again.links)) == record["links"]
        assert plain.figures(a, b, again.links, "single", 0)["c_max"] == row.c_max


def test_settings_reach_the_trials():
    settings = {"routing": "split", "tie_seed": 3, "capacity": "degree"}
    options = {"max_links_per_node": 1, "gamma": 1.2, "form": "power-law"}
    study = small(models=[], pairs=[PAIR], methods="hm-rd", repetitions=1, **settings, **options)
    record = run_study(study, graphs(), workers=1).records[-1]
    pair = Pair(*graphs().values(), **settings)
    again = optimize(pair, 10, method="hm-rd", seed=record["seed"], **options)
    assert (list(map(list, again.links)), again.figures.lambda_c) == (
        record["links"],
        record["lambda_c"],
    )


def test_workers_change_nothing_even_if_one_is_killed(result):
    killed = []

    def kill_one(progress):
        if progress.finished and not killed:
            killed.append(workers()[0])
            killed[0].kill()

    shared = run_study(STUDY, graphs(), workers=2, progress=kill_one)
    assert killed
    assert untimed(shared.records) == untimed(result.records)
    assert shared.trials.equals(result.trials)
    assert not workers()


def test_finished_trials_are_not_run_again(result):
    saved, seen = [], []
    resumed = run_study(
        STUDY,
        graphs(),
        workers=1,
        finished=result.records[::2],
        save=saved.extend,
        progress=seen.append,
    )
    assert untimed(saved) == untimed(result.records[1::2])
    assert resumed.trials.equals(result.trials)
    assert [progress.finished for progress in seen] == list(range(18, 37))
    assert seen[0].expected_seconds > 0 == pytest.approx(seen[-1].expected_seconds, abs=1e-9)


def test_an_interrupted_search_is_not_saved():
    saved = []
    ctrl_c = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    study = small(methods=["rd", "sa"], nodes=200, moves=10**9)
    with pytest.raises(KeyboardInterrupt):
        run_study(
            study,
            workers=1,
            save=saved.extend,
            progress=lambda progress: progress.finished == 1 and ctrl_c.start(),
        )
    assert [record["method"] for record in saved] == ["rd"]


def test_what_cannot_be_done_is_refused_before_any_trial():
    saved = []
    with pytest.raises(InputError, match=r"rd on BA-BA at P = 2: 60 links do not fit"):
        run_study(small(probabilities=[0.5, 2]), save=saved.extend)
    with pytest.raises(InputError, match="no network"):
        run_study(STUDY, save=saved.extend)
    with pytest.raises(InputError, match="network =left is not connected"):
        run_study(STUDY, graphs() | {"=left": nx.empty_graph(5)}, save=saved.extend)
    assert not saved


def test_a_worker_of_another_release_refuses():
    with pytest.raises(NetcoupleError, match="one version everywhere"):
        perform(Trial(STUDY, "ba-ba", 0.5, "rd", 1, version="0.0.1"), None)


def test_a_script_needs_no_main_guard_and_no_database():
    Path("script.py").write_text(
        "import sys\n"
        "from netcouple.studies import Study, run_study\n"
        "study = Study(models='er', methods='rd', repetitions=1, nodes=20)\n"
        "print(len(run_study(study, workers=2).trials), 'netcouple.store' in sys.modules)\n"
    )
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)
    assert (done.stdout, done.stderr, os.listdir()) == ("10 False\n", "", ["script.py"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bundle": True}, "bundles its circuits"),
        ({"link_capacity": 5}, "lengths or capacities"),
    ],
)
def test_a_pair_whose_options_the_trials_would_drop_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        run_study(small(models=[], pairs=[PAIR]), {PAIR: Pair(*graphs().values(), **options)})


@pytest.mark.parametrize("options", [{"capacity": 5}, {"tie_seed": 1}, {"total_traffic": 9}])
def test_a_pair_with_options_of_its_own_runs_under_the_studys_with_a_warning(options):
    study = small(models=[], pairs=[PAIR], methods="rd", repetitions=1)
    with pytest.warns(UserWarning, match=f"does not use the {min(options)} of the pair") as seen:
        result = run_study(study, {PAIR: Pair(*graphs().values(), **options)}, workers=1)
    assert [one.filename for one in seen] == [__file__]
    assert result.trials.equals(run_study(study, graphs(), workers=1).trials)
