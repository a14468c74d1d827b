"""The peerings that the exchanges' route servers make, which route collectors seldom see."""

from collections.abc import Container
from itertools import combinations

from netcouple_importers import limits
from netcouple_importers.internet.corrections import Ends
from netcouple_importers.internet.peeringdb import read_places
from netcouple_importers.text.decoding import decode
from netcouple_importers.text.json_documents import looks_like_json
from netcouple_importers.text.source import Source


def route_server_pairs(source: Source, among: Container[str]) -> set[Ends]:
    """Pairs `among` some ASes that PeeringDB's `source` marks `is_rs_peer` at one exchange."""
    text = decode(source)
    if not looks_like_json(text):
        raise source.error("is not PeeringDB's JSON, which --route-servers takes")
    exchanges = [place for place in read_places(source, text) if place.route_server_peers]
    if not exchanges:
        raise source.error("has no netixlan record with is_rs_peer, so it shows no route server")
    pairs: set[Ends] = set()
    for exchange in exchanges:
        peers = sorted(
            number for number in map(str, exchange.route_server_peers) if number in among
        )
        for pair in combinations(peers, 2):
            pairs.add(pair)
            if len(pairs) > limits.LINKS:
                raise source.too_large(limits.LINKS, "peerings; choose ASes with --country")
    return pairs
