"""Systems of any number of networks in a database, and runs of them."""

from itertools import pairwise

import networkx as nx

import netcouple
from netcouple.store import open_store
from tests import support
from tests.systems import backbones

ODD = 'N2 <b>", \\ $x^$'  # the third network's name, which tries to break HTML, JSON and CSV
NAMES = ["N0", "N1", ODD, *(f"N{number}" for number in range(3, 20))]


def store_backbones(db, count):
    graphs = (nx.relabel_nodes(graph, str) for graph in backbones(count, seed=1, nodes=(6, 8)))
    with open_store(db) as store:
        store.save_networks(dict(zip(NAMES, graphs, strict=False)))


def import_neighbours(db, folder):
    """KR (10 to 13) and JP (20 and 21) below AS 900. KR's 12 buys transit from JP's 20."""
    providers = {10: 900, 11: 10, 12: 20, 13: 12, 20: 900, 21: 20}
    homes = {1: "KR", 2: "JP", 90: "US"}
    links, names = folder / "as-rel.txt", folder / "asn.txt"
    links.write_text("".join(f"{above}|{one}|-1\n" for one, above in providers.items()))
    names.write_text("".join(f"{one} Net, {homes[one // 10]}\n" for one in (*providers, 900)))
    countries = "--countries", names, "--country=KR", "--country=JP", "--upstream"
    support.netcouple("import", "caida", links, *countries, "--db", db)


def chain(system, inside=False):
    """Links from each network to the next and, if asked, one `inside` the last."""
    firsts = [system.labels[start] for start in system.starts[:-1]]
    links = list(pairwise(firsts))
    side, free = firsts[-1][0], sorted(map(sorted, nx.non_edges(system.graphs[-1])))
    return links + [(f"{side}:{one}", f"{side}:{other}") for one, other in free[:inside]]


def save(db, system, links):
    run_id = netcouple.save_run(system.evaluate(links), db=db)
    with open_store(db) as store:
        return store.run(run_id)


def chained(db, names, inside=False, **model):
    """The run of a `chain` of the stored networks `names`."""
    system = netcouple.load_system(*names, db=db, **model)
    return save(db, system, chain(system, inside))
