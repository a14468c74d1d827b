"""A run as plain data: what the store keeps, and what reports and exports read."""

import secrets
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

FIGURES = ("c_max", "lambda_c", "lambda_c_queue", "mean_hops", "closeness", "c_max_other_ties")


def new_run_id() -> str:
    # The letter keeps spreadsheets and `--param` from reading an id as a number.
    return "r" + secrets.token_hex(4)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


@dataclass(kw_only=True)
class Run:
    """One scored coupling of the stored networks `a` and `b`.

    A link is (id in a, id in b). Elsewhere a node is labelled 'a:ID' or 'b:ID'.
    """

    id: str = field(default_factory=new_run_id)
    created: str = field(default_factory=now)
    a: str
    b: str
    method: str  # a search method, or 'observed' or 'given' for an evaluated coupling
    links: list[tuple[str, str]]
    kept: list[tuple[str, str]] = field(default_factory=list)  # the links that existed before
    loads: dict[str, float]

    routing: str = "single"
    tie_seed: int = 0
    capacity: float | None = 1000.0  # None where nodes differ; then `capacities` has every node
    capacities: dict[str, float] | None = None
    seed: int | None = None
    threads: int = 1
    moves: int = 0
    seconds: float = 0.0
    interrupted: bool = False
    options: dict[str, Any] = field(default_factory=dict)  # other arguments of `optimize`
    command: str = ""  # repeats the run
    version: str = ""  # of netcouple
    # network name -> graph['fingerprint'] when it was read; the store refuses the run if it differs
    fingerprints: dict[str, str] = field(default_factory=dict, compare=False)

    c_max: float
    lambda_c: float | None  # None where no route passes through any node
    lambda_c_queue: float
    mean_hops: float
    closeness: float
    c_max_other_ties: float | None = None  # `single` routing only
    bottleneck: str  # the node with the largest C(i)/R(i)
    lower_bound: float | None = None  # no coupling of this size has a smaller C_max
    lambda_c_bound: float | None = None  # nor a larger lambda_c
    gap: float | None = None  # lambda_c_bound / lambda_c - 1

    # (moves, seconds, best lambda_c so far)
    history: list[tuple[int, float, float]] = field(default_factory=list)
    # 'random', 'observed', 'kept' -> {'c_max', 'lambda_c', 'mean_hops', 'links' (a count)}
    baselines: dict[str, dict[str, Any]] = field(default_factory=dict)
    # 'simulation', 'failures', 'tradeoff', 'budget', 'fit' -> that command's JSON
    analyses: dict[str, Any] = field(default_factory=dict)

    def network_and_id(self, label: str) -> tuple[str, str]:
        """'a:4766' -> ('KR', '4766')."""
        return (self.a if label[0] == "a" else self.b), label[2:]

    def summary(self) -> dict[str, Any]:
        """The JSON that `evaluate`, `optimize`, `compare` and `show` print."""
        settings = ("a", "b", "routing", "tie_seed", "capacity", "seed", "threads", "interrupted")
        results = (*FIGURES, "lower_bound", "lambda_c_bound", "gap", "baselines", "command")
        network, node = self.network_and_id(self.bottleneck)
        return {
            "run": self.id,
            "method": self.method,
            "links": [list(link) for link in self.links],
            "kept": [list(link) for link in self.kept],
            "moves": self.moves,
            "seconds": self.seconds,
            **{key: getattr(self, key) for key in settings + results},
            "bottleneck": {"network": network, "id": node, "load": self.loads[self.bottleneck]},
        }
