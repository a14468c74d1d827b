"""Real routes, as collectors and people write them."""

import bz2
import gzip
import lzma
import struct

import pytest

from netcouple_importers import ImporterError, read_routes
from tests.importers.files import write

PATHS = [("1", "2", "3"), ("1", "4")]


def bgpdump(*paths, record="TABLE_DUMP2"):
    return "".join(
        f"{record}|1277971199|B|192.0.2.1|1|10.{at}.0.0/16|{path}|IGP|192.0.2.1|0|0||NAG||\n"
        for at, path in enumerate(paths)
    )


def mrt(*paths):
    """TABLE_DUMP_V2: a table of one peer, and a prefix for each path."""

    def record(subtype, body):
        return struct.pack(">IHHI", 1, 13, subtype, len(body)) + body

    records = [record(1, bytes(6) + struct.pack(">HB8xI", 1, 2, 1))]
    for at, path in enumerate(paths):
        segment = struct.pack(f">BB{len(path)}I", 2, len(path), *map(int, path))
        attributes = bytes([64, 1, 1, 0, 64, 2, len(segment), *segment, 64, 3, 4, 192, 0, 2, 1])
        entry = struct.pack(">HIH", 0, 1, len(attributes)) + attributes
        records.append(record(2, struct.pack(">IBBBH", at, 16, 10, at, 1) + entry))
    return b"".join(records)


SPELLINGS = {
    "plain": "1 2 3\n1 4",
    "prepended": "# seen\n1 1 2 3 3\n\n1 4  # direct\n",
    "ProbLink's": "1|2|3\n1|4\n",
    "spreadsheet": "AS path,,\r\nAS1,AS2,AS 3\r\n1,4,\r\n".encode("utf-16"),
    "arrows": "1 -> 2 -> 3\n[1, 4]\n",
    "with prefixes": "10.0.0.0/8 1 2 3 i\n2001:db8::/32 1 4 ?\n",
    "table": "prefix,as_path,med\n10.0.0.0/8,1 2 3,5\n10.1.0.0/16,1 4,5\n10.2.0.0/16,,5\n",
    "table with no header": "3|1|PEERS|1 2 3\n4|1|PEERS|1 4\n",
    "bgpdump": bgpdump("1 2 3", "", "1 4") + "BGP4MP|1|W|192.0.2.1|1|10.0.0.0/16\n",
    "add-path": bgpdump("7|1 2 3", "8|1 4", record="TABLE_DUMP2_AP"),
    "xz": lzma.compress(bgpdump("1 2 3", "1 4").encode()),
    "mrt": mrt(*PATHS),
    "packed mrt": bz2.compress(mrt(*PATHS)),
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_spellings(content):
    routes = read_routes(write(content))
    assert (routes.paths, routes.read, routes.cut_off) == (PATHS, 2, False)


def test_the_path_of_most_prefixes_is_taken():
    flapping = bgpdump("1 3") * 5
    assert read_routes(write(flapping + bgpdump("1 2 3", "1 2 2 3"))).paths == [("1", "2", "3")]


def test_flawed_paths_are_counted_and_left_out():
    routes = read_routes(
        write("1 2 {3,4}\n1 2 1 3\n1 65001 3\n1 4200000001\n1 4\n5 4\n"), among="14"
    )
    assert routes.paths == [("1", "4")]
    assert routes.left_out == {"as_sets": 1, "loops": 1, "private_ases": 2}


CUT = {
    "mrt": mrt(*PATHS, ("1", "5"))[:-3],
    "mrt in a header": mrt(*PATHS) + bytes(5),
    "gzip": gzip.compress(b"1 2 3\n1 4\n1 567", 0)[:-9],
    "bgpdump": bgpdump("1 2 3", "1 4", "1 567").rpartition("7|IGP")[0],
}


@pytest.mark.parametrize("content", CUT.values(), ids=CUT)
def test_a_cut_off_dump_is_said_to_be_so(content):
    routes = read_routes(write(content))
    assert routes.paths == PATHS and routes.cut_off
    assert "cut off after 2 routes" in routes.notes[0]


REFUSED = {
    "empty": ("# nothing\n", "has no routes"),
    "relationships": ("1|2|-1\n", "line 1: expected an AS path"),
    "a slip": ("1 2 3\n1 x 4\n", "line 2: expected an AS path"),
    "a broken line": ("TABLE_DUMP2|1|B\n" + bgpdump("1 4"), "line 1: expected a line of bgpdump"),
    "binary": (bytes(range(1, 256)), "neither an MRT dump nor text"),
    "damaged mrt": (mrt(*PATHS) + b"x" * 40, "damaged: record 4"),
    "damaged gzip": (gzip.compress(b"1 2\n")[:-8] + bytes(8), "archive is damaged"),
}


@pytest.mark.parametrize(("content", "expected"), REFUSED.values(), ids=REFUSED)
def test_refusals(content, expected):
    with pytest.raises(ImporterError, match=expected):
        read_routes(write(content))
