"""Two small networks whose ids and names try to break a page, a spreadsheet and an XML file."""

import html
import json
import re
from pathlib import Path

import networkx as nx

from netcouple.coupling.question import Question
from netcouple.model.options import Model
from netcouple.options import Reference
from netcouple.store import open_store
from netcouple.workflows.coupling import optimize_coupling
from netcouple.workflows.problem import Problem
from netcouple.workflows.report import write_report
from tests.support import netcouple

A, B = "<b>North</b>", "South & $x^$"
SCRIPT = "</script><script>window.broken=1</script>"
IMAGE = "\"'><img src=x onerror=window.broken=1>"
IDS = [
    *("=1+1", "+cmd", "-7", "@sum", "'=quoted", "x;=1+1", "#hash", "a,b", 'say "hi"', "NA"),
    *("007", "7", "1.0", "1", "1.10", "AS4766", "4766", "a", "b", "b:7", "서울", "<i>", "{{ 7 }}"),
]
OBSERVED = [("=1+1", "7"), ("NA", "서울")]


def ignore(*_):
    pass


def network(seed):
    graph = nx.relabel_nodes(nx.barabasi_albert_graph(len(IDS), 2, seed=seed), dict(enumerate(IDS)))
    for number, node in enumerate(IDS):
        graph.nodes[node]["name"] = f"{(SCRIPT, IMAGE, '=HYPERLINK(1)')[number % 3]} {number}"
    graph.nodes["NA"]["name"] = "bell\x07 and <!-- comment"
    graph.graph["source"] = IMAGE
    return graph


def fill(db):
    with open_store(db) as store:
        observed = [(A, in_a, B, in_b, "peer") for in_a, in_b in OBSERVED]
        store.save_networks({A: network(1), B: network(2)}, observed)
    return db


def problem(db, routing="single", capacity="1000"):
    return Problem(db, [A, B], Model(routing=routing, capacity=Reference(capacity)))


def question(**flags):
    """As the command line puts it."""
    named = {key: Reference(flags[key]) for key in flags.keys() & {"keep", "candidates", "exclude"}}
    return Question.taking(flags | named)


def search(db, routing="single", capacity="1000", **flags):
    asked = question(**{"moves": 300, "threads": 1, **flags})
    return optimize_coupling(problem(db, routing, capacity), asked, ignore)


def text_of(db, part, run="last"):
    """The words in one element of the page."""
    write_report(db, run, "page.html")
    return written(part)


def written(part):
    """The same, of the page that was written last."""
    page = Path("page.html").read_text(encoding="utf-8")
    inner = re.search(rf'<(\w+) id="{part}".*?>(.*?)</\1>', page, re.DOTALL)[2]
    return " ".join(html.unescape(re.sub("<.*?>", "", inner)).split())


def import_internet(folder):
    """A made-up KR (10 to 19) and JP (20 to 24), with one peering, below three upstream ASes.

    AS 19 has no link in its country, and AS 18 no route to most others.
    """
    providers = {10: 900, 11: 10, 12: 10, 13: 11, 14: 901, 15: 14, 19: 901, 900: 902, 901: 902}
    providers |= {20: 902, 21: 20, 22: 20, 23: 901, 24: 23}
    peers = [(11, 21), (12, 18)]
    countries = {1: "KR", 2: "JP", 90: "US"}
    numbers = [*providers, 18, 902]
    ports = [{"asn": number, "ix_id": 1} for number in (10, 12, 14, 20, 23)]
    exchanges = [{"id": 1, "name": f"{IMAGE} IX"}]
    files = {
        "as-rel.txt": [f"{above}|{number}|-1" for number, above in providers.items()]
        + [f"{one}|{other}|0" for one, other in peers],
        "asn.txt": [
            f"{number} {'Transit' if number == 900 else 'Net'} {IMAGE}, {countries[number // 10]}"
            for number in numbers
        ],
        "users.csv": ["asn,users", *(f"{one},{one * 7 % 40}" for one in numbers if one < 100)],
        "peeringdb.json": [json.dumps({"netixlan": {"data": ports}, "ix": {"data": exchanges}})],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    db = folder / "test.db"
    sources = (folder / "as-rel.txt", "--countries", folder / "asn.txt")
    netcouple("import", "caida", *sources, "--country=KR", "--country=JP", "--upstream", "--db", db)
    return db
