"""The one line that says that a command must compile kernels, and how long all of that will take.

Kernels compile when they are first called, so no list of them exists beforehand. The estimate
goes by the stages of the job. `python -m benchmarks.startup` sets it beside the true time.
"""

import re
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from netcouple.cli.output import note
from netcouple.compiled import compiling
from netcouple.coupling import SEARCHES
from netcouple.limits import cores
from netcouple.model.options import HOPS, UNIFORM, Model
from netcouple.routing.registry import ROUTINGS

# Seconds of compiling, on a processor that runs `_slowness`'s loop in LOOP_SECONDS
GRAPHS = 2  # what every routing needs
ROUTING = 4
REPAIRING_SEARCH = 6
MOVES = 6  # of that search, which a second core would compile meanwhile
OTHER_SEARCH = 2
CUTS = 5
SIMULATION = 3
LOOP_SECONDS = 0.085

SEARCHING_COMMANDS = ("demo", "optimize", "compare", "budget", "tradeoff", "study")
ROUTING_COMMANDS = (
    *SEARCHING_COMMANDS,
    "evaluate",
    "failures",
    "upgrades",
    "sensitivity",
    "rescore",
    "simulate",
    "report",
)


class Stage(NamedTuple):
    """Some kernels of a `package`, which take `seconds` to compile. `name` says which."""

    package: str
    name: str
    seconds: float

    @property
    def marker(self) -> Path:
        """The file that a command leaves among the cached kernels once it has used them."""
        from netcouple.compiled.jit import cache_of

        return cache_of(self.package) / f"ready-{self.name}"


def stages_of(command: str, flags: Mapping[str, Any]) -> list[Stage]:
    """The stages of `command`, given the values of its `flags` by their names in Python."""
    if command == "validate":
        return [Stage("routing", "any", GRAPHS), Stage("routing", "bgp-paths", ROUTING)]
    if command not in ROUTING_COMMANDS:
        return []
    routing = ROUTINGS.get(flags.get("routing") or "", ROUTINGS[Model().routing])
    even = flags.get("traffic") in (None, UNIFORM, [], [UNIFORM])
    plain = flags.get("length") in (None, HOPS) and not (
        flags.get("link_capacity") or flags.get("new_link_capacity") or flags.get("survive")
    )
    model = f"{routing.name}-{'even' if even else 'uneven'}-{'plain' if plain else 'general'}"
    if "routing" in flags or command in SEARCHING_COMMANDS:
        stages = [Stage("routing", "any", GRAPHS), Stage("routing", model, ROUTING)]
    else:  # a stored run's kernels were compiled when it was made, unless none are cached at all
        stages = [Stage("routing", "any", GRAPHS + ROUTING)]
    methods = re.findall(r"[\w-]+", str(flags.get("method") or flags.get("methods") or "sa"))
    if command in SEARCHING_COMMANDS and set(methods) & set(SEARCHES):
        repairs = routing.repaired_as and even and plain
        name, seconds = ("repair", REPAIRING_SEARCH) if repairs else ("search", OTHER_SEARCH)
        stages.append(Stage("coupling", name, seconds + MOVES * bool(repairs and cores() == 1)))
    if flags.get("survive") or flags.get("inside"):
        stages.append(Stage("routing", "cuts", CUTS))
    if command == "simulate":
        stages.append(Stage("simulation", "queues", SIMULATION))
    return stages


@contextmanager
def announcing(stages: list[Stage]) -> Iterator[None]:
    """Within it, the first compilation is announced, with the time that all `stages` need."""
    said: list[str] = []

    def announce() -> None:
        if not said:
            seconds = _slowness() * sum(one.seconds for one in stages if not one.marker.exists())
            wait = f"about {5 * round(seconds / 5)} seconds" if seconds > 4 else "a few seconds"
            said.append(f"Compiling kernels for this processor: {wait}. Later runs reuse them.")
            note(said[0])

    with compiling.watching(announce):
        yield
    for stage in stages:
        with suppress(OSError):
            stage.marker.parent.mkdir(parents=True, exist_ok=True)
            stage.marker.touch()


def _slowness() -> float:
    """How many times as long this processor takes, with whatever else it has to do just now."""
    began = time.perf_counter()
    sum(len(str(number)) for number in range(500_000))
    return (time.perf_counter() - began) / LOOP_SECONDS
