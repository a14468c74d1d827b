"""Real processes that start quickly, with the store imported already."""

import multiprocessing
import resource
import shutil
import subprocess
import time

import networkx as nx
import pytest

from netcouple.errors import NetcoupleError
from netcouple.store import open_store
from netcouple.store.neo4j import transaction as neo4j_transaction
from tests.store.samples import japan, make_run

context = multiprocessing.get_context("forkserver")
context.set_forkserver_preload(
    [
        "pytest",
        "pandas",
        "networkx",
        "netcouple.store.embedded.engine",
        "netcouple.store.neo4j.engine",
    ]
)


def big(seed=0, nodes=600):
    return nx.relabel_nodes(nx.barabasi_albert_graph(nodes, 3, seed), str)


def big_run():
    return make_run("big", "JP", (big(), japan()), id="rbig", created="2026-02-02T00:00:00")


ACTIONS = {
    "import": lambda store: store.save_networks({"new": big(1)}, [("new", "0", "JP", "x", "peer")]),
    "replace": lambda store: store.save_networks({"big": big(2)}, replace=True),
    "save": lambda store: store.save_run(big_run()),
    "delete": lambda store: store.delete_network("big"),
}


def act(pipe, db, action, largest_file=None):
    """Says when it begins, then how it ended. On Neo4j it works in batches, as on a large graph."""
    neo4j_transaction.AT_ONCE = neo4j_transaction.BATCH = 500
    if largest_file:
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    with open_store(db) as store:
        pipe.send("begun")
        began = time.monotonic()
        try:
            ACTIONS[action](store)
        except NetcoupleError as error:
            pipe.send(str(error))
        else:
            pipe.send(time.monotonic() - began)


def start(db, action, **options):
    ours, theirs = context.Pipe()
    process = context.Process(target=act, args=(theirs, db, action), kwargs=options)
    process.start()
    theirs.close()
    assert ours.recv() == "begun"
    return process, ours


def finish(process, pipe):
    """The seconds that it took, or its error message."""
    outcome = pipe.recv()
    process.join()
    assert process.exitcode == 0
    return outcome


def save_runs(db, barrier, writer, count):
    barrier.wait()
    for index in range(count):
        with open_store(db) as store:
            store.save_networks({"JP": japan(), "twin": japan()})
            store.save_run(make_run("JP", "twin", (japan(), japan()), id=f"r{writer}-{index}"))


def with_private_mounts(mounts, script):
    """Run a shell script that alone sees these mounts."""
    shell = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    if (
        not shutil.which("unshare")
        or subprocess.run([*shell, mounts], capture_output=True).returncode
    ):
        pytest.skip("NOT TESTED: this machine allows no private mounts")
    return subprocess.run([*shell, f"{mounts}; {script}"], capture_output=True, text=True)
