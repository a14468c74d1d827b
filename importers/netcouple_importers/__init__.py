"""Files and generators in, networkx graphs out.

A network is an `nx.Graph` with text ids. A node may have a `name`. A link may have a
`relationship` ('transit', 'peer' or 'sibling') and, for transit, the id of its `provider`.
`graph.graph` holds the `source`, its `sha256`, and `notes` on what was dropped or ignored. A
country's network also has its `country`. Nodes and links may have numeric attributes, such as
`latitude`, `longitude`, `demand`, `users` and `capacity`. `graph.graph` may also hold `circuits`
and `demands`, as `netcouple_importers.circuits` describes.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from netcouple_importers.errors import ImporterError
from netcouple_importers.moved_modules import keep_importable
from netcouple_importers.released import MOVED

if TYPE_CHECKING:
    from netcouple_importers.circuits import Circuit
    from netcouple_importers.generators import synthetic
    from netcouple_importers.graphs.networks import read_network
    from netcouple_importers.graphs.topohub_networks import list_topohub, read_topohub
    from netcouple_importers.internet.caida import read_caida
    from netcouple_importers.internet.networks import Imported
    from netcouple_importers.internet.routes.reading import read_routes
    from netcouple_importers.plans.capacities import read_capacities
    from netcouple_importers.plans.couplings import read_coupling, read_quotes
    from netcouple_importers.plans.risk_groups import RiskGroup, read_risk_groups
    from netcouple_importers.plans.sites import Sites, read_sites
    from netcouple_importers.plans.traffic import read_traffic
    from netcouple_importers.quotes import Quote

__all__ = [
    "Circuit",
    "Imported",
    "ImporterError",
    "Quote",
    "RiskGroup",
    "Sites",
    "list_topohub",
    "read_caida",
    "read_capacities",
    "read_coupling",
    "read_network",
    "read_quotes",
    "read_risk_groups",
    "read_routes",
    "read_sites",
    "read_topohub",
    "read_traffic",
    "synthetic",
]

# Loaded on first use, so that importing the package does not import networkx.
_MODULES = {
    "Circuit": "circuits",
    "Imported": "internet.networks",
    "Quote": "quotes",
    "RiskGroup": "plans.risk_groups",
    "Sites": "plans.sites",
    "list_topohub": "graphs.topohub_networks",
    "read_caida": "internet.caida",
    "read_capacities": "plans.capacities",
    "read_coupling": "plans.couplings",
    "read_network": "graphs.networks",
    "read_quotes": "plans.couplings",
    "read_risk_groups": "plans.risk_groups",
    "read_routes": "internet.routes.reading",
    "read_sites": "plans.sites",
    "read_topohub": "graphs.topohub_networks",
    "read_traffic": "plans.traffic",
    "synthetic": "generators",
}

keep_importable(MOVED)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
