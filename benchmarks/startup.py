"""The wait around the kernels: whole commands, beside those of a release.

The release comes from the git history. Each version has its own database and kernel cache.
"""

import argparse
import io
import json
import os
import re
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import header, row
from tests.support import DATA, ROOT

FIRST_RELEASE, LAST_RELEASE = "8ea94b3", "e992b62"
AS_REL = DATA / "caida" / "20250901.as-rel2.txt.bz2"
COUNTRIES = DATA / "countries" / "asn-20250901.txt.gz"
REPEATS, COLD_REPEATS = 9, 3
EVALUATE = "evaluate KR JP --observed"
FIRST_SEARCHES = (
    "optimize A B --links 50 --moves 500",
    "optimize KR JP --links 14 --moves 500",
    "optimize KR JP --links 14 --moves 500 --routing bgp",
)
FIRST_RUNS = (
    EVALUATE,
    f"{EVALUATE} --routing split",
    f"{EVALUATE} --routing ecmp",
    f"{EVALUATE} --routing bgp",
    *FIRST_SEARCHES[1:],
)


class Timed(NamedTuple):
    """A command's wall and processor time, and what it printed."""

    seconds: float
    cpu_seconds: float
    output: str
    notes: str


class Version:
    """The source in `tree`, with a database and a kernel cache in `folder`."""

    def __init__(self, tree: Path, folder: Path) -> None:
        self.env = os.environ | {
            "PYTHONPATH": os.pathsep.join(str(tree / part) for part in ("toolkit", "importers")),
            "NETCOUPLE_DB": f"{folder}.db",
            "NUMBA_CACHE_DIR": f"{folder}-kernels",
        }
        self.env.pop("PYTHONDONTWRITEBYTECODE", None)

    def run(self, *words: str | Path, **env: str) -> Timed:
        """Time the command of these `words`, with `env` added to its environment."""
        before, began = os.times(), time.perf_counter()
        command = [sys.executable, "-m", "netcouple", *words]
        done = subprocess.run(command, env=self.env | env, capture_output=True, text=True)
        seconds, after = time.perf_counter() - began, os.times()
        if done.returncode:
            sys.exit(done.stderr)
        return Timed(seconds, sum(after[2:4]) - sum(before[2:4]), done.stdout, done.stderr)

    def import_countries(self, first: str, second: str, *flags: str) -> None:
        """Import two countries of the 2025 Internet, with any further `flags`."""
        countries = ("--countries", COUNTRIES, "--country", first, "--country", second)
        self.run("import", "caida", AS_REL, *countries, *flags)


def released(commit: str, folder: Path) -> Version:
    """The release at this `commit`, unpacked in `folder`."""
    packed = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if packed.returncode:
        sys.exit(f"The release, commit {commit}, is not in the history: use a full clone.")
    with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
        archive.extractall(folder / commit, filter="data")
    return Version(folder / commit, folder / f"release-{commit}")


def print_warm(folder: Path) -> None:
    """`evaluate` with cached kernels. The versions take turns, so that both meet the same noise."""
    versions = released(FIRST_RELEASE, folder), Version(ROOT, folder / "warm")
    for version in versions:
        version.import_countries("KR", "JP")
        version.run(*EVALUATE.split())
    turns = [[version.run(*EVALUATE.split()) for version in versions] for _ in range(REPEATS)]
    header(f"`{EVALUATE}`, median of {REPEATS}", "Release, s", "Now, s", "Ratio")
    for name, field in (("Wall time", 0), ("Processor time", 1)):
        then, now = (statistics.median(turn[side][field] for turn in turns) for side in (0, 1))
        row(name, f"{then:.2f}", f"{now:.2f}", f"{now / then:.2f}")


def print_first_runs(folder: Path) -> None:
    """What compiling adds to a command that finds an empty cache, and what it announces."""
    version = Version(ROOT, folder / "first")
    version.import_countries("KR", "JP", "--upstream")
    header("First run of", "Announced, s", "Compiling, s")
    for number, command in enumerate(FIRST_RUNS):
        cache = str(folder / f"empty-{number}")
        first, second = (version.run(*command.split(), NUMBA_CACHE_DIR=cache) for _ in range(2))
        (announced,) = re.findall(r"Compiling.*: (.*) seconds", first.notes)
        row(f"`{command}`", announced, f"{first.seconds - second.seconds:.0f}")


def print_first_search(folder: Path) -> None:
    """Whole commands that find an empty cache. The versions take turns."""
    versions = released(LAST_RELEASE, folder), Version(ROOT, folder / "cold")
    for version in versions:
        version.import_countries("KR", "JP", "--upstream")
        for seed, name in enumerate("AB"):
            version.run("import", "synthetic", "ba", "--name", name, "--seed", str(seed))
    header(f"First run, median of {COLD_REPEATS}", "Release, s", "Now, s", "Ratio")
    for command in FIRST_SEARCHES:
        turns = [
            [
                version.run(*command.split(), NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=folder)).seconds
                for version in versions
            ]
            for _ in range(COLD_REPEATS)
        ]
        then, now = map(statistics.median, zip(*turns, strict=True))
        row(f"`{command}`", f"{then:.1f}", f"{now:.1f}", f"{now / then:.2f}")


def print_large(folder: Path) -> None:
    """The time of a large `optimize` that is not spent in its search."""
    version = Version(ROOT, folder / "warm")
    version.import_countries("US", "BR")
    command = "optimize US BR --links 100 --seconds 5"
    _, timed = (version.run(*command.split(), "--json") for _ in range(2))
    header("Command", "Outside the search, s")
    row(f"`{command}`", f"{timed.seconds - json.loads(timed.output)['seconds']:.1f}")


TABLES = {
    "warm": print_warm,
    "first": print_first_runs,
    "search": print_first_search,
    "large": print_large,
}


def main() -> None:
    """Print the tables that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", choices=TABLES, help="default: all")
    chosen = parser.parse_args().table
    with tempfile.TemporaryDirectory() as folder:
        for name in [chosen] if chosen else TABLES:
            TABLES[name](Path(folder))
            print()


if __name__ == "__main__":
    main()
