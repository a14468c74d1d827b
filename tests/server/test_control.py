import json
import socket
import subprocess
import sys

import psutil
import pytest

from netcouple.errors import NetcoupleError, UsageError
from netcouple.queries import query
from netcouple.server import control
from netcouple.server.home import Home
from netcouple.store.neo4j.local_server import HOST, LocalServer, private_password
from tests.neo4j_fixtures import free_ports
from tests.support import netcouple, netcouple_json


@pytest.fixture
def ports(home, neo4j_installed):
    yield dict(zip(("bolt_port", "http_port"), free_ports(2), strict=True))
    control.stop(home)


def test_a_server_from_first_start_through_a_crash_to_stop(home, ports, tmp_path, monkeypatch):
    bolt, http = ports.values()
    done = netcouple("neo4j", "start", "--bolt-port", bolt, "--http-port", http, "--json")
    started = json.loads(done.stdout)
    uri = started["uri"]
    assert uri == f"bolt://127.0.0.1:{bolt}"
    assert started["browser"] == f"http://127.0.0.1:{http}/browser/"
    assert started["username"] == "neo4j"
    assert started["home"] == str(tmp_path / "my data/netcouple/neo4j")
    assert netcouple_json("neo4j", "status") == started

    made = home.password()
    process = psutil.Process(started["pid"])
    assert home.password_file.stat().st_mode & 0o777 == 0o600
    assert made not in done.stdout + done.stderr + str(process.cmdline()) + str(process.environ())
    listeners = [each.laddr for each in process.net_connections() if not each.raddr]
    assert {(ip.removeprefix("::ffff:"), port) for ip, port in listeners} == {
        (HOST, bolt),
        (HOST, http),
    }

    assert private_password(f"neo4j://localhost:{bolt}") == made
    assert private_password(f"bolt://localhost:{http}") is None
    assert private_password(f"bolt://elsewhere.invalid:{bolt}") is None
    query("CREATE (:Note {text: 'still here'})", db=uri, write=True)

    notes = []
    assert control.start(home, notify=notes.append).pid == process.pid and len(notes) == 1
    control.start(home, heap="4g", notify=notes.append)
    assert "for --heap 4g, stop it first" in notes[-1]
    with pytest.raises(NetcoupleError, match="already running on ports"):
        control.start(home, bolt_port=http)

    process.kill()
    while home.running() or (process.is_running() and process.num_threads() > 1):
        psutil.wait_procs([process], timeout=0.1)
    assert private_password(uri) is None

    notes = []
    chosen = "-@ \"sp\\ace\" 'é' #1"
    control.start(home, **ports, password=chosen, notify=notes.append)
    assert "stale pid file" in notes[0] and "now NEO4J_PASSWORD" in notes[1]
    assert not home.password_file.exists()
    monkeypatch.setenv("NEO4J_PASSWORD", chosen)
    assert list(query("MATCH (n:Note) RETURN n.text AS text", db=uri).text) == ["still here"]
    with pytest.raises(NetcoupleError, match="NEO4J_PASSWORD is not the password"):
        control.start(home, password="another-password")

    assert netcouple_json("neo4j", "stop", "--home", home.folder) == {"stopped": True}
    socket.create_server((HOST, bolt)).close()
    assert netcouple_json("neo4j", "status", status=1)["running"] is False
    logs = "".join(log.read_text() for log in home.folder.rglob("*.log"))
    assert "Stopped." in logs and made not in logs and chosen not in logs


def test_a_server_that_dies_at_once_gives_its_reason(home, ports):
    with pytest.raises(NetcoupleError, match=r"did not start: .*heap.*console.log"):
        control.start(home, **ports, heap="1m")
    assert not home.pid_file.exists()


@pytest.mark.parametrize("kind", ["bolt", "http"])
def test_a_busy_port_is_named(home, ports, kind):
    port = ports[f"{kind}_port"]
    with socket.create_server((HOST, port)), pytest.raises(NetcoupleError) as caught:
        control.start(home, **ports)
    assert str(caught.value) == f"port {port} is in use: choose another --{kind}-port"


def test_stop_spares_a_process_that_has_the_servers_old_pid(home):
    home.folder.mkdir(parents=True)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        home.record(LocalServer(other.pid, "-Dnetcouple.server=0", 1, 2))
        assert "stale" in netcouple("neo4j", "status", status=1).stderr
        notes = []
        assert not control.stop(home, notes.append)
        other.communicate(b"\n")
    assert other.returncode == 0
    assert "stale pid file" in notes[0] and not home.pid_file.exists()


@pytest.mark.parametrize("text", [b"", b"12345", b"\xff\xfe", b'{"pid": 12345}'])
def test_a_damaged_pid_file_is_stale(home, text):
    home.folder.mkdir(parents=True)
    home.pid_file.write_bytes(text)
    assert home.stale()
    assert not control.stop(home)
    assert not home.pid_file.exists()


def test_stop_with_nothing_started_makes_no_folder(home):
    assert not control.stop(home)
    assert not home.folder.exists()


@pytest.mark.parametrize(
    ("request_", "error", "message"),
    [
        ({"password": "short"}, NetcoupleError, "8 characters"),
        ({"heap": "lots"}, UsageError, "--heap"),
        ({"bolt_port": 7474}, UsageError, "must differ"),
    ],
)
def test_a_bad_request_is_refused_before_anything_is_made(home, request_, error, message):
    with pytest.raises(error, match=message):
        control.start(home, **request_)
    assert not home.folder.exists()


@pytest.mark.parametrize("name", ["conf/neo4j.conf", "password", "data"])
def test_a_folder_with_somebody_elses_files_is_left_alone(home, name):
    theirs = home.folder / name
    theirs.parent.mkdir(parents=True)
    theirs.write_text("theirs")
    with pytest.raises(NetcoupleError, match=f"{name} is not netcouple's"):
        control.start(home)
    assert theirs.read_text() == "theirs"


def test_a_home_that_is_a_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(NetcoupleError, match="home must be a folder"):
        Home(tmp_path / "file")
