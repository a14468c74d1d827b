"""Java and Maven that are missing, unsuitable or cut short."""

import os

import pytest

from netcouple.errors import NetcoupleError
from netcouple.server.jars import fetch_jars
from netcouple.server.java import find_java
from tests.support import netcouple


@pytest.fixture(autouse=True)
def bare_machine(tmp_path, monkeypatch):
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))


def java(version):
    return f"echo 'openjdk version \"{version}\" 2025-04-15' >&2"


def test_missing_java_is_one_line():
    done = netcouple("neo4j", "start", status=1)
    assert done.stderr.count("\n") == 1 and "needs Java" in done.stderr


@pytest.mark.parametrize(
    ("script", "message"),
    [(java("1.8.0_402"), "is Java 8,"), (java("25"), "is Java 25,"), ("exit 1", "does not run")],
)
def test_unsupported_java(program, script, message):
    program("java", script)
    with pytest.raises(NetcoupleError, match=f"{message}.*17 or 21"):
        find_java()


@pytest.mark.parametrize(("at_home", "folder"), [("21.0.2", "jdk/bin"), ("11.0.1", "bin")])
def test_java_home_comes_first_if_it_suits(program, monkeypatch, tmp_path, at_home, folder):
    program("java", java("17.0.15"))
    program("java", java(at_home), "jdk/bin")
    monkeypatch.setenv("JAVA_HOME", str(tmp_path / "jdk"))
    assert find_java() == str(tmp_path / folder / "java")


def test_missing_maven():
    with pytest.raises(NetcoupleError, match=r"Maven.*not on PATH"):
        fetch_jars(print)


def test_a_broken_download_or_a_damaged_cache_is_fetched_again(program):
    begin = f"PATH={os.defpath}; mkdir lib; echo whole > lib/one.jar"
    program("mvn", f"{begin}; echo '[ERROR] Connection reset'; exit 1")
    with pytest.raises(NetcoupleError, match="could not fetch Neo4j: Connection reset"):
        fetch_jars(print)

    program("mvn", f"{begin}; echo whole > lib/two.jar")
    downloads = []
    jars = fetch_jars(downloads.append)
    assert fetch_jars(downloads.append) == jars and len(downloads) == 1

    (jars / "two.jar").write_text("cut")
    fetch_jars(downloads.append)
    assert (jars / "two.jar").read_text() == "whole\n"
