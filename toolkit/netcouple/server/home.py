"""A server's folder: its data, its private password and the record of its process."""

import json
import secrets
from dataclasses import asdict
from pathlib import Path

from netcouple.errors import NetcoupleError
from netcouple.files import replacing
from netcouple.store.neo4j.local_server import BOLT_PORT, HOST, LocalServer, ServerFolder

__all__ = ["BOLT_PORT", "HOST", "HTTP_PORT", "USERNAME", "Home", "LocalServer", "write_private"]

HTTP_PORT = 7474
USERNAME = "neo4j"


class Home(ServerFolder):
    """A server's `folder`, for those who start and stop the server. The store only reads it."""

    def __init__(self, folder: str | Path | None = None) -> None:
        super().__init__(folder)
        if self.folder.exists() and not self.folder.is_dir():
            raise NetcoupleError(f"Neo4j's home must be a folder, and {self.folder} is not one")

    def stale(self) -> bool:
        """A pid file is there, but its server is not."""
        return self.pid_file.exists() and not self.running()

    def record(self, server: LocalServer) -> None:
        """Note that `server` runs on this folder."""
        write_private(self.pid_file, json.dumps(asdict(server)))

    def make_password(self) -> str:
        """A new password, which is kept in the folder."""
        password = secrets.token_hex(12)
        write_private(self.password_file, password + "\n")
        return password


def write_private(path: Path, text: str) -> None:
    """Write all of `text` to `path` or none, for its owner's eyes only."""
    with replacing(path, private=True) as file:
        file.write(text.encode())
