"""Multilayer files, whose links may join any two nodes of any two layers."""

import random

import pytest

from netcouple_importers import read_network
from tests.importers.files import links, notes, read, refusal
from tests.support import real_data


def multilayer(nodes, layers, between):
    """Rows of node, layer, node, layer and weight, of which the share `between` may cross."""
    rng, rows = random.Random(1), []
    for layer in range(1, layers + 1):
        for _ in range(2 * nodes):
            one, other = rng.sample(range(1, nodes + 1), 2)
            far = rng.randint(1, layers) if rng.random() < between else layer
            rows.append([*map(str, (one, layer, other, far, rng.randint(1, 9)))])
    return rows


def text(rows, columns):
    return "".join(" ".join(row[at] for at in columns) + "\n" for row in rows)


def check(content, rows):
    assert "--layer all" in refusal(read, content)
    for layer in ("all", "2"):
        graph = read(content, layer=layer)
        wanted = {frozenset(row[0:3:2]) for row in rows if layer == "all" or {*row[1:4:2]} == {"2"}}
        assert set(map(frozenset, graph.edges)) == wanted
        assert "another reading" not in notes(graph)


@pytest.mark.parametrize("size", [(10, 14), (30, 3)], ids=["many layers", "few layers"])
@pytest.mark.parametrize("columns", [(0, 1, 2, 3), (0, 1, 2, 3, 4), (1, 0, 3, 2), (1, 0, 3, 2, 4)])
def test_a_layer_for_each_end(size, columns):
    rows = multilayer(*size, between=0.3)
    check(text(rows, columns), rows)


@pytest.mark.parametrize("columns", [(1, 0, 2), (1, 0, 2, 4)])
def test_a_multiplex_with_more_layers_than_nodes(columns):
    rows = multilayer(10, 14, between=0)
    check(text(rows, columns), rows)


def test_a_multiplex_whose_links_seldom_share_a_node():
    ends = [(1, 2), (1, 3), (1, 4), (1, 5), *((node, node + 100) for node in range(5, 60))]
    layers = ["1" if one < 30 else "2" for one, _ in ends]
    rows = [[str(a), layer, str(b), layer, "1"] for (a, b), layer in zip(ends, layers, strict=True)]
    check(text(rows, (1, 0, 2, 4)), rows)


@pytest.mark.parametrize("header", ["V1 V2 V3 V4 V5", "actor1 layer1 actor2 layer2 weight"])
def test_headers(header):
    rows = multilayer(10, 3, between=0.2)
    check(f"{header}\n{text(rows, range(5))}", rows)


def test_the_row_names_of_r_are_no_layers():
    rows = multilayer(10, 3, between=0.2)
    lines = (f'"{at}",{",".join(row)}\n' for at, row in enumerate(rows, 1))
    check('"","V1","V2","V3","V4","V5"\n' + "".join(lines), rows)


def test_a_column_of_networks_serves_as_layers():
    content = "from_network,from_id,to_network,to_id\nx,1,x,2\nx,1,y,3\ny,3,y,4\n"
    assert links(read(content, layer="y")) == "3-4"


def test_a_weight_and_a_time_are_no_layers():
    pairs = {(row[0], row[2]) for row in multilayer(30, 2, between=0)}
    rows = (f"{a} {b} {1 + at % 7} {1000 + at}\n" for at, (a, b) in enumerate(sorted(pairs)))
    assert set(map(frozenset, read("".join(rows)).edges)) == set(map(frozenset, pairs))


@pytest.mark.parametrize(
    "sections",
    [
        "*Multilayer\n# layer node layer node weight\n1 1 1 2 1\n2 2 2 3 0.5\n1 2 2 3 1\n",
        "*Intra\n1 1 2\n2 2 3 0.5\n*Inter\n1 2 2 0.4\n",
    ],
)
def test_infomap(sections):
    content = '*Vertices 3\n1 "Oslo"\n2 "New York"\n3 "Rome"\n' + sections
    assert "layers '1', '2'; choose one with --layer" in refusal(read, content)
    assert links(read(content, layer="all")) == "1-2 2-3"
    assert dict(read(content, layer=2).nodes(data="name")) == {"2": "New York", "3": "Rome"}
    assert "expected the numbers 'layer node" in refusal(read, content + "1 2\n")


def test_the_general_example_of_muxviz():
    path = real_data("public/general_multilayer.edges.gz")
    assert "--layer all" in refusal(read_network, path)
    graphs = [read_network(path, layer=layer) for layer in ("all", "1")]
    assert [(len(graph), len(graph.edges)) for graph in graphs] == [(20, 182), (19, 26)]
