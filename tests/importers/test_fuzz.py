"""Whatever the bytes, a reader gives a sound result or a one-line ImporterError.

NETCOUPLE_FUZZ sets the number of examples.
"""

import csv
import gzip
import os
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netcouple_importers as importers
from netcouple_importers.graphs.networks import FORMATS
from tests.importers import (
    test_attributes,
    test_caida,
    test_edge_lists,
    test_graph_formats,
    test_plans,
    test_recognition,
)
from tests.importers.files import links, write
from tests.importers.test_awkward_files import FOLDER, READ
from tests.importers.test_source import zipped, zstd_checked
from tests.importers.test_workbooks import LINKS, workbook

pytestmark = pytest.mark.slow
fuzz = settings(max_examples=int(os.environ.get("NETCOUPLE_FUZZ", 250)))
PIECES = [
    *"\n\n\t ,;|\"'#%*[]{}<>:.-019a\\²é\x1b",
    *("1.0", "1e+99", "9" * 5000, "null", "graph [", "*Matrix\n", "*Vertices 2 9\n", "\\ud800"),
    *("&#0;", "layer", "sep=\n", 'sep="\n', "# format:aut|\n", '""', "AS", "source,target\n"),
]


@st.composite
def damaged(draw, samples):
    """A good file with a few stretches replaced."""
    content = draw(st.sampled_from(list(samples)))
    data = content if isinstance(content, bytes) else content.encode()
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        cut = draw(st.sampled_from([0, 0, 1, 1, 2, 5, 20, 10_000]))
        piece = draw(st.sampled_from(["", *PIECES]).map(str.encode) | st.binary(max_size=2))
        data = data[:start] + piece + data[start + cut :]
    return data


class Tally:
    """Calls readers, and counts how they end."""

    def __init__(self):
        self.read = self.refused = 0

    def attempt(self, reader, *arguments, **options):
        try:
            result = reader(*arguments, **options)
        except importers.ImporterError as error:
            assert str(error).isprintable() and len(str(error)) < 1000
            self.refused += 1
            return None
        self.read += 1
        return result


@pytest.fixture
def attempt():
    """Fails the test unless some of its inputs were read and some refused."""
    tally = Tally()
    yield tally.attempt
    assert min(tally.read, tally.refused) > (tally.read + tally.refused) // 100, vars(tally)


def check(graph):
    if graph is not None:
        assert graph.number_of_edges() and not nx.number_of_selfloops(graph)
        assert all(len(node.encode()) > 0 and node == node.strip() for node in graph)
        assert all(name.encode() for _, name in graph.nodes(data="name", default="x"))


OPTIONS = st.one_of(
    st.just({}),
    st.sampled_from([{}, {"largest_component": True}]),
    st.sampled_from([{"format": format} for format in FORMATS]),
    st.sampled_from(
        [{"layer": "1"}, {"layer": "all"}, {"header": True}, {"header": False}, {"separator": " "}]
        + [{"columns": columns} for columns in ("2,3", "from,to", "1,2,3,4,5")]
    ),
)
SAMPLES = {
    "tables": [*test_edge_lists.TWINS.values(), test_edge_lists.LAYERED],
    "graphs": test_graph_formats.TWINS.values(),
    "other formats": [content for content, _ in test_recognition.TWINS.values()],
    "attributes": [content for content, _ in test_attributes.SAMPLES.values()],
    "awkward files": [(FOLDER / name).read_bytes() for name in READ],
}


@pytest.mark.parametrize("kind", SAMPLES)
@fuzz
@given(data=st.data(), options=OPTIONS)
def test_damaged_networks(attempt, kind, data, options):
    check(attempt(importers.read_network, write(data.draw(damaged(SAMPLES[kind]))), **options))


@fuzz
@given(damaged(["id,lat,lon,users\n1,50.5,4°15'E,7\n2,51,5,\n", "name;pos\n1;4 50\n2;5 51\n"]))
def test_damaged_tables_of_nodes(attempt, content):
    check(attempt(importers.read_network, write("1 2\n"), nodes=write(content, "nodes")))


@fuzz
@given(
    damaged(
        [gzip.compress(b"1 2\n", mtime=0), zipped({"links.txt": "1 2\n"}), zstd_checked(b"1 2\n")]
    )
)
def test_a_damaged_archive_is_refused_or_read_as_it_was(attempt, content):
    graph = attempt(importers.read_network, write(content))
    if graph is not None and content.startswith((b"\x1f\x8b", b"PK\3\4", b"\x28\xb5\x2f\xfd")):
        assert links(graph) == "1-2"


@fuzz
@given(
    st.lists(st.sampled_from(PIECES) | st.text("123 \n", max_size=6)).map("".join), st.booleans()
)
def test_damage_to_one_line_leaves_the_other_links(attempt, noise, has_header):
    graph = nx.relabel_nodes(nx.complete_graph(7), "n{}".format)
    lines = ["from,to"] * has_header + [",".join(link) for link in graph.edges]
    lines.insert(12, noise)
    found = attempt(importers.read_network, write("\n".join(lines)))
    assert found is None or all(found.has_edge(*link) for link in graph.edges)


@fuzz
@given(st.binary(max_size=40) | st.lists(st.sampled_from([*PIECES, "1 2\n"])).map("".join), OPTIONS)
def test_noise(attempt, content, options):
    for data in (content, "x y\n" + content if isinstance(content, str) else b"x y\n" + content):
        check(attempt(importers.read_network, write(data), **options))


def test_damaged_workbooks(attempt):
    @given(damaged([Path(workbook(links=LINKS)).read_bytes()]))
    def run(content):
        graph = attempt(importers.read_network, write(content))
        assert graph is None or links(graph) == "1-2 2-3"

    run()


@fuzz
@given(
    damaged(test_caida.RELATIONSHIPS.values()),
    damaged([content for content, _ in test_caida.COUNTRIES.values()]),
)
def test_damaged_caida_files(attempt, relationships, countries):
    for arguments in ({"relationships": relationships}, {"countries": [countries]}):
        result = attempt(test_caida.imported, **arguments)
        for graph in result.networks.values() if result else ():
            check(graph)
            assert nx.is_connected(graph)


@fuzz
@given(damaged([*test_plans.TWINS.values(), "network,node,capacity\nKR,7,1.5\n", "7\nb:7\n"]))
def test_damaged_couplings_sites_and_capacities(attempt, content):
    path = write(content)
    for options in (test_plans.NAMED, test_plans.KNOWN):
        attempt(importers.read_sites, path, **options)
        assert all(row[2] > 0 for row in attempt(importers.read_capacities, path, **options) or ())
        coupling = attempt(importers.read_coupling, path, **options) or ()
    assert all(one in test_plans.KOREA and other in test_plans.JAPAN for one, other in coupling)


@fuzz
@given(
    ids=st.lists(
        st.text("xyé7 ,;|\"'#%.", max_size=5).map("n{}n".format),
        min_size=2,
        max_size=8,
        unique=True,
    ),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_csv_reads_back(ids, separator, quoting, encoding):
    graph = nx.path_graph(ids)
    with open("links.csv", "w", newline="", encoding=encoding) as file:
        writer = csv.writer(file, delimiter=separator, quoting=quoting)
        writer.writerows([("source", "target"), *graph.edges])
    assert links(importers.read_network("links.csv")) == links(graph)
