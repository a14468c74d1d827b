"""URLs as inputs: the cache, and what the command line says and stores."""

import gzip
import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

import netcouple_importers as importers
from netcouple.cli.downloads import showing_downloads
from netcouple_importers import read_caida, read_coupling, read_network
from netcouple_importers.text.downloads import local_path, noting, watching
from tests.importers.files import links, notes, refusal, write
from tests.importers.web import BODY, answer, bare, chunked, moved, whole
from tests.support import netcouple, netcouple_json

NEWER = b"1 2\n2 4\n"
TAG = 'ETag: "1"'
MONDAY = "Mon, 01 Sep 2025 00:00:00 GMT"


@pytest.fixture
def said():
    lines = []
    with noting(lines.append):
        yield lines


def make_old(path, hours):
    then = time.time() - 3600 * hours - 60
    os.utime(path, (then, then))


@pytest.mark.parametrize("sent", [whole(BODY), chunked(BODY), answer(gzip.compress(BODY, mtime=0))])
@pytest.mark.parametrize("kind", [str, Path])
def test_a_url_is_read(server, sent, kind):
    server.answers = [sent]
    graph = read_network(kind(server.url))
    assert links(graph) == "1-2 2-3" and not notes(graph) and graph.graph["source"] == server.url


def test_other_readers_take_urls(server):
    server.answers = [whole(b"1|2|-1\n"), whole(b"1,KR\n2,KR\n"), whole(b"a,b\n1,2\n")]
    imported = read_caida(server.url, countries=server.url + "?2", country="KR")
    assert links(imported.networks["KR"]) == "1-2"
    assert read_coupling(server.url + "?3") == [("1", "2")]


@pytest.mark.parametrize(
    ("given", "asked", "value"),
    [("ETag", "If-None-Match", 'W/"1"'), ("Last-Modified", "If-Modified-Since", MONDAY)],
)
def test_a_copy_is_used_until_the_file_changes(server, said, given, asked, value):
    server.answers = [whole(BODY, f"{given}: {value}"), bare(304), whole(NEWER), whole(NEWER)]
    found = [links(read_network(server.url)) for _ in range(4)]
    assert found == ["1-2 2-3", "1-2 2-3", "1-2 2-4", "1-2 2-4"]
    assert server.seen(asked) == [None, value, value, None]
    (line,) = said
    assert line.startswith(f"{server.url}: unchanged on the server; using the cached copy, fetched")


@pytest.mark.parametrize(
    "sent",
    [whole(BODY), answer(BODY, TAG), whole(BODY, f"Last-Modified: {MONDAY}", f"Date: {MONDAY}")],
    ids=["no validators", "perhaps cut off", "written that second"],
)
def test_a_copy_that_nothing_can_vouch_for_is_fetched_again(server, said, sent):
    server.answers = [sent, whole(NEWER)]
    read_network(server.url)
    graph = read_network(server.url)
    assert links(graph) == "1-2 2-4" and not notes(graph) and not said
    assert server.seen("If-None-Match") == server.seen("If-Modified-Since") == [None, None]


def test_validators_go_only_to_the_file_that_gave_them(server):
    server.answers = [moved("/1"), whole(BODY, TAG), moved("/1"), bare(304)]
    server.answers += [moved("/2"), whole(NEWER, TAG)]
    assert [local_path(server.url).read_bytes() for _ in range(3)] == [BODY, BODY, NEWER]
    assert server.seen("If-None-Match") == [None, None, None, '"1"', None, None]


@pytest.mark.parametrize(
    ("name", "content"), [("net.txt", b"1 2\n"), (".validators", b"[1"), (".validators", b"7")]
)
def test_a_cache_that_was_changed_is_filled_again(server, name, content):
    server.answers = [whole(BODY, TAG)] * 2
    local_path(server.url).with_name(name).write_bytes(content)
    assert local_path(server.url).read_bytes() == BODY
    assert server.seen("If-None-Match") == [None, None]


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        (bare(503), "the server answered 503 Service Unavailable"),
        (bare(429), "the server answered 429 Too Many Requests"),
        (whole(NEWER)[:-2], "the download was cut off at 6 of 8 bytes"),
        (None, "cannot fetch it (Connection refused)"),
    ],
)
def test_a_copy_stands_in_for_a_server_that_is_down(server, said, sent, cause):
    server.answers = [whole(BODY), sent]
    make_old(local_path(server.url), hours=72)
    if sent is None:
        server.stop()
    assert links(read_network(server.url)) == "1-2 2-3"
    assert said == [f"{server.url}: {cause}; using the cached copy, fetched 3 days ago"]


