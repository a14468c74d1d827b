"""The largest input that is read. The 2025 Internet has 78,643 nodes and 570,696 links."""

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
