"""The letters that stand for networks in the labels of their nodes."""

SIDES = "abcdefghijklmnopqrst"
UPSTREAM = "u"
