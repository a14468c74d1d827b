"""A stored run, written for other tools."""

from pathlib import Path
from typing import Any

from netcouple.errors import UsageError
from netcouple.files import replacing
from netcouple.report import exports
from netcouple.report.export_circuits import circuit_rows
from netcouple.report.export_graph import add_link_loads, add_positions
from netcouple.report.files import check_output
from netcouple.store import open_store
from netcouple.workflows.systems import system_of_run

CIRCUITS = "circuits"
GRAPHS = {"graphml": exports.write_graphml, "gexf": exports.write_gexf}
TABLES = {
    "links": exports.write_links,
    "loads": exports.write_loads,
    "all-links": exports.write_all_links,
}


def export_run(
    db: str | Path | None, run_id: str, path: str | Path, what: str | None = None
) -> dict[str, Any]:
    """Write the run `run_id` of the database `db` to `path`, and return what was written.

    The suffix of `path` sets the format. A CSV holds `what`: 'links', the coupling's and the
    default; 'loads', the nodes'; 'all-links'; or 'circuits'.
    """
    if what is not None and what not in (*TABLES, CIRCUITS):
        raise UsageError(f"--what takes all-links, circuits, links or loads, not {what!r}")
    kind = check_output(path, [*GRAPHS, "csv"])
    if what is not None and kind in GRAPHS:
        raise UsageError(f"--what is for CSV: a .{kind} file holds both links and loads")
    what = "graph" if kind in GRAPHS else what or "links"
    with open_store(db) as store:
        run = store.run(run_id)
        joined = store.run_graph(run.id)
        system = None if what == "loads" else system_of_run(store, run)
    # A run keeps only its coupling links' loads, so it is routed again.
    figures = None if system is None else system.evaluate(run.links)
    written = {"run": run.id, "path": str(path), "format": kind, "what": what}
    if figures is not None and what == CIRCUITS:
        rows = circuit_rows(run, figures, joined.nodes)
        with replacing(path) as file:
            exports.write_circuits(rows, file)
        return written | {"rows": len(rows)}

    add_positions(joined)
    if figures is not None:
        add_link_loads(run, joined, figures)
    with replacing(path) as file:
        (GRAPHS.get(kind) or TABLES[what])(run, joined, file)
    counts = {
        "graph": {"nodes": len(joined), "edges": joined.number_of_edges()},
        "links": {"rows": len(run.links)},
        "loads": {"rows": len(joined)},
        "all-links": {"rows": joined.number_of_edges()},
    }
    return written | counts[what]
