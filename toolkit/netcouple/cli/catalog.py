"""`list`, `show` and `delete`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple.cli import options
from netcouple.cli.output import number, print_json, print_table, say
from netcouple.errors import UsageError
from netcouple_importers.sides import SIDES, UPSTREAM
from netcouple_importers.wording import joined_by_and, name_to_show

if TYPE_CHECKING:
    from netcouple.store import Store

Target = Annotated[
    list[str],
    typer.Argument(
        metavar="NAME",
        help="A network's or a study's name, a run's id, or 'last' for the latest run. If two "
        "share a name, put the word network, run or study before it.",
    ),
]

# Headings -> keys, for the tables of `list`
TABLES = {
    "networks": {
        "Network": "name",
        "Nodes": "nodes",
        "Links": "edges",
        "Circuits": "circuit_count",
        "Demands": "demand_count",
        "On nodes": "attributes",
        "On links": "link_attributes",
        "Source": "source",
    },
    "runs": {
        "Run": "id",
        "Created (UTC)": "created",
        "Networks": "networks",
        "Method": "method",
        "Routing": "routing",
        "Traffic": "traffic",
        "Length": "length",
        "Links": "link_count",
        "C_max": "c_max",
        "lambda_c": "lambda_c",
        "Detour": "detour",
        "Headroom": "headroom",
        "Worst headroom": "worst_headroom",
        "km": "km",
        "Cost": "cost",
    },
    "studies": {"Study": "name", "Created (UTC)": "created", "Trials": "trials"},
}
# A column in which every row has this value is left out.
USUAL: dict[str, Any] = {
    **{"routing": "single", "traffic": "uniform", "length": "hops"},
    **dict.fromkeys(("detour", "headroom", "worst_headroom", "km", "cost")),
    **dict.fromkeys(("circuit_count", "demand_count")),
    **{"attributes": {}, "link_attributes": {}},
}
# Headings -> keys, for a run's links
OF_LINKS = {
    "Load": "link_loads",
    "Worst load": "worst_link_loads",
    "Capacity": "link_capacities",
    "Length": "link_lengths",
    "km": "link_km",
    "Cost": "link_costs",
    "Place": "places",
}
LINKS_SHOWN = 30


def list_all(
    what: Annotated[
        str | None, typer.Argument(metavar="networks|runs|studies", help="List only this kind.")
    ] = None,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """List the stored networks, runs and studies."""
    from netcouple.store import open_store

    if what is not None and what not in TABLES:
        raise UsageError(f"list takes networks, runs or studies, not {what!r}")
    with open_store(db) as store, store.reading():
        stored = {kind: getattr(store, kind)() for kind in ([what] if what else TABLES)}
    if as_json:
        return print_json(stored)
    filled = [kind for kind, rows in stored.items() if rows]
    for kind in filled:
        if kind != filled[0]:
            say()
        _print_rows(kind, stored[kind])
    if not filled:
        say(f"No {what or 'networks, runs or studies'} in {store.location}.")


def show(target: Target, db: options.Db = None, as_json: options.Json = False) -> None:
    """Show a network, a run or a study.

    $ netcouple show last
    """
    from netcouple.store import open_store
    from netcouple.store.describe import describe

    with open_store(db) as store, store.reading():
        kind, name = _identify(store, target)
        document = describe(store, kind, name)
    if as_json:
        return print_json(document)
    {"network": _print_network, "run": _print_run, "study": _print_study}[kind](document)


def delete(target: Target, db: options.Db = None, as_json: options.Json = False) -> None:
    """Delete a network, a run or a study.

    A network takes its runs and its observed links with it, and a study takes its trials.

    $ netcouple delete study asia
    """
    from netcouple.store import open_store

    with open_store(db) as store:
        kind, name = _identify(store, target)
        changes = getattr(store, f"delete_{kind}")(name)
    if as_json:
        gone = asdict(changes).items()
        return print_json({key: value for key, value in gone if key.startswith(("del", "det"))})
    for line in changes.notes():
        say(line)


def _identify(store: "Store", target: list[str]) -> tuple[str, str]:
    from netcouple.store.describe import KINDS, kind_of

    if len(target) == 1:
        return kind_of(store, target[0]), target[0]
    if len(target) > 2 or target[0] not in KINDS:
        raise UsageError("give one name, after network, run or study if need be")
    return target[0], target[1]


def _moment(created: str) -> str:
    return created[:16].replace("T", " ")


def _print_rows(kind: str, rows: list[dict[str, Any]]) -> None:
    shown = {
        heading: key
        for heading, key in TABLES[kind].items()
        if key not in USUAL or any(row[key] != USUAL[key] for row in rows)
    }
    print_table(list(shown), ([_cell(row, key) for key in shown.values()] for row in rows))


def _cell(row: dict[str, Any], key: str) -> Any:
    if isinstance(row[key], dict | list):
        return ", ".join(row[key])
    return _moment(row[key]) if key == "created" else row[key]


def _attributes(properties: dict[str, str]) -> str:
    return ", ".join(
        name if name == stored else f"{name} (in Cypher: {stored})"
        for name, stored in properties.items()
    )


def _print_facts(facts: dict[str, Any]) -> None:
    shown = {name: value for name, value in facts.items() if value not in (None, "")}
    width = max(map(len, shown), default=0)
    for name, value in shown.items():
        say(f"  {name:<{width}}  {number(value)}")


def _print_network(network: dict[str, Any]) -> None:
    say(f"Network {network['name']}")
    observed = ", ".join(f"{count:,} to {name}" for name, count in network["observed"].items())
    _print_facts(
        {
            "nodes": network["nodes"],
            "links": network["edges"],
            "circuits": network["circuit_count"],
            "demands": network["demand_count"],
            "mean degree": network["mean_degree"],
            "country": network["country"],
            "holds": "every AS of the country, connected or not" if network["all_ases"] else None,
            "upstream of": ", ".join(network["upstream_of"]),
            "node attributes": _attributes(network["attributes"]),
            "link attributes": _attributes(network["link_attributes"]),
            "circuit attributes": _attributes(network["circuit_attributes"]),
            "circuit text": _attributes(network["circuit_text"]),
            "observed links": observed,
            "source": network["source"],
            "sha256": network["sha256"],
            "notes": "; ".join(network["notes"]),
        }
    )
    if hubs := [
        [hub["id"], name_to_show(hub["id"], hub["name"]) or hub["id"], hub["degree"]]
        for hub in network["hubs"]
    ]:
        say()
        print_table(["Best connected", "Name", "Degree"], hubs)
    if network["runs"]:
        say()
        _print_rows("runs", network["runs"])


def _print_run(run: dict[str, Any]) -> None:
    from netcouple.runs import FIGURES
    from netcouple.store.describe import OF_THE_WORST_CASE

    sides = dict(zip(SIDES, run["networks"], strict=False))

    def named(side: str, node: str) -> str:
        name = name_to_show(node, run["names"].get(f"{side}:{node}"))
        return f"{node} ({name})" if name else node

    def located(node: dict[str, str]) -> str:
        side = next((side for side in sides if sides[side] == node["network"]), UPSTREAM)
        return f"{node['network']} {named(side, node['id'])}"

    def ends(position: int) -> tuple[str, list[str]]:
        nodes = [link[position] for link in run["links"]]
        if not run["labelled"]:
            return run["networks"][position], [named(SIDES[position], node) for node in nodes]
        cells = [f"{sides[label[0]]} {named(label[0], label[2:])}" for label in nodes]
        return ("Between", "And")[position], cells

    def with_new(given: Any, new: float | None) -> str | None:
        shown = f"{given:,g}" if isinstance(given, float) else given
        if new in (None, given) or not run["links"]:
            return shown
        return f"{shown}, and " * (given is not None) + f"{new:,g} for a new link"

    unit = "" if run["traffic_has_unit"] else ", in no unit"
    total = f"{number(run['total_traffic'])} in all{unit}"
    effort = f"{run['moves']:,} moves in {run['seconds']:.1f} s" if run["moves"] else None
    search = run["search"], effort, run["optimal"] and "proven optimal"
    stopped = ", interrupted" if run["interrupted"] else ""
    say(f"Run {run['run']}: {joined_by_and(run['networks'])}, {run['method']}{stopped}")
    link = run["bottleneck_link"]
    _print_facts(
        {
            "created": _moment(run["created"]) + " UTC",
            "links": len(run["links"]),
            **{key: run[key] for key in (*FIGURES, "km", "cost", "lower_bound")},
            **{key: run[key] for key in ("headroom_bound", "detour_bound")},
            "gap": None if run["gap"] is None else f"{run['gap']:.1%}",
            "bottleneck link": link and f"{located(link['from'])} to {located(link['to'])}",
            "its circuit": link and link.get("circuit"),
            "busiest node" if link else "bottleneck": located(run["bottleneck"]),
            "survives": ", ".join(run["survive"] or ()),
            **{key: run[key] for key in OF_THE_WORST_CASE},
            "routing": f"{run['routing']}, tie seed {run['tie_seed']}",
            "upstream": run["upstream"],
            "traffic": f"{run['traffic']}, {total}" if run["total_traffic"] else run["traffic"],
            "cross traffic": run["cross_traffic"],
            "length": with_new(run["length"], run["new_link_length"]),
            "minimized": run["minimize"],
            "node capacity": _node_capacity(run),
            "link capacity": with_new(run["link_capacity"], run["new_link_capacity"]),
            "search": ", ".join(filter(None, search)),
            "analyses": ", ".join(run["analyses"]),
            "command": run["command"],
        }
    )
    if run["links"]:
        say()
        _print_links(run, [ends(position) for position in range(2)])


def _print_links(run: dict[str, Any], ends: list[tuple[str, list[str]]]) -> None:
    from netcouple.store.records.runs import which_kept

    kept = which_kept(run["links"], run["kept"])
    known = {
        "Kept": run["kept"] and ["kept" if one else "new" for one in kept],
        **{heading: run[key] for heading, key in OF_LINKS.items()},
    }
    columns = ends + [(name, cells) for name, cells in known.items() if set(cells or ()) - {None}]
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    # New links first, or many kept ones would hide them.
    order = sorted(range(len(rows)), key=kept.__getitem__)
    print_table([heading for heading, _ in columns], [rows[one] for one in order[:LINKS_SHOWN]])
    if len(run["links"]) > LINKS_SHOWN:
        say(f"... and {len(run['links']) - LINKS_SHOWN:,} more; --json and export give all.")


def _node_capacity(run: dict[str, Any]) -> str:
    """Beside links' capacities, only those that were given count."""
    if run["capacity_given"] == []:
        return "none: only links congest"
    return "per node" if run["capacity"] is None else f"{run['capacity']:,g}"


def _print_study(study: dict[str, Any]) -> None:
    say(f"Study {study['name']}")
    spec = {key: None if value is None else str(value) for key, value in study["spec"].items()}
    _print_facts({"created": _moment(study["created"]) + " UTC", **spec, "trials": study["trials"]})
    if study["means"]:
        say()
        columns = ["Pair", "P", "Method", "Trials", "Mean lambda_c", "Mean hops"]
        print_table(columns, (list(row.values()) for row in study["means"]))
