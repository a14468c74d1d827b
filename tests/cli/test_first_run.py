"""A command says once that it compiles, and how long its whole job will take."""

import pytest

from netcouple.cli import first_run
from netcouple.cli.first_run import announcing, stages_of
from netcouple.compiled import compiling, jit

SINGLE = {"routing": "single"}


@pytest.fixture
def announced(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_cache_for", lambda folder: str(tmp_path / folder.name))
    monkeypatch.setattr(first_run, "_slowness", lambda: 1)
    monkeypatch.setattr(first_run, "cores", lambda: 2)

    def run(command, flags, work=compiling.tell_watchers):
        lines = []
        monkeypatch.setattr(first_run, "note", lines.append)
        with announcing(stages_of(command, flags)):
            work()
            work()
        (line,) = lines
        return line

    return run


def test_the_estimate_covers_the_whole_job_and_leaves_out_what_is_cached(announced):
    assert "about 10 seconds" in announced("optimize", SINGLE)
    assert "about 5 seconds" in announced("optimize", {"routing": "bgp"})
    assert "a few seconds" in announced("evaluate", SINGLE)
    assert "a few seconds" in announced("optimize", SINGLE | {"method": "sa-paper"})


def test_one_core_takes_longer_over_a_search(announced, monkeypatch):
    monkeypatch.setattr(first_run, "cores", lambda: 1)
    assert "about 20 seconds" in announced("optimize", SINGLE)


def test_only_a_search_counts_a_searchs_kernels():
    def packages(command, **flags):
        return {stage.package for stage in stages_of(command, SINGLE | flags)}

    assert packages("list") == set()
    assert packages("evaluate") == packages("optimize", method="rd") == {"routing"}
    assert packages("compare", methods=["rd", "sa"]) == packages("demo") == {"routing", "coupling"}


@pytest.mark.slow
def test_any_kernel_sets_off_the_announcement(announced):
    assert "Compiling" in announced("demo", {}, lambda: jit.kernel(lambda: 1)())
