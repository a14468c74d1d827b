"""Capacities that are written with units."""

import pytest

from tests.importers.files import cases, notes, read


def table(cells, header="Capacity"):
    rows = (f'n{at},n{at + 1},"{cell}"\n' for at, cell in enumerate(cells))
    return f"A End,Z End,{header}\n{''.join(rows)}"


def values(graph, name="Capacity"):
    return [value for *_, value in graph.edges.data(name)]


@cases(
    {
        "spellings": (["100 Gbps", "100G", "10 GbE", "1 Gbit/s"], ([100, 100, 10, 1], "in Gbit/s")),
        "mixed": (["400 Mb/s", "1.6T", "", "2x100G"], ([0.4, 1600, None, 200], "in Gbit/s")),
        "one unit": (["155 Mbps", "1,000 Mbps"], ([155, 1000], "in Mbit/s")),
        "decimal comma": (["2,5 Gbps", "10 Gbps"], ([2.5, 10], "in Gbit/s")),
        "thousands": (["1,000", "2,500", "400"], ([1000, 2500, 400], "between thousands")),
        "three decimals": (["1,000", "2,500"], ([None, None], "could have a decimal")),
        "decimals": (["1,000", "2,5", "400"], ([1, 2.5, 400], "kept")),
        "in doubt": (["2,488 Gbps", "1 Gbps"], ([None, None], "could have a decimal")),
        "bytes": (["10 MB/s", "1 GB/s"], ([None, None], "as text")),
        "words": (["10G", "dark fibre"], ([None, None], "as text")),
        "no unit on some": (["10G", "100", "400"], ([None, 100, 400], "'10G' is not a number")),
    }
)
def test_rates_become_numbers_of_one_unit(content, expected):
    graph = read(table(content))
    assert values(graph) == expected[0] and expected[1] in notes(graph)


def test_the_unit_in_a_header_prevails():
    name = "Speed (Mbps)"
    assert values(read(table(["1G", "622"], name)), name) == [1000, 622]


@pytest.mark.parametrize(("cell", "value"), [("5M", None), ("5 Mbps", 5)])
def test_under_another_name_a_rate_needs_its_whole_unit(cell, value):
    assert values(read(table([cell], "Size")), "Size") == [value]


@cases(
    {
        "mixed": ("Gbps Mbps", ([1, 0.622], "in Gbit/s")),
        "alike": ("Mbps Mbps", ([1, 622], "'Unit' as text")),
        "unknown": ("Gbps E1", ([1, 622], "the capacities ignore 'Unit'")),
    }
)
def test_a_column_of_units(content, expected):
    graph = read("from,to,Capacity,Unit\nP,Q,1,{}\nQ,R,622,{}\n".format(*content.split()))
    assert values(graph) == expected[0] and expected[1] in notes(graph)
