"""Finding the Neo4j that `netcouple neo4j start` began, and the password that it made."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil

HOST = "127.0.0.1"
BOLT_PORT = 7687


@dataclass(frozen=True)
class LocalServer:
    """A server that `start` began."""

    pid: int
    mark: str  # on its command line, since the system gives a pid out again
    bolt_port: int
    http_port: int

    @property
    def uri(self) -> str:
        """Its address for drivers."""
        return f"bolt://{HOST}:{self.bolt_port}"

    @property
    def browser(self) -> str:
        """Its address for Neo4j Browser."""
        return f"http://{HOST}:{self.http_port}/browser/"

    def process(self) -> psutil.Process | None:
        """None once it has ended, whatever has its pid by now."""
        try:
            process = psutil.Process(self.pid)
            return process if self.mark in process.cmdline() else None
        except (psutil.Error, ValueError, TypeError, OverflowError):
            return None


class ServerFolder:
    """`folder`, else NETCOUPLE_NEO4J_HOME, else `netcouple/neo4j` in the user's data folder."""

    def __init__(self, folder: str | Path | None = None) -> None:
        data = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
        chosen = folder or os.environ.get("NETCOUPLE_NEO4J_HOME") or Path(data, "netcouple/neo4j")
        self.folder = Path(os.path.expanduser(chosen)).resolve()
        self.password_file = self.folder / "password"
        self.pid_file = self.folder / "server.pid"
        self.log_file = self.folder / "console.log"

    def running(self) -> LocalServer | None:
        """The folder's server, if it is running."""
        try:
            server = LocalServer(**json.loads(self.pid_file.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            return None
        return server if server.process() else None

    def password(self) -> str | None:
        """The password that we made. One that the user chose is never written down."""
        try:
            return self.password_file.read_text(encoding="utf-8").strip() or None
        except FileNotFoundError:
            return None


def private_password(uri: str) -> str | None:
    """The password that `start` made, if `uri` names its server. No other server is told it."""
    home = ServerFolder()
    try:
        address = urlsplit(uri)
        server = home.running() if address.hostname in (HOST, "localhost") else None
        return (
            home.password() if server and server.bolt_port == (address.port or BOLT_PORT) else None
        )
    except (OSError, ValueError):
        return None
