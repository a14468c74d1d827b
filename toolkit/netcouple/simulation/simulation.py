"""The entry point: a run at a given rate, or a search for the threshold."""

import time
from collections.abc import Callable, Iterable
from typing import overload

import numpy as np

from netcouple import checks
from netcouple.errors import InputError, UsageError
from netcouple.limits import require_memory
from netcouple.model.nodes import Link
from netcouple.model.system import System
from netcouple.routing.forwarding import ForwardingTable
from netcouple.simulation.flow import DRAW, Flow, settling_steps
from netcouple.simulation.results import Threshold, Traffic
from netcouple.simulation.senders import Senders
from netcouple.simulation.threshold import CONFIDENCE, find_threshold

StageDone = Callable[[str, float], None]  # the stage, and the share of it that is done
DEFAULT_HOPS = 5e7
MOST_STEPS = 10**8
MOST_PACKETS = 2**62  # that a run can count


@overload
def simulate(
    pair: System,
    links: Iterable[Link],
    rate: None = None,
    *,
    seed: int = 0,
    progress: StageDone | None = None,
) -> Threshold: ...


@overload
def simulate(
    pair: System,
    links: Iterable[Link],
    rate: float,
    *,
    steps: int | None = None,
    seed: int = 0,
    progress: StageDone | None = None,
) -> Traffic: ...


def simulate(
    pair: System,
    links: Iterable[Link],
    rate: float | None = None,
    *,
    steps: int | None = None,
    seed: int = 0,
    progress: StageDone | None = None,
) -> Threshold | Traffic:
    """Send packets through `pair` joined by `links`, with its routes, traffic and node limits.

    In each step, rate x N packets with ends drawn from the traffic join their sources' queues, and
    every node moves its first R(i) packets one hop. A packet leaves on reaching its destination.
    Traffic with no route makes no packets. Links have no capacity here, whatever the pair says.

    rate:     new packets per node and step. Without it, search for where congestion starts.
    steps:    the length of a run at `rate`, warm-up included. The default takes about a second.
    seed:     the same seed gives the same result.
    progress: called with the stage, and the share of it that is done.
    """
    check_request(rate, steps, seed)
    numbered = pair.number_coupling(links)
    if not pair.is_joined_by(numbered):
        raise InputError(f"these links do not join {pair.title}, so some packets have no route")
    report = progress or (lambda stage, done: None)
    job = f"simulating {pair.size:,} nodes" + ("" if rate is None else f" at rate {rate:g}")

    def reserve(needed: int) -> None:
        require_memory(pair.memory_needed() + needed, job)

    routes = pair.router.forwarding(numbered, reserve, lambda done: report("Finding routes", done))
    senders = Senders(pair, numbered, routes)
    capacities = simulated_capacities(pair)

    def reserve_queues(needed: int) -> None:
        reserve(routes.table.nbytes + routes.forks.nbytes + needed)

    rng, began = np.random.default_rng(seed), time.perf_counter()
    if rate is None:
        estimate, probes = find_threshold(senders, capacities, rng, reserve_queues, report)
        return Threshold(
            lambda_c_simulated=estimate.rate,
            interval=(estimate.low, estimate.high),
            confidence=CONFIDENCE,
            bottleneck=pair.labels[estimate.node],
            hops=sum(probe.hops for probe in probes),
            seed=int(seed),
            seconds=time.perf_counter() - began,
            probes=probes,
        )

    packets = float(rate) * senders.packets_per_rate
    steps = int(steps or _default_steps(routes, packets, pair.capacities))
    if not 1 <= packets * steps <= MOST_PACKETS:
        amount = "no packets" if packets * steps < 1 else "too many packets to count"
        raise UsageError(f"a rate of {rate:g} makes {amount} in {steps:,} steps")
    flow = Flow(senders, capacities, packets, steps, rng, reserve_queues)
    return _measure(pair, flow, float(rate), int(seed), report)


def simulated_capacities(system: System) -> np.ndarray:
    """For every node. Upstream ASes limit nothing."""
    return np.append(system.capacities, np.full(len(system.labels) - system.size, np.inf))


def check_request(rate: float | None, steps: int | None, seed: int) -> None:
    if rate is not None:
        checks.positive("the rate", rate)
    if steps is not None and rate is None:
        raise UsageError("steps needs a rate: the search for the threshold sets its own")
    if steps is not None:
        checks.whole(1, MOST_STEPS)("steps", steps)
    checks.whole(0)("seed", seed)


def _default_steps(routes: ForwardingTable, packets: float, capacities: np.ndarray) -> int:
    # A hop costs about as much as passing over two idle nodes, and a step as a hundred hops.
    work = min(packets * routes.mean_hops, capacities.sum() + min(packets, DRAW))
    work += len(capacities) / 2 + 100
    return max(int(DEFAULT_HOPS / work), 2 * settling_steps(routes))


def _measure(system: System, flow: Flow, rate: float, seed: int, report: StageDone) -> Traffic:
    import pandas as pd

    def progress(done: float) -> None:
        report(f"Simulating rate {rate:.4g}", done)

    began = time.perf_counter()
    warm_up = min(max(flow.steps // 5, settling_steps(flow.routes)), flow.sure_steps // 2)
    start, end = flow.run_until(warm_up, progress), flow.run_until(flow.steps, progress)
    seconds, window = time.perf_counter() - began, end.since(start)
    throughput = window.forwarded / window.steps
    columns = {
        "throughput": throughput,
        "utilisation": throughput / simulated_capacities(system),
        "queue": end.waiting,
        "growth": window.waiting / window.steps,
    }
    return Traffic(
        rate=rate,
        order_parameter=max(0.0, int(window.waiting.sum()) / max(window.made, 1)),
        mean_delay=window.delay / window.delivered if window.delivered else None,
        steps=end.steps,
        warm_up=warm_up,
        cut_short=end.steps < flow.steps,
        made=end.made,
        delivered=end.delivered,
        in_network=int(end.waiting.sum()),
        hops=int(end.forwarded.sum()),
        seed=seed,
        seconds=seconds,
        nodes=pd.DataFrame(columns, pd.Index(system.labels, name="node")),
    )
