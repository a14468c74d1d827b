"""The largest input that is read. The 2025 Internet has 78,643 nodes and 570,696 links."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

BYTES = 128 * 2**20  # of a file, and again once it is unpacked
NODES = 1_000_000
LINKS = 2_000_000  # as listed, so loops and duplicates count
PAIRS = 10_000_000  # of ASes that share a place in PeeringDB
LINES = 2_000_000  # of a table, a Pajek file or a list of countries
LINE_LENGTH = 2**20
VALUES = 10_000_000  # cells of a table; tags or attributes of XML; items of JSON or GML
ID_LENGTH = 1_000
ATTRIBUTES = 100  # of the nodes, and of the links
DEPTH = 100  # of nested XML or GML

# PeeringDB's whole dump is about 116 MB. Most of it is let go as it is parsed.
PEERINGDB_BYTES = 320 * 2**20
PEERINGDB_VALUES = 25_000_000
ROUTES_BYTES = 2**31  # of a download of routes, which is read as a stream

_allowed_bytes: ContextVar[int] = ContextVar("allowed_bytes")


def most_bytes() -> int:
    """`BYTES`, unless the reader at work is `allowing` more."""
    return _allowed_bytes.get(BYTES)


@contextmanager
def allowing(size: int) -> Iterator[None]:
    """Inside the block, a file or a download may have `size` bytes."""
    token = _allowed_bytes.set(size)
    try:
        yield
    finally:
        _allowed_bytes.reset(token)
