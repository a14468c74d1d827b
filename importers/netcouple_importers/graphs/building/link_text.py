"""What a file says of its links in words: their names, and attributes such as a duct."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from netcouple_importers.graphs.building.attributes import Attributes, as_text
from netcouple_importers.text.headers import key

MOST_LINKS = 50_000  # a larger network is no operator's, and its text would only slow the import
# The Topology Zoo copies the legend of the operator's map into these.
ZOO_LEGENDS = ("LinkLabel", "LinkNote", "LinkType")

# Columns that name a circuit, the surest first. Both directions of one share a circuit's id.
_CIRCUIT_IDS = ("circuitid", "circuit", "circuitname", "cid", "cktid")
_LINK_IDS = ("linkid", "linkname", "edgeid", "spanid")
_PLAIN_IDS = ("name", "label", "id", "key")
_SERIAL = re.compile(r"(?:\w+::)*(?:e|edge)?[_ ]?[\d.]+", re.I)  # as programs number their edges


@dataclass
class LinkText:
    """Each mapping of links is by their place in the file."""

    attributes: dict[str, dict[int, str]] = field(default_factory=dict)
    names: Mapping[int, str] = field(default_factory=dict)
    name_column: str = ""
    is_serial: bool = False  # whether the names only count the links

    def __bool__(self) -> bool:
        """Whether it says anything that is worth keeping circuits for."""
        return bool(self.attributes or (self.names and not self.is_serial))

    @property
    def has_circuit_ids(self) -> bool:
        """Whether the two directions of a circuit have one name."""
        return key(self.name_column) in _CIRCUIT_IDS


def is_circuit_id(name: str) -> bool:
    """Whether a column of this `name` says which circuit a row is."""
    return key(name) in (*_CIRCUIT_IDS, *_LINK_IDS)


def link_text(found: Attributes[int], names: Mapping[int, str]) -> LinkText:
    """The text among the values `found`. `names` are those that the format itself gives."""
    text = LinkText(names=names) if names else _named_by_column(found)
    text.attributes = found.text(but=text.name_column)
    return text


def _named_by_column(found: Attributes[int]) -> LinkText:
    columns = {key(name): name for name in reversed(found.columns)}
    serial = LinkText()
    for kind in (*_CIRCUIT_IDS, *_LINK_IDS, *_PLAIN_IDS):
        cells = found.columns[columns[kind]] if kind in columns else {}
        if not (names := as_text(cells)):
            continue
        is_counted = kind in _PLAIN_IDS and all(map(_SERIAL.fullmatch, names.values()))
        if kind != "key" and not is_counted:
            return LinkText(names=names, name_column=columns[kind])
        if not serial.names and len(set(names.values())) == len(names) > 1:
            serial = LinkText(names=names, name_column=columns[kind], is_serial=True)
    return serial
