"""`list`, `show`, `delete`, `dump` and `restore`."""

import json
import re
import shlex

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from netcouple.cli.app import build
from netcouple.errors import UsageError
from netcouple.store import NotFoundError, open_store, restore
from tests.store.samples import bgp_run, component_run, countries, japan, operator, survivor
from tests.store.test_backup import SCHEMA_1
from tests.store.test_link_attributes import backbone
from tests.support import netcouple, netcouple_json


def call(line):
    done = CliRunner().invoke(build(), shlex.split(line), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout) if "--json" in line else done.stdout


@pytest.fixture
def filled():
    restore(None, SCHEMA_1)


@pytest.mark.slow
def test_a_round_of_commands(db):
    assert netcouple_json("restore", SCHEMA_1, "--db", db)["runs"] == ["r0000000a", "r0000000b"]
    assert netcouple("delete", "KR", "--db", db).stdout.splitlines() == [
        "Deleted network KR.",
        "Deleted 2 runs (r0000000a, r0000000b).",
        "Deleted 2 observed links.",
    ]
    assert call(f"dump -o left.json --db {db} --json")["networks"] == ["JP"]
    assert call(f"dump left.json --db {db}") == "Wrote 1 network, 1 study, 2 trials to left.json.\n"
    assert call(f"restore left.json --db {db}") == "Nothing new in left.json.\n"


@pytest.mark.slow
def test_list(filled):
    listed = call("list --json")
    assert [len(listed[kind]) for kind in ("networks", "runs", "studies")] == [2, 2, 1]
    assert all(word in call("list") for word in ("as-rel.txt", "r0000000b", "sweep"))
    assert "sweep" not in call("list runs")
    assert call("list --db new.db") == "No networks, runs or studies in new.db.\n"


@pytest.mark.slow
def test_show(filled):
    network = call("show KR --json")
    assert (network["nodes"], network["observed"], len(network["runs"])) == (4, {"JP": 2}, 2)
    assert network["hubs"][0] == {"id": "2", "name": "2", "degree": 2}
    assert "2 to JP" in call("show KR")
    assert call("show last --json")["links"] == [["4", "x"], ["1", "z"]]
    assert "1 (One Telecom)" in call("show run r0000000a")
    assert call("show sweep --json")["means"][0]["lambda_c"] == 4.0
    assert "4.0000" in call("show sweep")


@pytest.mark.slow
def test_list_and_show_say_what_model_a_run_has():
    store = open_store()
    store.save_networks(*countries("KR", "JP"))
    store.save_run(component_run())
    assert "Routing" not in call("list runs")
    store.save_run(bgp_run(id="rbgp1"))
    assert call("list runs").splitlines()[-1].split()[6:8] == ["bgp", "users"]
    shown = call("show rbgp").splitlines()
    assert ["upstream", "upstream-JP-KR"] in [line.split() for line in shown]
    assert shown[-3].split() == ["2", "12", "new", "2.0000", "0", "KINX,", '"Seoul"']
    assert "link  JP 11 to KR 1" in call("show rbgp")
    assert "bw, and 10 for a new link" in call("show rbgp")
    assert "every AS of the country" in call("show KR")
    upstream = call("show upstream-JP-KR --json")
    assert (upstream["upstream_of"], len(upstream["runs"])) == (["KR", "JP"], 1)
    with pytest.raises(NotFoundError, match="needs the whole id: did you mean rbgp1"):
        call("delete rbgp")


@pytest.mark.slow
def test_list_and_show_name_a_networks_attributes():
    open_store().save_networks({"JP": japan()})
    assert "On links" not in call("list")
    open_store().save_networks({"KR": backbone()})
    assert "latitude, longitude   capacity, delay" in call("list")
    assert "link attributes  capacity, delay" in call("show KR")


def test_each_command_is_built_from_its_own_module():
    everything = get_command(build()).commands
    for name in everything:
        assert list(get_command(build(name)).commands) == [name]


@pytest.mark.slow
def test_a_shared_name_needs_its_kind(filled):
    open_store().save_networks({"sweep": japan()})
    with pytest.raises(UsageError, match="both a network and a study"):
        call("delete sweep")
    assert call("delete study sweep --json")["deleted_trials"] == 2
    assert call("show sweep --json")["kind"] == "network"
    with pytest.raises(NotFoundError, match=r"did you mean.*sweep"):
        call("delete swep")


@pytest.mark.slow
def test_circuits_demands_and_the_worst_case_are_shown():
    with open_store(None) as store:
        store.save_networks({"KR": operator(), "JP": japan()})
        store.save_run(survivor())
    assert re.search(r"Circuits +Demands.*KR +4 +3 +5 +5 .*Worst headroom", call("list"), re.DOTALL)
    assert re.search(r"circuits +5\n +demands +5\n.*text +by, duct", call("show KR"), re.DOTALL)
    shown = call("show last")
    assert re.search(r"its circuit +ae0.*worst_failure +duct 007", shown, re.DOTALL)
    assert re.findall(r"^4 +x +(\w+)", shown, re.MULTILINE) == ["new", "kept"]
