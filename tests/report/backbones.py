"""Small made-up backbones between real cities."""

import json
import re
from pathlib import Path

import networkx as nx

from netcouple.store import open_store
from tests.support import netcouple, netcouple_json

WEST = {"Tokyo": (35.7, 139.7), "Seoul": (37.6, 127.0), "Sydney": (-33.9, 151.2)}
WEST |= {"Auckland": (-36.8, 174.8), "Suva": (-18.1, 178.4), "Guam": (13.4, 144.8)}
EAST = {"Apia": (-13.8, -171.8), "Honolulu": (21.3, -157.9), "Seattle": (47.6, -122.3)}
EAST |= {"Denver": (39.7, -105.0), "Los Angeles": (34.1, -118.2)}
PACIFIC = [("Tokyo", "Seattle"), ("Suva", "Apia")]


def ring(cities):
    """`cities` maps names to a latitude and a longitude, or to None."""
    graph = nx.cycle_graph(cities)
    for city, place in cities.items():
        graph.nodes[city].update(zip(("latitude", "longitude"), place or (), strict=False))
    return graph


def store(db, west=WEST, east=EAST):
    with open_store(db) as opened:
        opened.save_networks({"west": ring(west), "east": ring(east)})
    return db


def evaluate(db, links=PACIFIC, *model):
    Path("links.csv").write_text("a,b\n" + "".join(f"{in_a},{in_b}\n" for in_a, in_b in links))
    return netcouple_json("evaluate", "west", "east", "--coupling", "links.csv", *model, "--db", db)


def page_of(db):
    """The address of the last run's report, and the data of its drawing."""
    netcouple("report", "last", "-o", "page.html", "--db", db)
    text = Path("page.html").read_text(encoding="utf-8")
    drawing = json.loads(re.search('id="drawing-data">(.*?)</script>', text)[1])
    return Path("page.html").resolve().as_uri(), drawing
