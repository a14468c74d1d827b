"""Finds a node of one network by its id, its name or its AS number."""

from collections.abc import Collection
from functools import cached_property

from netcouple_importers.text.cells import unprotect
from netcouple_importers.text.ids import BadId, as_number, clean_id, ungrouped, whole_number


class NodeIndex:
    """The nodes of `members`: a graph, whose names count too, or just ids."""

    def __init__(self, members: Collection[str]) -> None:
        self._members = members
        self.ids = set(map(str, members))

    def find(self, text: str) -> str | None:
        """The id `text` as written, or in another spelling, or the node with that name."""
        if text.isascii() and text.isdigit() and text[0] != "0":  # it has no other spelling
            return text if text in self.ids else self._aliases.get(text)
        try:
            for node in (unprotect(text), text, clean_id(text)):
                if node in self.ids:
                    return node
            # 3.123 may be asdot or 3123, and 3.0 asdot or 3: only one of them may be a node.
            numbers = {whole_number(text), as_number(text), ungrouped(text)}
            found = [node for node in numbers if node in self.ids]
            return found[0] if len(found) == 1 else self._aliases.get(clean_id(text).casefold())
        except BadId:
            return None

    def is_shared(self, text: str) -> bool:
        """Whether several nodes go by the name `text`."""
        return self._aliases.get(text.casefold(), "") is None

    @cached_property
    def _aliases(self) -> dict[str, str | None]:
        """Ids in any letter case, 4766 for AS4766, and names, where they point to one node."""
        aliases: dict[str, str | None] = {}
        graph_nodes = getattr(self._members, "nodes", None)
        for node in self._members:
            name = graph_nodes[node].get("name") if graph_nodes else None
            folded = str(node).casefold()
            number = as_number(folded) if folded.startswith("as") else None
            for alias in {folded, number or folded, str(name or node).casefold()}:
                aliases[alias] = None if alias in aliases else str(node)
        return aliases
