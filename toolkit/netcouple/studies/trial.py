"""One trial: its seeds, and the work. This is all that a worker runs."""

import hashlib
import json
import pickle
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, NamedTuple

import networkx as nx

from netcouple.coupling import SEARCHES
from netcouple.coupling.optimize import solve
from netcouple.coupling.paper.fits import fit_gateways
from netcouple.coupling.question import Question
from netcouple.coupling.result import Result, SearchProgress
from netcouple.errors import NetcoupleError, importer_errors
from netcouple.model.circuits import circuits_of
from netcouple.model.options import as_traffic
from netcouple.model.pair import system_under
from netcouple.model.portable import demands_of, fingerprint, weights_of
from netcouple.model.routed import RoutedSystem
from netcouple.model.system import System
from netcouple.studies.study import Study
from netcouple.version import __version__
from netcouple_importers.circuits import CIRCUITS, Circuit
from netcouple_importers.generators import synthetic
from netcouple_importers.sides import SIDES

Record = dict[str, Any]  # a finished trial, as the store takes it
Source = str | tuple[str, ...]  # a model such as 'ba-ba', or the names of some networks
RESAMPLES = 199


@dataclass(frozen=True)
class Trial:
    study: Study
    source: Source
    probability: float
    method: str
    repetition: int
    version: str = __version__

    @cached_property
    def key(self) -> str:
        return json.dumps([self.source, self.probability, self.method, self.repetition])

    @property
    def pair(self) -> str:
        return self.source.upper() if isinstance(self.source, str) else ",".join(self.source)

    @property
    def seed(self) -> int:
        return _derive(self.study.seed, self.key)

    @property
    def network_seeds(self) -> tuple[int, ...]:
        """Of each network, if a model draws them."""
        sides = SIDES[: self.source.count("-") + 1] if isinstance(self.source, str) else ""
        return tuple(_derive(self.study.seed, self.source, self.repetition, side) for side in sides)

    def __str__(self) -> str:
        return f"{self.method} on {self.pair} at P = {self.probability:g}"


def trials_of(study: Study) -> Iterator[Trial]:
    """Repetition by repetition, so that an unfinished study covers its whole grid."""
    sources: list[Source] = [*study.models, *study.pairs]
    for repetition in range(1, study.repetitions + 1):
        for source, probability, method in product(sources, study.probabilities, study.methods):
            yield Trial(study, source, probability, method, repetition)


class PackedPair(NamedTuple):
    """A system as a worker gets them."""

    fingerprint: str
    data: bytes


def pack(pair: RoutedSystem) -> PackedPair:
    graphs = [_bare(graph) for graph in (*pair.graphs, pair.upstream) if graph is not None]
    observed = [(str(in_a), str(in_b)) for in_a, in_b in pair.observed]
    traffic = as_traffic(weights_of(pair), demands_of(pair))
    return PackedPair(
        fingerprint(pair),
        zlib.compress(pickle.dumps((graphs, len(pair.graphs), observed, traffic))),
    )


def settings_digest(trial: Trial, packed: PackedPair | None) -> str:
    """Of all that decides a trial besides its key."""
    described = json.dumps([trial.study.shared_settings(), packed and packed.fingerprint])
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def perform(trial: Trial, networks: PackedPair | None) -> Record:
    """Run a trial. `networks` are packed, or None where a model draws them."""
    if trial.version != __version__:
        raise NetcoupleError(
            f"a worker has netcouple {__version__} and the study runs on {trial.version}: "
            "install one version everywhere"
        )
    pair = pair_of(trial, networks)
    result = couple(trial, pair)
    details: dict[str, Any] = {
        f"seed_{side}": seed for side, seed in zip(SIDES, trial.network_seeds, strict=False)
    }
    details |= {"version": __version__, "settings": settings_digest(trial, networks)}
    chosen = result.new_links
    can_fit = trial.method in SEARCHES and not result.figures.as_labels  # the fits are of a pair
    if can_fit and pair.degrees[pair.number_links(chosen)].all(axis=1).any():
        fit = fit_gateways(pair, chosen, resamples=RESAMPLES, seed=trial.seed)
        details["fit"] = fit.as_dict()
        details["degrees"] = sorted(Counter(pair.degrees.tolist()).items())
    record = {
        "key": trial.key,
        "pair": trial.pair,
        "probability": trial.probability,
        "method": trial.method,
        "repetition": trial.repetition,
        "seed": trial.seed,
        "link_count": len(result.links),
        "links": result.links,
        "moves": result.moves,
        "seconds": result.seconds,
        **result.figures.as_dict(),
        "details": details,
    }
    return json.loads(json.dumps(record))  # so a fresh record equals a stored one


def couple(
    trial: Trial,
    pair: System,
    seconds: float | None = None,
    progress: Callable[[SearchProgress], None] | None = None,
) -> Result:
    """The trial's coupling; with `seconds`, a short try to time the search by."""
    question = trial.study.question
    search = replace(
        question.search,
        method=trial.method,
        seconds=seconds,
        moves=None if seconds else trial.study.moves,
        seed=trial.seed,
        threads=1,  # the links depend on the number of threads
    )
    constraints = replace(question.constraints, probability=trial.probability)
    result = solve(pair, Question(constraints, question.objective, search), progress)
    if result.interrupted:
        raise KeyboardInterrupt  # the best so far is no finished trial
    return result


def pair_of(trial: Trial, networks: PackedPair | None) -> System:
    return _pair(trial.study, trial.source, trial.network_seeds, networks)


@lru_cache(maxsize=1)
def _pair(
    study: Study, source: Source, seeds: tuple[int, ...], networks: PackedPair | None
) -> System:
    if networks is None:
        with importer_errors():
            drawn = [
                synthetic(model, nodes=study.nodes, degree=study.degree, seed=seed)
                for model, seed in zip(str(source).split("-"), seeds, strict=True)
            ]
        return system_under(study.model, drawn)
    graphs, count, observed, traffic = pickle.loads(zlib.decompress(networks.data))
    upstream = graphs[count] if len(graphs) > count else None
    return system_under(replace(study.model, traffic=traffic), graphs[:count], upstream, observed)


def _bare(graph: nx.Graph) -> nx.Graph:
    """With ids for nodes, and only what routing reads: a worker may lack the user's classes."""
    bare = nx.Graph(name=graph.graph.get("name"))
    bare.add_nodes_from(map(str, graph))
    for one, other, link in graph.edges(data=True):
        contract = {key: str(link[key]) for key in ("relationship", "provider") if key in link}
        bare.add_edge(str(one), str(other), **contract)
    if len(circuits := circuits_of(graph)) > bare.number_of_edges():  # each is a next hop
        bare.graph[CIRCUITS] = [Circuit(one.source, one.target) for one in circuits]
    return bare


def _derive(*parts: Any) -> int:
    """A seed of 48 bits: spreadsheets keep 15 digits."""
    return int.from_bytes(hashlib.sha256(json.dumps(parts).encode()).digest()[:6])
