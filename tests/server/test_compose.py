"""The compose file is validated, not run: that would need a Docker engine."""

import os
import shutil
import subprocess

import pytest
import yaml

from netcouple.server.pins import VERSION
from tests.support import ROOT, missing_tool


@pytest.mark.slow
def test_compose_file_is_valid_and_keeps_to_loopback():
    if not shutil.which("docker-compose"):
        missing_tool("docker-compose is not on PATH")
    done = subprocess.run(
        ["docker-compose", "--file", ROOT / "docker-compose.yml", "config"],
        env={**os.environ, "NEO4J_PASSWORD": "from-the-shell"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    config = yaml.safe_load(done.stdout)
    service = config["services"]["neo4j"]
    assert service["image"] == f"neo4j:{VERSION.rpartition('.')[0]}-community"
    assert service["environment"]["NEO4J_AUTH"] == "neo4j/from-the-shell"
    assert ["127.0.0.1" in str(port) for port in service["ports"]] == [True, True]
    assert "/data" in str(service["volumes"]) and "data" in config["volumes"]
    assert service["healthcheck"]["test"][0] == "CMD"


def start_with(password):
    """Run the file's check of the password, with `echo` in place of the image's entrypoint."""
    service = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]
    words = [word.replace("$$", "$") for word in service["entrypoint"]]
    *check, entrypoint = words[words.index("bash") :]
    return subprocess.run(
        [*check, "echo", entrypoint, *service["command"]],
        env={**os.environ, "NEO4J_AUTH": f"neo4j/{password}"},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("password", ["", "secret/secret", "secretly/", "secretly/true", "-secret"])
def test_a_password_that_the_image_would_log_or_cut_is_refused_unseen(password):
    done = start_with(password)
    assert (done.returncode, done.stdout) == (1, "")
    assert "Set NEO4J_PASSWORD" in done.stderr and "secret" not in done.stderr


@pytest.mark.parametrize("password", ["plain-secret", "a b*'\"$(c)\\é"])
def test_any_other_password_reaches_the_image(password):
    done = start_with(password)
    assert (done.stdout, done.stderr) == ("/startup/docker-entrypoint.sh neo4j\n", "")
