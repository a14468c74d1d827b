"""GraphML and GEXF."""

from dataclasses import dataclass

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.document import Document, Format, signature
from netcouple_importers.graphs.formats.xml_stream import XML_START, XmlReader
from netcouple_importers.wording import shown

_NAMES = ("id", "label")  # of an edge


@dataclass
class _Element:
    """A node or an edge that is still open."""

    tag: str
    ids: tuple[str, ...]  # its own, or its ends'
    line: int
    values: dict[str, str]
    written: dict[str, str]  # the attributes of its XML tag


class _XmlGraph(XmlReader):
    def __init__(self, document: Document) -> None:
        super().__init__(document.source, ("graphml", "gexf"), "GraphML, GEXF or SNDlib's")
        self.builder.directed, self.builder.declares_links = False, True
        self.graphs = 0
        # For nodes and for edges, attributes' names by their keys, and their defaults by name.
        self.names: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.kinds: list[str] = []  # what the attribute being declared is for
        self.declared = ""  # its name
        self.open: list[_Element] = []
        self.field = ""  # the open element's attribute that the text being read belongs to

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if tag == "edge" and parent in ("graph", "edges"):
            ends = self.needed(attributes, "source"), self.needed(attributes, "target")
            own = {"weight": attributes.get("weight", "")}
            self.open.append(_Element(tag, ends, self.line, own, attributes))
            if attributes.get("directed") == "true" or attributes.get("type") == "directed":
                self.builder.directed = True
        elif tag == "node":
            if self.open:
                self.builder.groups.add(self.open[-1].ids[0])
            label = {"label": attributes.get("label", "")}
            self.open.append(
                _Element(tag, (self.needed(attributes, "id"),), self.line, label, attributes)
            )
        elif tag in ("key", "attributes", "attribute"):
            self._declare(tag, attributes)
        elif tag == "graph":
            self.graphs += len(self.path) == 2
            if self.graphs > 1:
                raise self.source.error("holds a second graph; keep one in a file", self.line)
            default = attributes.get("edgedefault") or attributes.get("defaultedgetype")
            self.builder.directed = default == "directed" or self.builder.directed
        elif tag in ("edge", "hyperedge"):
            cause = f"cannot read a {shown(tag)} inside {shown(parent)} as a link"
            raise self.source.error(cause, self.line)
        elif self.open:
            self._value(self.open[-1], tag, parent, attributes)

    def text(self, text: str) -> None:
        if self.path[-1] == "default":
            for kind in self.kinds:
                self.defaults[kind][self.declared] = text[: limits.ID_LENGTH]
        elif self.field and self.open:
            values = self.open[-1].values
            values[self.field] = (values.get(self.field, "") + text)[: limits.ID_LENGTH]

    def end(self, tag: str) -> None:
        self.field = ""
        if tag not in ("node", "edge"):
            return
        element = self.open.pop()
        given = {name: value for name, value in element.values.items() if value}
        values = self.defaults[tag] | given
        if tag == "node":
            name = given.get("name") or given.get("label", "")
            self.builder.node(element.ids[0], name, element.line, values)
        else:
            names = {name: element.written[name] for name in _NAMES if name in element.written}
            self.builder.link(element.ids[0], element.ids[1], element.line, names | values)

    def _declare(self, tag: str, attributes: dict[str, str]) -> None:
        """GraphML's `key`, or GEXF's `attribute` inside the `attributes` of a class."""
        if tag != "attribute":
            kind = attributes.get("for") or attributes.get("class", "all")
            self.kinds = [each for each in self.names if kind in (each, "all")]
        key = attributes.get("id", "")
        name = attributes.get("attr.name") or attributes.get("title") or key
        if tag == "key":  # files are careless about what a key is for
            name = name.lower() if name.lower() in ("name", "label") else name
            for names in self.names.values():
                names.setdefault(key, name)
        elif name.lower() in ("name", "label"):
            name = "id"  # in GEXF only a node's own label names it
        self.declared = "" if "yfiles.type" in attributes else name
        for kind in self.kinds:
            self.names[kind][key] = self.declared

    def _value(self, element: _Element, tag: str, parent: str, attributes: dict[str, str]) -> None:
        names, values = self.names[element.tag], element.values
        if tag == "data" and parent == element.tag:
            key = attributes.get("key", "")
            self.field = names.get(key, key)
        elif tag == "attvalue":
            key = attributes.get("for") or attributes.get("id", "")
            name, value = names.get(key, key), attributes.get("value", "")
            is_dynamic = values.get(name) not in (None, "", value)
            values[name] = "several values" if is_dynamic else value
        elif tag == "nodelabel" and not values.get("label"):
            self.field = "label"  # yEd's
        elif tag in ("position", "geometry") and element.tag == "node":  # Gephi's and yEd's
            for part in "xy":
                values.setdefault(part, attributes.get(part, ""))


def _read(document: Document) -> nx.Graph:
    return _XmlGraph(document).parse(document.text).build()


GEXF = Format("gexf", "GEXF", signature(XML_START + r"gexf\b"), _read, accepts=("graphml",))
# Any other XML but an HTML table comes here too, to be refused by the name of its root.
GRAPHML = Format(
    "graphml",
    "GraphML",
    signature(
        r"\s*+<(?!table\b)"
        r"(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|[\w:]++(\s++[\w:]++=|>(\n\s*+)?<))"
    ),
    _read,
    accepts=("gexf",),
)
