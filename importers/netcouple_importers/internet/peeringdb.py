"""PeeringDB: the exchanges and facilities where ASes are present.

A dump is `{kind: {"data": [records]}}`, and one answer of its API is `{"data": [records]}`.
`netixlan` puts an AS on an exchange's LAN, and `netfac` puts one in a facility. `ixfac` says
where an exchange has switches, but not where its members have routers, so it is of no use here.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from netcouple_importers import limits
from netcouple_importers.text.ids import as_number, clean_name
from netcouple_importers.text.json_documents import parse_documents
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.wording import counted

Entry = dict[str, Any]

_KINDS = ("netixlan", "netfac", "net", "ix", "ixlan", "fac")
_SETS = ("netixlan_set", "netfac_set")  # of a network that was asked for with depth=2
_IDS = ("id", "ix_id", "ixlan_id", "fac_id", "net_id")
_FIELDS = ("asn", "local_asn", "name", "country", "status", "is_rs_peer", "operational")
_TRUE = (True, "true", "True")
_USED = {*_KINDS, *_SETS, *_IDS, *_FIELDS, "data"}


@dataclass
class Place:
    """An exchange or a facility, and the numbers of the ASes that are there."""

    name: str
    country: str
    is_exchange: bool
    members: set[int] = field(default_factory=set)
    route_server_peers: set[int] = field(default_factory=set)  # some of the members


def load_dump(path: PathLike) -> Source:
    """As `load`, for a `path` that may hold the whole of PeeringDB."""
    with limits.allowing(limits.PEERINGDB_BYTES):
        return load(path)


def read_places(source: Source, text: str) -> list[Place]:
    """The places in `text`, the JSON of `source`, that have an AS."""
    entries: dict[str, list[Entry]] = defaultdict(list)
    documents = parse_documents(source, text, _used_fields, most_values=limits.PEERINGDB_VALUES)
    for document in documents:
        for kind, entry in _entries(document):
            if entry.get("status") not in ("deleted", "pending"):
                entries[kind].append(entry)
    by_id = {kind: {entry.get("id"): entry for entry in entries[kind]} for kind in _KINDS}
    places: dict[tuple[str, Any], Place] = {}
    incomplete = 0
    for kind, presences in (("ix", entries["netixlan"]), ("fac", entries["netfac"])):
        for entry in presences:
            network = by_id["net"].get(entry.get("net_id"), {})
            asn = entry.get("asn") or entry.get("local_asn") or network.get("asn")
            number = as_number(str(asn).removesuffix(".0"))
            lan = entry.get("ixlan_id")
            place_id = entry.get(f"{kind}_id", by_id["ixlan"].get(lan, {}).get("ix_id", lan))
            if number is None or place_id is None:
                incomplete += 1
                continue
            if (kind, place_id) not in places:
                about = entry | by_id[kind].get(place_id, {})
                name = clean_name(str(about.get("name") or f"PeeringDB {kind} {place_id}"))
                places[kind, place_id] = Place(name, str(about.get("country")), kind == "ix")
            places[kind, place_id].members.add(int(number))
            if kind == "ix" and _uses_route_server(entry):
                places[kind, place_id].route_server_peers.add(int(number))
    if not places:
        raise source.error(
            "is JSON, but has none of PeeringDB's netixlan or netfac records, "
            "which put an AS at an exchange or in a facility"
        )
    if incomplete:
        source.note(f"skipped {counted(incomplete, 'record')} with no AS number or no place")
    return list(places.values())


def _uses_route_server(port: Entry) -> bool:
    """A port that is not yet operational is a place to meet, but has no session."""
    return port.get("is_rs_peer") in _TRUE and port.get("operational", True) in _TRUE


def _used_fields(entry: Entry) -> Entry:
    """A whole dump is mostly addresses and notes, which are let go as it is parsed."""
    return {
        name: value
        for name, value in entry.items()
        if name in _USED and (name not in _IDS or isinstance(value, int | float | str))
    }


def _entries(document: Any) -> Iterator[tuple[str, Entry]]:
    """Each record with its kind. An answer of the API does not say its kind, but its fields do."""
    if isinstance(document, dict) and document.keys() & set(_KINDS):
        for kind in _KINDS:
            yield from ((kind, entry) for entry in _data(document.get(kind)))
        return
    for entry in _data(document):
        if "ixlan_id" in entry or ("ix_id" in entry and "asn" in entry):
            yield "netixlan", entry
        elif "fac_id" in entry and "ix_id" not in entry:
            yield "netfac", entry
        elif "asn" in entry:
            yield "net", entry
            for name in _SETS:
                for presence in _data(entry.get(name)):
                    yield name.removesuffix("_set"), {"asn": entry["asn"]} | presence


def _data(value: Any) -> list[Entry]:
    """The records of `{"data": [...]}` or of a bare list; a lone record is one of JSON Lines."""
    data = value.get("data", [value]) if isinstance(value, dict) else value
    return [entry for entry in data if isinstance(entry, dict)] if isinstance(data, list) else []
