"""The letters that label nodes: 'a:ID' is a node of the first network, and 'u:ID' is upstream."""

SIDES = "abcdefghijklmnopqrst"
UPSTREAM = "u"