@pytest.mark.parametrize("status", [401, 403, 404, 410])
def test_a_copy_does_not_stand_in_for_a_file_that_is_denied_or_gone(server, status):
    server.answers = [whole(BODY), bare(status)]
    read_network(server.url)
    assert f"answered {status}" in refusal(read_network, server.url)


NODES = (["1"], ["2"])
BAD = b'{"detail": "Request was throttled."}'
READERS = {
    "network": (read_network, BAD),
    "network, with advice": (read_network, b"1 2 3 4\n2 3 4 5\n"),
    "nodes": (lambda url: read_network(write(BODY), nodes=url), BAD),
    "demands": (lambda url: read_network(write(BODY), demands=url), BAD),
    "relationships": (read_caida, BAD),
    "countries": (lambda url: read_caida(write("1|2|-1\n"), countries=url, country="KR"), BAD),
    "coupling": (partial(read_coupling, nodes=NODES), BAD),
    "sites": (partial(importers.read_sites, nodes=NODES), BAD),
    "capacities": (partial(importers.read_capacities, nodes=NODES), BAD),
    "traffic": (partial(importers.read_traffic, nodes=NODES), BAD),
    "traffic, by its records": (partial(importers.read_traffic, nodes=NODES), b'{"1": -1}'),
}


@pytest.mark.parametrize(("reader", "body"), READERS.values(), ids=READERS)
def test_a_copy_that_was_refused_is_never_used_again(server, reader, body):
    server.answers = [whole(body, TAG), bare(503)]
    assert "net.txt" in refusal(reader, server.url)
    assert "503" in refusal(reader, server.url)
    assert server.seen("If-None-Match") == [None, None]


@pytest.mark.slow
def test_a_dump_that_was_refused_is_never_used_again(server):
    server.answers = [whole(b'{"format": "netcouple-dump", "version": 1}', TAG), bare(503)]
    assert "is damaged" in netcouple("restore", server.url, status=1).stderr
    assert "try again" in netcouple("restore", server.url, status=1).stderr


def test_a_copy_stays_if_the_fault_lies_elsewhere(server):
    server.answers = [whole(b"1|2|-1\n", TAG), bare(304), bare(304)]
    refusal(read_caida, server.url, countries=write(BAD), country="KR")
    refusal(read_caida, server.url, countries=write("1,KR\n2,KR\n"), country="KP")
    assert links(read_caida(server.url).networks["internet"]) == "1-2"


def test_an_error_page_does_not_cost_the_good_copy(server):
    server.answers = [whole(BODY, TAG), whole(b"<html>", 'ETag: "2"'), bare(503), bare(304)]
    read_network(server.url)
    assert "HTML page" in refusal(read_network, server.url)
    assert [links(read_network(server.url)) for _ in range(2)] == ["1-2 2-3"] * 2
    assert server.seen("If-None-Match") == [None, '"1"', '"1"', '"1"']


@pytest.mark.parametrize("second", [BODY, NEWER])
def test_one_version_of_a_file_is_kept(server, second):
    server.answers = [whole(BODY), whole(second)]
    read_network(server.url), read_network(server.url)
    assert [path.read_bytes() for path in Path("cache").rglob("*") if path.is_file()] == [second]


def test_a_refused_copy_does_not_come_back_as_the_earlier_one(server):
    server.answers = [whole(BAD), whole(BAD), bare(503)]
    local_path(server.url)
    refusal(read_network, server.url)
    assert "503" in refusal(read_network, server.url)


def test_the_cache_of_the_previous_release_serves_until_the_server_answers(server, said):
    url = server.url + "?a=1"
    folder = Path("cache/netcouple/downloads", hashlib.sha256(url.encode()).hexdigest()[:24])
    folder.mkdir(parents=True)
    make_old(write(BODY, folder / "net.txt"), hours=5)
    (folder / ".unchecked").touch()
    server.answers = [bare(500), whole(NEWER)]
    old, new = read_network(url), read_network(url)
    assert links(old) == "1-2 2-3" and "did not give its length" in notes(old)
    assert links(new) == "1-2 2-4" and not notes(new)
    assert said[0].endswith("fetched 5 hours ago")
    assert server.seen("If-Modified-Since") == [None, None]


