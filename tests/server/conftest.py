import os

import pytest

from netcouple.server.home import Home


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The default home, which must never be the developer's own."""
    monkeypatch.delenv("NETCOUPLE_NEO4J_HOME", raising=False)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "my data"))
    return Home()


@pytest.fixture
def program(tmp_path):
    """Write a shell script into a folder of programs, and return the folder."""

    def write(name, script, folder="bin"):
        path = tmp_path / folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return str(path.parent)

    return write


@pytest.fixture
def new_user(tmp_path, monkeypatch):
    """With an empty home and cache, and no Maven, mirror or proxy."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    for name in ("MAVEN_HOME", "NETCOUPLE_MAVEN_MIRROR", "NETRC"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "user"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
