"""Where the modules of earlier releases are now. To move a module, add it here."""

from netcouple_importers.moved_modules import into

_OF_LADYBUG = ("connection", "edits", "engine", "file", "library", "loading", "tables", "writer")
_OF_NEO4J = ("engine", "errors", "transaction", "values")

MOVED = {
    "netcouple.figures": "netcouple.model.figures",
    "netcouple.pair": "netcouple.model.pair",
    "netcouple.traffic": "netcouple.simulation",
    **into("netcouple.compiled", "compiling jit kernel_cache"),
    **into(
        "netcouple.routing.shortest", "crossing levels repair single single_arcs split weighted"
    ),
    **into("netcouple.routing.bgp", "hierarchy valley_free"),
    "netcouple.routing.bgp_links": "netcouple.routing.bgp.link_router",
    "netcouple.routing.bgp_loads": "netcouple.routing.bgp.loads",
    "netcouple.routing.by_length": "netcouple.routing.lengths.routes",
    "netcouple.routing.by_length_loads": "netcouple.routing.lengths.loads",
    "netcouple.routing.general": "netcouple.routing.lengths.routers",
    **into("netcouple.coupling.allowed", "distances partial places rules"),
    **into("netcouple.coupling.annealing", "energy forecast prices proposals schedule starts"),
    **into("netcouple.coupling.paper", "fits heuristics patterns"),
    "netcouple.coupling.exact": "netcouple.coupling.enumeration",
    "netcouple.store.interpreter": "netcouple.interpreter",
    "netcouple.store.values": "netcouple.interpreter.values",
    **into("netcouple.store.embedded", "dialect"),
    **{f"netcouple.store.ladybug_{one}": f"netcouple.store.embedded.{one}" for one in _OF_LADYBUG},
    "netcouple.store.embedded_queries": "netcouple.store.embedded.queries",
    **into("netcouple.store.neo4j", "local_server"),
    **{f"netcouple.store.neo4j_{one}": f"netcouple.store.neo4j.{one}" for one in _OF_NEO4J},
    **into(
        "netcouple.store.records",
        "attributes changes former_attributes network_record networks observed run_graph run_index "
        "runs studies upstream",
    ),
}
