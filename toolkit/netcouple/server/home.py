"""A server's folder: its data, its private password and the record of its process."""

import json
import os
import secrets
from dataclasses import asdict, dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil

HOST = "127.0.0.1"
BOLT_PORT = 7687
HTTP_PORT = 7474
USERNAME = "neo4j"


@dataclass(frozen=True)
class Server:
    """A server that `start` began."""

    pid: int
    mark: str  # on its command line, since the system gives a pid out again
    bolt_port: int
    http_port: int

    @property
    def uri(self) -> str:
        return f"bolt://{HOST}:{self.bolt_port}"

    @property
    def browser(self) -> str:
        return f"http://{HOST}:{self.http_port}/browser/"

    def process(self) -> psutil.Process | None:
        """None once it has ended, whatever has its pid by now."""
        try:
            process = psutil.Process(self.pid)
            return process if self.mark in process.cmdline() else None
        except (psutil.Error, ValueError, TypeError, OverflowError):
            return None


class Home:
    """`folder`, else NETCOUPLE_NEO4J_HOME, else `netcouple/neo4j` in the user's data folder."""

    def __init__(self, folder: str | Path | None = None) -> None:
        data = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
        chosen = folder or os.environ.get("NETCOUPLE_NEO4J_HOME") or Path(data, "netcouple/neo4j")
        self.folder = Path(os.path.expanduser(chosen)).resolve()
        self.password_file = self.folder / "password"
        self.pid_file = self.folder / "server.pid"
        self.log_file = self.folder / "console.log"

    def running(self) -> Server | None:
        try:
            server = Server(**json.loads(self.pid_file.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            return None
        return server if server.process() else None

    def stale(self) -> bool:
        """A pid file is there, but its server is not."""
        return self.pid_file.exists() and not self.running()

    def record(self, server: Server) -> None:
        write_private(self.pid_file, json.dumps(asdict(server)))

    def password(self) -> str | None:
        """The password that we made. One that the user chose is never written down."""
        try:
            return self.password_file.read_text(encoding="utf-8").strip() or None
        except FileNotFoundError:
            return None

    def make_password(self) -> str:
        password = secrets.token_hex(12)
        write_private(self.password_file, password + "\n")
        return password


def write_private(path: Path, text: str) -> None:
    """Write all of a file or none, for its owner's eyes only."""
    draft = path.with_name(path.name + ".draft")
    draft.unlink(missing_ok=True)
    with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(text.encode())
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def private_password(uri: str) -> str | None:
    """The password that `start` made, if `uri` names its server. No other server is told it."""
    home = Home()
    try:
        address = urlsplit(uri)
        server = home.running() if address.hostname in (HOST, "localhost") else None
        return (
            home.password() if server and server.bolt_port == (address.port or BOLT_PORT) else None
        )
    except (OSError, ValueError):
        return None
