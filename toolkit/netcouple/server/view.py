"""Getting a stored run ready to be looked at in Browser."""

import os
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from netcouple.errors import InputError
from netcouple.queries.saved import saved_queries
from netcouple.resources import cache_folder
from netcouple.server import browser
from netcouple.server.home import Home
from netcouple.store import Server, Store, StoreError, locate, open_store


@dataclass(frozen=True)
class View:
    """The `url` at which `query` draws `run`, how much it draws, and the two drop-in files."""

    run: str
    url: str
    query: str
    links: int
    links_drawn: int
    nodes_drawn: int
    style: str
    favourites: str


def view_of(run: str, db: str | None = None, page: str | None = None) -> View:
    """The view of `run` in `db`. `page` is Browser's address, if not what the server gives."""
    db = _database(db)
    server = locate(db)
    if isinstance(server, Path):
        raise InputError(
            f"Browser needs Neo4j, and {server} is a file: netcouple neo4j start runs a server; "
            + _how_to_copy("URI")
        )
    with open_store(db) as store:
        runs = {row["id"]: row for row in store.runs()}
        if not runs:
            raise InputError(f"no runs in {server.uri} yet: {_how_to_copy(server.uri)}")
        chosen = runs[store.run_id(run)]
        queries = [one.adapted(store) for one in (browser.drawing(), *saved_queries().values())]
        query = queries[0].filled_in({"run": chosen["id"]})
        paths = [path for (path,) in store.query(query).rows]
        names = [*chosen["networks"], *filter(None, [chosen["upstream"]])]
        names += [network["name"] for network in store.networks()]
        page = page or _page(store, server)
    folder = cache_folder() / "browser"
    style, favourites = browser.write_drop_ins(folder, dict.fromkeys(names), queries)
    ends = [[node["properties"] for node in path["nodes"]] for path in paths]
    # A kept link may be drawn as the observed link that it is.
    coupling = [
        kind == "COUPLING"
        or (kind == "OBSERVED" and all(end["network"] in chosen["networks"] for end in pair))
        for pair, kind in zip(ends, (one["relationships"][0]["type"] for one in paths), strict=True)
    ]
    return View(
        run=chosen["id"],
        url=browser.address(page, server.uri, server.username, server.database, query),
        query=query,
        links=chosen["link_count"],
        links_drawn=sum(coupling),
        nodes_drawn=len({(end.get("key"), end["id"]) for pair in ends for end in pair}),
        style=str(style),
        favourites=str(favourites),
    )


def _database(db: str | None) -> str | None:
    """With no database named, the local server takes the place of the default file."""
    local = Home().running()
    named = db is not None or os.environ.get("NETCOUPLE_DB") or os.environ.get("NEO4J_URI")
    return local.uri if local and not named else db


def _how_to_copy(uri: str) -> str:
    return f"to copy a file's runs there, use dump FILE, then restore FILE --db {uri}"


def _page(store: Store, server: Server) -> str:
    """Browser is on the server's host, at the port of its HTTP listener."""
    address = urlsplit(server.uri)
    scheme, port = ("https", "7473") if "+s" in address.scheme else ("http", "7474")
    try:
        setting = f"SHOW SETTINGS 'server.{scheme}.advertised_address' YIELD value"
        port = store.query(setting).rows[0][0].rpartition(":")[2]
    except (StoreError, IndexError):
        pass  # Only an administrator may read settings.
    return f"{scheme}://{address.netloc.rpartition(':')[0]}:{port}/browser/"
