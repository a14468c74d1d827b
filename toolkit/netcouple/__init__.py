"""Choose the links that let two joined networks carry the most traffic.

>>> pair = netcouple.Pair(a, b)  # networkx graphs
>>> netcouple.optimize(pair, links=250, seconds=10, seed=1).figures.lambda_c
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from netcouple.coupling.optimize import optimize as optimize
    from netcouple.coupling.result import Result as Result
    from netcouple.errors import InputError as InputError
    from netcouple.errors import NetcoupleError as NetcoupleError
    from netcouple.figures import Figures as Figures
    from netcouple.pair import Pair as Pair

__version__ = "0.1.0"

# Imported on first use, so that the command line starts without Numba, pandas or a database.
_HOMES = {
    "Figures": "figures",
    "InputError": "errors",
    "NetcoupleError": "errors",
    "Pair": "pair",
    "Result": "coupling.result",
    "optimize": "coupling.optimize",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'netcouple' has no attribute {name!r}")
    return getattr(import_module(f"netcouple.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
