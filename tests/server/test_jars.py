"""Fetching two small jars, in Neo4j's place, from a mirror on loopback."""

import logging
import os
import socket
import threading
import time
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import trustme

from netcouple.errors import NetcoupleError
from netcouple.server import jars, repository
from netcouple.server.jars import fetch_jars
from netcouple.server.pins import VERSION, pinned_jars
from tests.importers.web import answer, bare, moved, whole
from tests.neo4j_fixtures import free_ports
from tests.server.maven import (
    CORE,
    CORE_BYTES,
    NATIVE,
    NATIVE_BYTES,
    Mirror,
    login,
    mirrors,
    write_settings,
    xml,
)

BOTH = {"core-1.0.jar": CORE_BYTES, "native-2.1-linux.jar": NATIVE_BYTES}


@pytest.fixture(autouse=True)
def mirror(new_user, monkeypatch):
    """Central is on loopback too, so that no fault here can reach the real one."""
    server = Mirror()
    monkeypatch.setattr(jars, "pinned_jars", lambda: [CORE, NATIVE])
    monkeypatch.setattr(repository, "MAVEN_CENTRAL_URL", f"{server.url}/central")
    write_settings(mirrors(("*", server.url)))
    yield server
    server.stop()


def cached():
    """Every file in the cache, wherever it lies."""
    files = Path(os.environ["XDG_CACHE_HOME"]).rglob("*")
    return {one.name: one.read_bytes() for one in files if one.is_file() and one.name != "lock"}


def refusal():
    with pytest.raises(NetcoupleError) as caught:
        fetch_jars(print)
    assert CORE.name not in cached()
    return str(caught.value)


def basic(pair):
    return f"Basic {b64encode(pair.encode()).decode()}"


def test_the_list_holds_this_neo4j_and_browser_under_distinct_names():
    names = [jar.name for jar in pinned_jars()]
    assert len(set(names)) == len(names) and f"neo4j-{VERSION}.jar" in names
    assert any(name.startswith("neo4j-browser-") for name in names)


def test_jars_are_fetched_once_with_progress(mirror):
    notes, steps = [], []
    lib = fetch_jars(notes.append, lambda *step: steps.append(step))
    assert fetch_jars(notes.append) == lib
    assert cached() == BOTH and sorted(os.listdir(lib)) == mirror.jars_asked()
    assert len(notes) == 1 and mirror.url in notes[0]
    assert steps == sorted(steps) and steps[-1] == (20_006, 20_006)


def test_two_starts_at_once_fetch_once(mirror):
    with ThreadPoolExecutor() as pool:
        assert len(set(pool.map(fetch_jars, [print, print]))) == 1
    assert mirror.jars_asked() == sorted(BOTH)


def test_only_a_damaged_jar_is_fetched_again_and_what_does_not_belong_goes(mirror):
    lib = fetch_jars(print)
    (lib / NATIVE.name).write_bytes(NATIVE_BYTES.upper())
    (lib / "core-0.9.jar").touch()
    (lib.parent / "download-killed").mkdir()
    (lib.parent / "download-killed/half.jar").touch()
    mirror.requests.clear()
    fetch_jars(print)
    assert cached() == BOTH and mirror.jars_asked() == [NATIVE.name]


def test_mavens_own_copies_are_used_if_they_are_whole(mirror):
    for jar, content in ((CORE, CORE_BYTES), (NATIVE, b"cut")):
        file = Path.home() / ".m2/repository" / jar.path
        file.parent.mkdir(parents=True)
        file.write_bytes(content)
    fetch_jars(print)
    assert cached() == BOTH and mirror.jars_asked() == [NATIVE.name]
    assert file.read_bytes() == b"cut"


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        (whole(CORE_BYTES.upper()), "its SHA-256 checksum is wrong, so it was not kept"),
        (answer(CORE_BYTES[:9000]), "checksum is wrong (9,000 bytes came, for 20,000)"),
        (answer(CORE_BYTES[:9000], "Content-Length: 20000"), "the download was cut off"),
        (bare(404), "the server answered 404 Not Found"),
        (bare(401), "401 Unauthorized; check the login"),
        (b"not HTTP\r\n", "no valid answer"),
    ],
    ids=["changed", "short", "cut", "absent", "no login", "garbled"],
)
def test_a_bad_download_is_named_and_not_kept(mirror, sent, cause):
    mirror.answers[CORE.path] = sent
    message = refusal()
    assert message.startswith(f"cannot fetch core-1.0.jar from {mirror.url}: ") and cause in message

    mirror.answers[CORE.path] = whole(CORE_BYTES)
    fetch_jars(print)
    assert cached() == BOTH


