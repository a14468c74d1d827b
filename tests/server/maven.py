"""A Maven repository on loopback, and a user's settings.xml."""

import hashlib
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

from netcouple.server.pins import Jar
from tests.importers.web import bare, whole


def pinned(content, *coordinates):
    return Jar(hashlib.sha256(content).hexdigest(), len(content), *coordinates)


CORE_BYTES, NATIVE_BYTES = b"core" * 5000, b"native"
CORE = pinned(CORE_BYTES, "org.example", "core", "1.0")
NATIVE = pinned(NATIVE_BYTES, "org.example.io", "native", "2.1", "linux")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self)
        path = urlsplit(self.path).path.removeprefix("/maven/")  # a proxy gets the whole URL
        with suppress(ConnectionError):
            self.wfile.write(self.server.answers.get(path, bare(404)))

    def log_message(self, *arguments):
        pass


class Mirror(ThreadingHTTPServer):
    """Gives its `answers` by path, byte for byte. It will serve as a proxy too."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/maven"
        self.answers = {CORE.path: whole(CORE_BYTES), NATIVE.path: whole(NATIVE_BYTES)}
        self.requests = []
        threading.Thread(target=self.serve_forever, args=(0.005,)).start()

    def jars_asked(self):
        return sorted(Path(one.path).name for one in self.requests if one.path.endswith(".jar"))

    def seen(self, header):
        return {request.headers[header] for request in self.requests}

    def stop(self):
        self.shutdown()
        self.server_close()


def xml(tag, *children, **fields):
    inner = [*children, *(xml(name, value) for name, value in fields.items())]
    return f"<{tag}>{''.join(map(str, inner))}</{tag}>"


def write_settings(*sections, file="~/.m2/settings.xml"):
    path = Path(file).expanduser()
    path.parent.mkdir(parents=True, exist_ok=True)
    namespace = "http://maven.apache.org/SETTINGS/1.2.0"
    path.write_text(f'<settings xmlns="{namespace}">{"".join(sections)}</settings>')


def mirrors(*entries):
    """Of pairs: what a mirror stands in for, and its URL."""
    return xml("mirrors", *(xml("mirror", id="firm", mirrorOf=of, url=url) for of, url in entries))


def login(password):
    return xml("servers", xml("server", id="firm", username="ann", password=password))