def test_a_download_of_unknown_length_is_noted_each_time(server):
    server.answers = [answer(BODY), bare(503)]
    assert all("did not give its length" in notes(read_network(server.url)) for _ in range(2))


def test_a_url_is_fetched_once_in_a_call_or_a_command(server):
    server.answers = [whole(b"1,KR\n2,KR\n"), whole(BODY)]
    read_caida(write("1|2|-1\n"), countries=[server.url, server.url + "#again"], country="KR")
    assert len(server.paths) == 1
    with showing_downloads():
        assert links(read_network(server.url)) == links(read_network(server.url)) == "1-2 2-3"
    assert len(server.paths) == 2


def test_a_refused_copy_is_fetched_anew_within_a_command(server):
    server.answers = [whole(BODY), whole(BAD), whole(NEWER)]
    read_network(server.url)
    with showing_downloads():
        refusal(read_network, server.url)
        assert links(read_network(server.url)) == "1-2 2-4"


def test_a_name_cannot_leave_the_cache(server):
    server.answers = [whole(BODY)]
    copy = local_path(server.url + "/..%2F..%2F서울 1?from=../x.csv")
    assert copy.resolve().parents[1] == Path("cache/netcouple/downloads").resolve()
    assert copy.name == "_.._서울_1"


def test_a_cache_that_cannot_be_written_is_named(server):
    write("", "cache")
    assert "set XDG_CACHE_HOME" in refusal(read_network, server.url)


def test_a_copy_serves_if_no_newer_one_can_be_saved(server, said, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    server.answers = [whole(BODY), whole(NEWER)]
    read_network(server.url)
    monkeypatch.setattr(os, "fsync", full)
    assert links(read_network(server.url)) == "1-2 2-3"
    assert "No space left" in said[0] and "using the cached copy" in said[0]


def test_progress_is_reported(server):
    server.answers, seen = [whole(BODY)], []
    with watching(lambda *call: seen.append(call)):
        local_path(server.url)
    assert (seen[0], seen[-1]) == (("net.txt", 0, 8), ("net.txt", 8, 8))


def test_only_the_command_line_speaks(server, capsys):
    server.answers = [chunked(BODY), bare(503), whole(BODY)[:-1], whole(BODY)]
    make_old(local_path(server.url), hours=1)
    local_path(server.url)
    assert capsys.readouterr() == ("", "")
    with showing_downloads():
        local_path(server.url), local_path(server.url + "2")
    out, err = capsys.readouterr()
    assert not out and [line for line in err.splitlines() if line] == [
        "Fetching net.txt",
        f"{server.url}: the download was cut off at 7 of 8 bytes; "
        "using the cached copy, fetched 1 hour ago",
        "Fetching net.txt2",
    ]


@pytest.mark.slow
def test_a_run_repeats_with_its_filter_and_without_its_key(server):
    for name, text in {"KR": "1 2\n2 3\n", "JP": "11 12\n12 13\n"}.items():
        netcouple("import", "file", write(text), "--name", name)
    members = [{"ix_id": 3, "asn": number} for number in (1, 13)]
    server.answers = [whole(json.dumps({"data": members}).encode())] * 2
    url = f"{server.origin}/api/netixlan?ix_id=3"
    search = ["optimize", "KR", "JP", "--links", 1, "--method", "rd"]
    first = netcouple(*search, "--candidates", f"{url}&api_key=SECRET")
    assert f"{url}: shown and stored without what may be a secret" in first.stderr
    run = netcouple_json("show", "last")
    netcouple("dump", "all.json")
    assert "SECRET" not in first.stdout + first.stderr + Path("all.json").read_text()

    shutil.rmtree("cache")
    netcouple(*shlex.split(run["command"])[1:])
    again = netcouple_json("show", "last")
    assert again["run"] != run["run"] and again["links"] == run["links"]
    assert server.paths == ["/api/netixlan?ix_id=3&api_key=SECRET", "/api/netixlan?ix_id=3"]


@pytest.mark.slow
def test_the_client_is_loaded_only_for_a_url():
    script = (
        "import sys, netcouple.cli.app, netcouple.cli.downloads, netcouple_importers\n"
        "netcouple.cli.app.build()\n"
        f"netcouple_importers.read_network({write(BODY)!r})\n"
        "print('urllib3' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_a_path_is_left_alone():
    assert local_path("http.txt") == Path("http.txt")
