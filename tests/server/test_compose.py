"""The compose file is validated, not run: that would need a Docker engine."""

import os
import shutil
import subprocess

import yaml

from netcouple.server.jars import VERSION
from tests.support import ROOT, missing_tool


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
