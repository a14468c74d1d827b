"""Choose the links that let one network, or several joined ones, carry the most traffic.

>>> pair = netcouple.Pair(a, b)  # networkx graphs
>>> netcouple.optimize(pair, links=250, seconds=10, seed=1).figures.lambda_c
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from netcouple.released import MOVED
from netcouple.version import __version__ as __version__
from netcouple_importers.moved_modules import keep_importable

if TYPE_CHECKING:
    from netcouple.coupling.optimize import optimize as optimize
    from netcouple.coupling.paper.fits import fit_gateways as fit_gateways
    from netcouple.coupling.result import Result as Result
    from netcouple.errors import InputError as InputError
    from netcouple.errors import NetcoupleError as NetcoupleError
    from netcouple.model.figures import Figures as Figures
    from netcouple.model.pair import Pair as Pair
    from netcouple.model.system import System as System
    from netcouple.planning.budget import budget as budget
    from netcouple.planning.failures import failures as failures
    from netcouple.planning.rescoring import rescore as rescore
    from netcouple.planning.sensitivity import sensitivity as sensitivity
    from netcouple.planning.tradeoff import tradeoff as tradeoff
    from netcouple.planning.upgrades import upgrades as upgrades
    from netcouple.queries import CypherWarning as CypherWarning
    from netcouple.queries import load_network as load_network
    from netcouple.queries import load_run as load_run
    from netcouple.queries import query as query
    from netcouple.simulation import simulate as simulate
    from netcouple.studies import run_study as run_study
    from netcouple.workflows.library import load_pair as load_pair
    from netcouple.workflows.library import load_system as load_system
    from netcouple.workflows.library import save_network as save_network
    from netcouple.workflows.library import save_run as save_run
    from netcouple.workflows.validate import validate as validate

# Imported on first use, so that the command line starts without Numba, pandas or a database.
_HOMES = {
    "CypherWarning": "queries",
    "Figures": "model.figures",
    "InputError": "errors",
    "NetcoupleError": "errors",
    "Pair": "model.pair",
    "Result": "coupling.result",
    "System": "model.system",
    "budget": "planning.budget",
    "failures": "planning.failures",
    "fit_gateways": "coupling.paper.fits",
    "load_network": "queries",
    "load_pair": "workflows.library",
    "load_run": "queries",
    "load_system": "workflows.library",
    "optimize": "coupling.optimize",
    "query": "queries",
    "rescore": "planning.rescoring",
    "run_study": "studies",
    "save_network": "workflows.library",
    "save_run": "workflows.library",
    "sensitivity": "planning.sensitivity",
    "simulate": "simulation",
    "tradeoff": "planning.tradeoff",
    "upgrades": "planning.upgrades",
    "validate": "workflows.validate",
}
__all__ = list(_HOMES)

keep_importable(MOVED)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'netcouple' has no attribute {name!r}")
    return getattr(import_module(f"netcouple.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
