"""Which jars make up Neo4j, and the SHA-256 sum that each must have."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

VERSION = "5.26.30"
LIST = Path(__file__).with_name("pins.txt")


@dataclass(frozen=True)
class Jar:
    """One file of a Maven repository."""

    sha256: str
    size: int
    group: str
    artifact: str
    version: str
    classifier: str = ""

    @property
    def name(self) -> str:
        """Its file's name."""
        return "-".join(filter(None, (self.artifact, self.version, self.classifier))) + ".jar"

    @property
    def path(self) -> str:
        """Its place in a repository."""
        return "/".join((*self.group.split("."), self.artifact, self.version, self.name))

    def matches(self, file: Path) -> bool:
        """Whether `file` is this jar, byte for byte."""
        try:
            return sha256_of(file) == self.sha256
        except OSError:
            return False


def pinned_jars() -> list[Jar]:
    """The server's jars and Browser's."""
    rows = [line.split() for line in LIST.read_text().splitlines() if not line.startswith("#")]
    return [Jar(sha256, int(size), *coordinates.split(":")) for sha256, size, coordinates in rows]


def sha256_of(file: Path) -> str:
    """The sum of `file`, in hexadecimal."""
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
