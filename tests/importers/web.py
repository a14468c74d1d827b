"""Web servers on the loopback interface that give their `answers` in turn, byte for byte."""

import os
import ssl
import threading
from contextlib import ExitStack, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

BODY = b"1 2\n2 3\n"


def answer(body, *headers, status=200):
    return "\r\n".join([f"HTTP/1.1 {status} x", *headers, "", ""]).encode() + body


def whole(body, *headers):
    return answer(body, f"Content-Length: {len(body)}", *headers)


def chunked(body, end=b"0\r\n\r\n"):
    return answer(b"%x\r\n%s\r\n%s" % (len(body), body, end), "Transfer-Encoding: chunked")


def bare(status):
    return answer(b"", status=status)


def moved(location):
    return answer(b"", f"Location: {location}", status=302)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        self.server.headers.append(self.headers)
        sent = self.server.answers.pop(0)
        with suppress(ConnectionError):
            for piece in [sent] if isinstance(sent, bytes) else sent:
                self.wfile.write(piece)

    do_CONNECT = do_GET


class Server(HTTPServer):
    def __init__(self, certificate=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answers, self.paths, self.headers = [], [], []
        self.origin = f"{'https' if certificate else 'http'}://127.0.0.1:{self.server_port}"
        self.url = f"{self.origin}/data/net.txt"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            certificate.configure_cert(context)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.005,)).start()

    def seen(self, header):
        """Its value in each request."""
        return [headers[header] for headers in self.headers]

    def stop(self):
        self.shutdown()
        self.server_close()


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Starts a `Server`. The test has an empty cache and no proxy."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "*")
    with ExitStack() as stack:

        def start(certificate=None):
            stack.callback((started := Server(certificate)).stop)
            return started

        yield start


@pytest.fixture
def server(serve):
    return serve()
