import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from netcouple import InputError
from netcouple.store import ConflictError, NotFoundError, open_store
from netcouple.studies import Study, run_study
from netcouple.workflows.study import load_study
from tests.studies.samples import PAIR, graphs, small, stored_trials, untimed, wait_for
from tests.support import COMMAND, netcouple, netcouple_json

pytestmark = pytest.mark.slow  # each test runs a study

SETTINGS = small(pairs=[PAIR], methods=["rd", "as"], repetitions=2).as_dict()


def carry_out(db, changes, **options):
    stored = load_study(db, "mine", changes, **options)
    with stored.sweep(1, None) as sweep:
        return len(stored.finished), stored.run(sweep, lambda progress: None)


@pytest.fixture
def first(file_db):
    with open_store(file_db) as store:
        store.save_networks(graphs())
    return carry_out(file_db, SETTINGS)[1]


def test_a_stored_study_is_read_back_by_its_name(db):
    with open_store(db) as store:
        store.save_networks(graphs())
    _, fresh = carry_out(db, SETTINGS | {"methods": ["sa"]})
    resumed, again = carry_out(db, {})
    assert resumed == 8
    assert untimed(again.records) == untimed(fresh.records)
    assert again.fits.equals(fresh.fits)


def test_a_folder_does_not_hide_the_study_of_its_name(file_db, first):
    Path("mine").mkdir()
    assert len(load_study(file_db, "mine", {}).finished) == len(first.trials)


@pytest.mark.parametrize("extend", [False, True])
@pytest.mark.parametrize(
    ("changes", "message"),
    [({"seed": 5}, "seed 0, not 5"), ({"repetitions": 1}, "repetitions 2, not 1")],
)
def test_other_settings_under_a_used_name_are_refused(file_db, first, changes, message, extend):
    with pytest.raises(ConflictError, match=message):
        carry_out(file_db, changes, extend=extend)


def test_a_study_grows_only_when_asked_to(file_db, first):
    more = {"repetitions": 3, "methods": ["dis", "as", "rd"]}
    with pytest.raises(ConflictError, match="--extend"):
        carry_out(file_db, more)
    resumed, grown = carry_out(file_db, more, extend=True)
    assert resumed == len(first.trials)
    assert grown.trials.equals(run_study(Study.of(SETTINGS | more), graphs(), workers=1).trials)
    assert carry_out(file_db, {})[0] == len(grown.trials)


def test_more_models_keep_the_stored_settings(file_db, first):
    grown = load_study(file_db, "mine", {"models": ["ba", "er"]}, extend=True)
    assert grown.study == Study.of(SETTINGS | {"models": ["ba", "er"]})


def test_a_replaced_network_is_noticed(file_db, first):
    with open_store(file_db) as store:
        store.save_networks(graphs(seed=2), replace=True)
    with pytest.raises(ConflictError, match="'=left' has changed"):
        carry_out(file_db, {})


def test_unknown_names_suggest_the_nearest(file_db, first):
    with pytest.raises(NotFoundError, match=r"no study 'mien'.*mine"):
        load_study(file_db, "mien", {})
    with pytest.raises(NotFoundError, match=r"no network 'left'.*=left"):
        load_study(file_db, None, {"pairs": ["left,left"]})


def test_a_bad_call_or_an_estimate_stores_nothing():
    assert "in moves" in netcouple("study", "paper", "--seconds", 5, status=2).stderr
    flags = ["study", "--model", "er", "--nodes", 20, "--method", "rd"]
    assert "do not fit" in netcouple(*flags, "--probability", 3, status=1).stderr
    assert "100 trials. Expect about" in netcouple(*flags, "--estimate").stdout
    assert not list(Path().iterdir())


def start(*arguments):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*COMMAND, "study", *arguments, "--workers", "2"], **quiet)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_workers_end_with_the_study_even_in_mid_trial(stop):
    flags = "--model ba --nodes 200 --method rd,as,sa --moves 1000000000"
    with start("endless", *flags.split()) as study:
        try:
            # Each worker has an endless search by the time that these are stored.
            wait_for(lambda: len(stored_trials("endless")) == 4)
            workers = psutil.Process(study.pid).children()
        finally:
            study.send_signal(stop)
        wait_for(lambda: all(map(is_gone, workers)), seconds=30)
        errors = study.stderr.read()
    assert len(workers) == 2
    assert {trial["method"] for trial in stored_trials("endless")} == {"rd", "as"}
    assert "Traceback" not in errors
    assert ("same command resumes" in errors) == (stop == signal.SIGINT)


def test_a_killed_study_resumes_to_the_same_table():
    Path("long.toml").write_text(
        'models = ["ba"]\nmethods = ["sa-paper", "rd"]\nnodes = 40\nmoves = 500\nrepetitions = 2'
    )
    with start("long.toml") as study:
        try:
            wait_for(lambda: stored_trials("long"))
        finally:
            study.kill()
    before = stored_trials("long")
    document = netcouple_json("study", "long.toml")
    assert 0 < len(before) == document["resumed"] < document["trials"] == 40
    after = stored_trials("long")
    assert all(trial in after for trial in before)
    whole = run_study(Study.from_toml("long.toml"), workers=1)
    assert Path("long-results/trials.csv").read_text() == whole.trials.to_csv(index=False)
    assert len(document["summary"]) == len(whole.summary)


def test_own_matrices_are_refused_with_advice_that_a_study_can_follow():
    with pytest.raises(InputError, match="give the study that run's id as --traffic"):
        load_study(None, None, {"pairs": ["A,B"], "traffic": "own"})


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        ("--length km", "netcouple compare"),
        ("--link-capacity 100", "netcouple compare"),
        ("--cross-traffic 50%", "run's id as --traffic"),
        ("--links 3", "--probability"),
        ("--allow-parallel", "netcouple compare"),
    ],
)
def test_a_flag_of_optimize_is_refused_with_what_to_use(given, advice):
    said = netcouple("study", "--model", "ba", *given.split(), status=2).stderr
    assert f"a study does not take {given.split()[0]}. " in said and advice in said
