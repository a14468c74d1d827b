"""A repeated flag adds up or is named, and a run's command gives the same run."""

import shlex
from pathlib import Path

import pytest

import netcouple
from netcouple import tradeoff
from tests.cli.conftest import networks as networks
from tests.instances import scale_free
from tests.support import netcouple as command
from tests.support import netcouple_json

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("networks")]
RANDOM = ("optimize", "A", "B", "--links", 2, "--method", "rd")


def write(**files):
    for name, text in files.items():
        Path(f"{name}.csv").write_text(text)


def test_matrices_add_and_weights_do_not():
    write(
        one="source,target,amount\na:1,b:2,4\n", two="source,target,amount\na:1,b:2,1\nb:3,a:4,2\n"
    )
    run = netcouple_json(*RANDOM, "--traffic", "one.csv", "--traffic", "two.csv")
    assert (run["total_traffic"], run["traffic"]) == (7, "one.csv + two.csv")
    assert netcouple.load_pair("A", "B", traffic=[run["run"], Path("one.csv")]).traffic.total == 11
    refused = command(*RANDOM, "--traffic", "one.csv", "--traffic", "degree", status=2)
    assert "only matrices add up" in refused.stderr


def test_kept_links_candidates_and_exclusions_add():
    write(kept="a,b\n5,5\n", near="a,b\n1,1\n2,2\n", far="a,b\n6,6\n7,7\n")
    write(shut="node\na:1\n", sold="node\nb:7\n")
    flags = "--keep observed --keep kept.csv --candidates near.csv --candidates far.csv"
    run = netcouple_json(*RANDOM, *flags.split(), "--exclude=shut.csv", "--exclude=sold.csv")
    assert len(run["kept"]) == 4 and run["links"][4:] == [["2", "2"], ["6", "6"]]
    assert netcouple_json(*shlex.split(run["command"])[1:])["links"] == run["links"]
    assert "cannot go with" in command(*RANDOM, "--keep=none", "--keep=kept.csv", status=2).stderr


def test_any_other_repeat_is_named_without_its_values(file_db):
    done = command(
        "--db", "secret.db", *RANDOM, "--links=3", "--seed", 1, "--seed", 1, "--db", file_db
    )
    assert [line.split()[0] for line in done.stderr.splitlines()] == ["--db", "--links"]
    assert "secret" not in done.stderr and "3 links" in done.stdout


def test_a_file_that_an_attribute_hides_is_named():
    Path("degree").write_text("node,weight\na:1,1\nb:1,1\n")
    assert "./degree" in command(*RANDOM, "--traffic", "degree").stderr


def test_a_front_does_not_depend_on_which_thread_comes_first():
    pair = scale_free(30, 30)
    fronts = (tradeoff(pair, 3, points=4, restarts=2, threads=2, moves=100) for _ in range(6))
    assert len({str([one.links for one in front]) for front in fronts}) == 1
