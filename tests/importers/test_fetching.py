"""One download: its limits, its redirects, its credentials and its proxy."""

import base64
import gzip
import hashlib
import logging
import socket
import zlib
from pathlib import Path

import pytest
import trustme

from netcouple_importers import limits, read_network
from netcouple_importers.text import fetching
from netcouple_importers.text.downloads import local_path
from netcouple_importers.text.redirects import Target
from tests.importers.files import links, notes, refusal
from tests.importers.web import BODY, answer, bare, chunked, moved, whole

LOGIN = "Basic " + base64.b64encode("me:s@creté".encode()).decode()


def with_login(url):
    return url.replace("//", "//me:s%40cret%C3%A9@")


@pytest.fixture
def tls_server(serve, monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path("authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", "authority.pem")
    return serve(authority.issue_cert("127.0.0.1"))


FAILED = {
    "short": (whole(BODY)[:-4], "cut off at 4 of 8 bytes; try again"),
    "no last chunk": (chunked(BODY, end=b""), "cut off"),
    "short chunk": (chunked(BODY)[:-10], "cut off"),
    "short gzip": (answer(gzip.compress(BODY)[:-4]), "truncated"),
    "short gzip encoding": (
        answer(gzip.compress(BODY)[:-4], "Content-Encoding: gzip"),
        "truncated",
    ),
    "deflate": (whole(zlib.compress(BODY), "Content-Encoding: deflate"), "'deflate', unasked"),
    "nothing": (b"", "cut off"),
    "not HTTP": (BODY, "not valid HTTP"),
    "two lengths": (whole(BODY, "Content-Length: 4"), "not valid HTTP"),
    "a part": (answer(b"1 2\n", "Content-Length: 4", status=206), "not with the whole file"),
    "unasked 304": (bare(304), "304 Not Modified"),
    "404": (bare(404), "404 Not Found"),
    "503": (answer(b"", "Retry-After: 600", status=503), "503 Service Unavailable"),
    "a page": (whole(b"<html><title>Log in</title>"), "HTML page"),
    "to a file": (moved("file:///absent"), "not an http or https URL"),
    "to no URL": (moved("http://[/"), "not an http or https URL"),
    "to nowhere": (bare(302), "302 Found"),
    "too long": (answer(b"", f"Content-Length: {limits.BYTES + 1}"), "128 MiB"),
}


@pytest.mark.parametrize(("sent", "expected"), FAILED.values(), ids=FAILED)
def test_a_failed_download_is_neither_used_nor_kept(server, sent, expected):
    server.answers = [sent, whole(BODY)]
    assert expected in refusal(read_network, server.url)
    assert not [path for path in Path("cache").rglob("*") if path.is_file()]
    graph = read_network(server.url)
    assert links(graph) == "1-2 2-3" and not notes(graph)


@pytest.mark.parametrize(
    "send",
    [
        answer,
        chunked,
        lambda body: whole(gzip.compress(body)),
        lambda body: whole(gzip.compress(body), "Content-Encoding: gzip"),
    ],
)
def test_the_limit_holds_whatever_the_server_states(server, monkeypatch, send):
    monkeypatch.setattr(limits, "BYTES", 1000)
    server.answers = [send(BODY * 200)]
    assert "too large" in refusal(read_network, server.url)


def test_a_packed_file_keeps_its_hash_if_its_server_calls_that_an_encoding(server):
    packed = gzip.compress(BODY)
    server.answers = [whole(packed, "Content-Encoding: gzip")]
    graph = read_network(server.url)
    assert links(graph) == "1-2 2-3" and graph.graph["sha256"] == hashlib.sha256(packed).hexdigest()
    assert server.seen("Accept-Encoding") == ["identity"]


def test_the_body_of_a_redirect_is_not_read(server):
    pieces = iter([moved("/moved"), *[bytes(2**20)] * 200])
    server.answers = [pieces, whole(BODY)]
    assert links(read_network(server.url)) == "1-2 2-3"
    assert len(list(pieces)) > 150  # the rest went into the sockets' buffers


def test_redirects_in_a_circle_end(server):
    server.answers = [moved(server.url)] * 11
    assert "redirects more than 10 times" in refusal(read_network, server.url)


def test_an_address_is_sent_in_ascii(server):
    server.answers = [moved("/서울 2?a=%2F"), whole(BODY)]
    local_path(server.origin + "/é 1?b=é#part")
    assert server.paths == ["/%C3%A9%201?b=%C3%A9", "/%EC%84%9C%EC%9A%B8%202?a=%2F"]
    assert Target.of("http://bücher.example:81/").address == "http://xn--bcher-kva.example:81/"


def test_credentials_follow_a_redirect_within_their_server(server):
    server.answers = [moved("/near?token=x"), moved(server.origin + "/far"), whole(BODY)]
    local_path(with_login(server.url) + "?token=x")
    assert server.paths == ["/data/net.txt?token=x", "/near?token=x", "/far"]
    assert server.seen("Authorization") == [LOGIN] * 3


def test_a_password_goes_to_no_other_port_nor_back_from_there(server, serve):
    other = serve()
    server.answers, other.answers = [moved(other.url), bare(401)], [moved(server.url)]
    assert "a password goes to no other" in refusal(read_network, with_login(server.url))
    assert (server.seen("Authorization"), other.seen("Authorization")) == ([LOGIN, None], [None])


@pytest.mark.parametrize(
    ("location", "login"),
    [
        ("https://HOST.example:443/y", "me:pw"),
        ("//other.example/y", ""),
        ("https://sub.host.example/y", ""),
        ("https://host.example:444/y", ""),
        ("http://host.example/y", ""),
        ("http://host.example:443/y", ""),
        ("https://host.example@other.example/y", ""),
    ],
)
def test_a_password_belongs_to_one_scheme_host_and_port(location, login):
    target = Target.of("https://me:pw@host.example/x").redirected(location)
    assert target.login == login and "@" not in target.address


def test_a_password_does_not_go_from_https_to_http(tls_server, server):
    tls_server.answers, server.answers = [moved(server.url)], [whole(BODY)]
    assert links(read_network(with_login(tls_server.url))) == "1-2 2-3"
    assert (tls_server.seen("Authorization"), server.seen("Authorization")) == ([LOGIN], [None])


def test_a_certificate_is_checked(tls_server, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    assert "certificate is not trusted" in refusal(read_network, with_login(tls_server.url))
    assert not tls_server.paths


def test_a_key_is_not_carried_to_another_server(server, serve):
    other = serve()
    server.answers = [moved(other.url + "?ix_id=3&api_key=cret"), moved(other.url + "?sig=its")]
    said = refusal(read_network, server.url + "?ix_id=3&api_key=cret")
    assert f"redirects to {other.url}?ix_id=3 with" in said and "cret" not in said
    other.answers = [whole(BODY)]
    local_path(server.url + "?ix_id=3&api_key=cret")
    assert other.paths == ["/data/net.txt?sig=its"]


def test_secrets_are_neither_said_nor_logged_nor_cached(server, caplog):
    caplog.set_level(logging.DEBUG)
    url = with_login(server.url) + "?token=cret"
    server.answers = [bare(403), b"", whole(BODY, 'ETag: "1"', "no header")]
    said = [refusal(read_network, url), refusal(read_network, url), read_network(url).graph]
    for login in ("me:cret/x", "me:cret?x", "me:cret#x"):
        said.append(refusal(read_network, server.url.replace("//", f"//{login}@")))
        assert said[-1] == f"{server.url}: is not a valid URL"
    cached = [(path, path.is_file() and path.read_bytes()) for path in Path("cache").rglob("*")]
    assert "cret" not in f"{said} {caplog.text} {cached}".replace(str(Path.cwd()), "")


def test_a_silent_or_absent_server_is_named(serve, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT", 0.05)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{own.getsockname()[1]}/x"
        assert "cannot fetch it (Connection refused)" in refusal(read_network, url)
        own.listen()
        assert "silent" in refusal(read_network, url)


def test_the_proxy_of_the_environment_is_chosen_for_each_address(server, serve, monkeypatch):
    proxy, direct = serve(), serve()
    monkeypatch.setenv("http_proxy", with_login(proxy.origin).removeprefix("http://"))
    monkeypatch.setenv("no_proxy", f"127.0.0.1:{direct.server_port}")
    proxy.answers, direct.answers = [moved(direct.url)], [whole(BODY)]
    assert links(read_network(server.url)) == "1-2 2-3"
    assert (proxy.paths, server.paths) == ([server.url], [])
    assert proxy.seen("Proxy-Authorization") + direct.seen("Proxy-Authorization") == [LOGIN, None]


def test_a_proxy_of_https_is_shown_no_secret(server, serve, monkeypatch):
    proxy = serve()
    monkeypatch.setenv("https_proxy", proxy.origin)
    monkeypatch.delenv("no_proxy")
    proxy.answers = [bare(407)]
    said = refusal(read_network, with_login(server.url).replace("http", "https") + "?token=cret")
    assert "proxy" in said and "407" in said and "cret" not in said
    assert (proxy.paths, proxy.seen("Authorization")) == ([server.origin[7:]], [None])


@pytest.mark.parametrize(
    ("scheme", "expected"), [("http", "through the proxy"), ("socks5", "http_proxy is not")]
)
def test_a_proxy_that_cannot_be_used_is_named(server, monkeypatch, scheme, expected):
    monkeypatch.delenv("no_proxy")
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        monkeypatch.setenv("http_proxy", with_login(f"{scheme}://127.0.0.1:{own.getsockname()[1]}"))
        said = refusal(read_network, server.url)
    assert expected in said and "cret" not in said
