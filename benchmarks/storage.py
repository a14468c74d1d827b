"""Import, read and delete the 2025 Internet on both engines, beside a plain load into networkx.

Each step is a process of its own, timed from start to end, so start-up counts and the peak memory
is that step's alone.
"""

import argparse
import bz2
import os
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netcouple.server import control
from netcouple.server.home import Home
from tests.neo4j_fixtures import free_ports
from tests.support import COMMAND, DATA

AS_REL = DATA / "caida" / "20250901.as-rel2.txt.bz2"
SHARES = {"tenth": 0.1, "whole": 1.0}

# The peer times itself: decompressing and loading, without start-up.
PEER = """
import bz2, sys, time, networkx
began = time.perf_counter()
with bz2.open(sys.argv[1], "rt") as lines:
    graph = networkx.Graph()
    graph.add_edges_from(line.split("|")[:2] for line in lines if line[0] != "#")
print(time.perf_counter() - began, graph.number_of_edges())
"""
READ = """
from netcouple.store import open_store
with open_store() as store:
    print(store.network("internet").number_of_edges())
"""


def measure(command: list[str], env: dict[str, str]) -> tuple[float, float, str]:
    """Seconds, peak resident MiB, and what the process printed."""
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            command, env={**os.environ, **env}, stdout=output, stderr=subprocess.STDOUT
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        output.seek(0)
        printed = output.read()
    if status:
        sys.exit(printed)
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), printed


def first_part(share: float, folder: Path) -> Path:
    """The file's first lines. They are the oldest ASes' links, so hubs keep their degree."""
    if share == 1:
        return AS_REL
    lines = bz2.decompress(AS_REL.read_bytes()).splitlines(keepends=True)
    path = folder / f"{share}.as-rel2.txt.bz2"
    path.write_bytes(bz2.compress(b"".join(lines[: int(share * len(lines))])))
    return path


@contextmanager
def database(engine: str, folder: Path) -> Iterator[dict[str, str]]:
    """The environment that picks a new, empty database."""
    if engine == "ladybug":
        yield {"NETCOUPLE_DB": str(folder / "benchmark.db")}
        return
    home, password = Home(folder / "neo4j"), secrets.token_hex(8)
    bolt_port, http_port = free_ports(2)
    server = control.start(
        home, bolt_port=bolt_port, http_port=http_port, heap="1g", password=password
    )
    try:
        yield {
            "NETCOUPLE_DB": server.uri,
            "NEO4J_USERNAME": "neo4j",
            "NEO4J_PASSWORD": password,
            "NEO4J_DATABASE": "neo4j",
        }
    finally:
        control.stop(home)


def print_steps(engine: str, path: Path, env: dict[str, str]) -> None:
    peer_seconds, _ = measure([sys.executable, "-c", PEER, str(path)], {})[2].split()
    steps = {
        "import": measure([*COMMAND, "import", "caida", str(path), "--name", "internet"], env),
        "read back": measure([sys.executable, "-c", READ], env),
        "delete": measure([*COMMAND, "delete", "internet"], env),
    }
    links = int(steps["read back"][2])
    for step, (seconds, peak, _) in steps.items():
        print(
            f"| {engine} | {links:,} | {step} | {seconds:.1f} | {seconds / links * 1e6:.0f} "
            f"| {seconds / float(peer_seconds):.1f} | {peak:,.0f} |",
            flush=True,
        )


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", choices=["ladybug", "neo4j"], help="default: both")
    parser.add_argument("--size", choices=SHARES, help="default: both")
    chosen = parser.parse_args(arguments)
    if not AS_REL.exists():
        print(f"Storage is not measured: {AS_REL} is absent (set NETCOUPLE_DATA).")
        return
    print("| Engine | Links | Step | Seconds | Microseconds a link | / networkx load | Peak MiB |")
    print("|---|--:|---|--:|--:|--:|--:|")
    for engine in [chosen.engine] if chosen.engine else ["ladybug", "neo4j"]:
        with tempfile.TemporaryDirectory() as folder, database(engine, Path(folder)) as env:
            for size in [chosen.size] if chosen.size else SHARES:
                print_steps(engine, first_part(SHARES[size], Path(folder)), env)


if __name__ == "__main__":
    main()
