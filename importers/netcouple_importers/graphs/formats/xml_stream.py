"""XML read as a stream and within the limits, so that memory goes only to nodes and links."""

import re
from xml.parsers import expat

from netcouple_importers import limits
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.text.source import Source
from netcouple_importers.wording import shown

# A pattern for all that comes before the name of the root element.
XML_START = r"(?:\s*+(?:<!--(?s:.*?)-->|<[?!][^>]*+>))*+\s*+<(?:\w+:)?"
_OVERLONG = re.compile(f"<[^<]{{{16 * limits.LINE_LENGTH}}}")
_ENDS_EARLY = {
    expat.errors.codes[message]
    for message in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


class XmlReader:
    """Reads `source`, whose root must be among `roots` for it to be what `title` says.

    A format fills `builder` in `start`, `text` and `end`. Tags come in lower case, with no prefix.
    """

    def __init__(self, source: Source, roots: tuple[str, ...], title: str) -> None:
        self.source, self.builder = source, Builder(source)
        self.path: list[str] = []  # the elements that are open
        self._roots, self._title, self._blank_lines = roots, title, 0
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self.text

    @property
    def line(self) -> int:
        """The line being read."""
        return self._parser.CurrentLineNumber + self._blank_lines

    def parse(self, text: str) -> Builder:
        """Read all of `text`."""
        if max(text.count("<"), text.count("=")) > limits.VALUES:
            raise self.source.too_large(limits.VALUES, "tags or attributes")
        if _OVERLONG.search(text):
            raise self.source.too_large(16 * limits.LINE_LENGTH, "characters an element")
        content = text.lstrip()
        self._blank_lines = text.count("\n", 0, len(text) - len(content))
        try:
            self._parser.Parse(content, True)
        except expat.ExpatError as error:
            cause = "truncated" if error.code in _ENDS_EARLY else "not well formed"
            raise self.source.error(
                f"the XML is {cause} ({expat.ErrorString(error.code)})",
                error.lineno + self._blank_lines,
            ) from None
        except UnicodeError:
            raise self.source.error("has text that is not valid Unicode") from None
        return self.builder

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        """The element `tag` opens inside `parent`, with these `attributes`."""

    def text(self, text: str) -> None:
        """A piece of `text` in the last element of `path`."""

    def end(self, tag: str) -> None:
        """The element `tag` closes. It is still the last of `path`."""

    def needed(self, attributes: dict[str, str], name: str) -> str:
        """The value of `name`, which the open element's `attributes` must have."""
        if name not in attributes:
            raise self.source.error(f"the {self.path[-1]} has no {name}", self.line)
        return attributes[name]

    def _doctype(self, name: str, system: str | None, public: str | None, subset: int) -> None:
        # expat fetches nothing from outside, so entities can only be declared here.
        if subset:
            cause = "declares XML entities or a DTD of its own, which are refused as unsafe"
            raise self.source.error(cause, self.line)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        parent = self.path[-1] if self.path else ""
        self.path.append(tag)
        if not parent and tag not in self._roots:
            is_xgmml = "xgmml" in attributes.get("xmlns", "").lower()
            kind = "XGMML" if is_xgmml else f"XML of {shown(tag)}"
            raise self.source.error(f"is {kind}, not {self._title}", self.line)
        if len(self.path) > limits.DEPTH:
            raise self.source.too_large(limits.DEPTH, "nested elements", self.line)
        self.start(tag, parent, attributes)

    def _end(self, tag: str) -> None:
        self.end(self.path[-1])
        self.path.pop()