def test_a_server_that_is_down_or_silent(monkeypatch):
    (port,) = free_ports(1)
    monkeypatch.setenv("NETCOUPLE_MAVEN_MIRROR", f"http://ann:s3cret@127.0.0.1:{port}")
    assert f"from http://127.0.0.1:{port}: Connection refused; check the network" in refusal()
    monkeypatch.setattr(repository, "TIMEOUT", 0.03)
    with socket.create_server(("127.0.0.1", port)):
        assert refusal().endswith("the server was silent for 0.03 s")


def test_ctrl_c_does_not_wait_for_a_silent_server(monkeypatch):
    def interrupt(done, total):
        raise KeyboardInterrupt

    monkeypatch.setattr(jars, "PARTING_SECONDS", 0.01)
    before, began = set(threading.enumerate()), time.monotonic()
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("NETCOUPLE_MAVEN_MIRROR", f"http://127.0.0.1:{silent.getsockname()[1]}")
        with pytest.raises(KeyboardInterrupt):
            fetch_jars(print, interrupt)
        assert time.monotonic() - began < repository.TIMEOUT
        left = set(threading.enumerate()) - before
        assert left and all(thread.daemon for thread in left)  # or Python would wait at its exit
    for thread in left:
        thread.join()
    assert cached() == {}


@pytest.mark.slow
def test_a_certificate_that_is_not_trusted(serve, monkeypatch):
    server = serve(trustme.CA().issue_cert("127.0.0.1"))
    monkeypatch.setenv("NETCOUPLE_MAVEN_MIRROR", server.origin)
    assert "its certificate is not trusted" in refusal()


@pytest.mark.parametrize(
    "url", ["127.0.0.1/maven", "http://ann:s3/cret@127.0.0.1", "http://127.0.0.1:s3cret"]
)
def test_a_mirror_that_is_no_url_is_not_shown(monkeypatch, url):
    monkeypatch.setenv("NETCOUPLE_MAVEN_MIRROR", url)
    assert "is not an http or https URL" in (message := refusal()) and "cret" not in message


def test_the_login_goes_to_the_mirror_alone_and_is_never_shown(mirror, serve, caplog):
    elsewhere = serve()
    elsewhere.answers.append(whole(CORE_BYTES))
    mirror.answers[CORE.path] = moved(elsewhere.url)
    write_settings(mirrors(("central", mirror.url + "/")), login("s3cret/@#:"))
    caplog.set_level(logging.DEBUG)
    notes = []
    fetch_jars(notes.append)
    assert cached() == BOTH
    assert mirror.seen("Authorization") == {basic("ann:s3cret/@#:")}
    assert elsewhere.seen("Authorization") == [None]
    assert "s3cret" not in caplog.text + notes[0]


@pytest.mark.parametrize("named_in", ["environment", "settings"])
def test_a_proxy(mirror, monkeypatch, named_in):
    closed = mirrors(("*", f"http://127.0.0.1:{free_ports(1)[0]}/maven"))
    if named_in == "environment":
        monkeypatch.setenv("http_proxy", f"http://bo:pw@127.0.0.1:{mirror.server_port}")
        write_settings(closed)
    else:
        proxy = xml(
            "proxy", host="127.0.0.1", port=mirror.server_port, username="bo", password="pw"
        )
        write_settings(closed, xml("proxies", proxy))
    before = dict(os.environ)
    fetch_jars(print)
    assert cached() == BOTH and mirror.seen("Proxy-Authorization") == {basic("bo:pw")}
    assert os.environ == before


def test_a_cache_that_cannot_be_written(tmp_path):
    (tmp_path / "cache").touch()
    assert "cannot fetch Neo4j into" in refusal()
