"""SNDlib's networks and demands, native and in XML."""

import re
from collections.abc import Iterator

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.demands import ListedDemand, add_demands
from netcouple_importers.graphs.document import COMMENT_LINES, Document, Format, signature
from netcouple_importers.graphs.formats.xml_stream import XML_START, XmlReader
from netcouple_importers.wording import shown

_NATIVE_START = COMMENT_LINES + r"(\?SNDlib native format|(META|NODES) ?\([ \t]*\n)"
_XML_START = XML_START + r"network\b(?s:.{0,5000}?)<(\w+:)?networkStructure\b"
_SECTION = re.compile(r"([A-Z_]+)\s*\((\s*\))?")
_ENTRY = re.compile(r"[^\s(]++\s*+\(\s*+(\S++)\s++([^\s)]++)\s*+\)([^(#]*+).*")
# A link's numbers in the native order, each with its place in the XML.
_LINK_FIELDS = {
    "capacity": "preinstalledmodule/capacity",
    "capacity_cost": "preinstalledmodule/cost",
    "routing_cost": "routingcost",
    "setup_cost": "setupcost",
}
_ZERO = re.compile(r"0*[.,]?0*")


def fits(text: str) -> bool:
    """Whether `text` is in either of SNDlib's formats."""
    return any(re.match(start, text, re.I) for start in (_NATIVE_START, _XML_START))


def read_demands(document: Document) -> list[ListedDemand]:
    """The demands in `document`, which need have no links."""
    if re.match(_XML_START, document.text, re.I):
        reader = _XmlNetwork(document)
        reader.parse(document.text)
        return reader.demands
    entries = _entries(document)
    return [
        _demand(document, line, text) for section, line, text in entries if section == "DEMANDS"
    ]


def _entries(document: Document) -> Iterator[tuple[str, int, str]]:
    """The section, number and text of each line inside a section."""
    section = ""
    for line, text in document.lines(("#", "?")):
        if text == ")":
            section = ""
        elif section:
            yield section, line, text
        elif heading := _SECTION.fullmatch(text):
            section = "" if heading[2] else heading[1]
    if section in ("NODES", "LINKS", "DEMANDS"):
        raise document.source.error(f"has no whole section of {section}, so it is truncated")


def _demand(document: Document, line: int, text: str) -> ListedDemand:
    entry = _ENTRY.fullmatch(text)
    if not entry or len(words := entry[3].split()) < 2:
        raise document.source.error(f"{shown(text)} is not a demand of SNDlib's", line)
    return ListedDemand(entry[1], entry[2], words[1], line, unit=words[0])


def _read_native(document: Document) -> nx.Graph:
    builder, demands = Builder(document.source), []
    for section, line, text in _entries(document):
        if section == "NODES":
            node, *place = re.split(r"[\s()]+", text.partition(" #")[0])
            parts = (part.rstrip(",") for part in place)
            builder.node(node, line=line, values=dict(zip("xy", parts, strict=False)))
        elif section == "LINKS":
            if not (link := _ENTRY.fullmatch(text)):
                raise document.source.error(f"{shown(text)} is not a link of SNDlib's", line)
            values = dict(zip(_LINK_FIELDS, link[3].split(), strict=False))
            builder.link(link[1], link[2], line, values, name=text.partition("(")[0])
        elif section == "DEMANDS":
            demands.append(_demand(document, line, text))
    document.xy_in_degrees = True
    return _build(builder, demands)


def _build(builder: Builder, demands: list[ListedDemand]) -> nx.Graph:
    """A capacity of 0 means that none is installed, and a cost that is always 0 is not in use."""
    columns = builder.link_values.columns
    for name, cells in list(columns.items()):
        given = {link: cell for link, cell in cells.items() if not _ZERO.fullmatch(cell)}
        if name == "capacity" or not given:
            columns[name] = given
    builder.declares_links = True
    graph = builder.build()
    if not columns.get("capacity"):
        builder.source.note("no link has capacity installed; the modules on offer are not kept")
    add_demands(graph, demands, builder.source)
    return graph


class _XmlNetwork(XmlReader):
    _RECORDS = (["nodes", "node"], ["links", "link"], ["demands", "demand"])

    def __init__(self, document: Document) -> None:
        super().__init__(document.source, ("network",), "an SNDlib network")
        self.document = document
        self.demands: list[ListedDemand] = []
        self.fields: dict[str, str] = {}  # of the open record, by their path inside it
        self.depth = 0  # of the open record

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if [parent, tag] in self._RECORDS:
            self.fields, self.depth = dict(attributes), len(self.path)
        elif tag == "nodes":
            self.document.xy_in_degrees = attributes.get("coordinatesType") != "pixel"

    def text(self, text: str) -> None:
        if self.depth and len(self.path) > self.depth and text.strip():
            field = "/".join(self.path[self.depth :])
            self.fields[field] = self.fields.get(field, "")[:2000] + text

    def end(self, tag: str) -> None:
        if len(self.path) != self.depth:
            return
        fields, self.depth = self.fields, 0
        if tag == "node":
            place = {part: fields.get(f"coordinates/{part}") for part in "xy"}
            self.builder.node(self.needed(fields, "id"), line=self.line, values=place)
            return
        first, second = self.needed(fields, "source"), self.needed(fields, "target")
        if tag == "link":
            values = {name: fields.get(path, "0").strip() for name, path in _LINK_FIELDS.items()}
            self.builder.link(first, second, self.line, values, name=fields.get("id", ""))
        else:
            amount = self.needed(fields, "demandvalue")
            unit = fields.get("routingunit", "1").strip()
            self.demands.append(
                ListedDemand(first.strip(), second.strip(), amount.strip(), self.line, unit)
            )


def _read_xml(document: Document) -> nx.Graph:
    reader = _XmlNetwork(document)
    return _build(reader.parse(document.text), reader.demands)


NATIVE = Format("sndlib", "an SNDlib network", signature(_NATIVE_START), _read_native)
XML = Format(
    "sndlib-xml", "an SNDlib network in XML", signature(_XML_START), _read_xml, accepts=("sndlib",)
)
