"""The nodes of a map: its points, and the ends of lines that have none."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from netcouple_importers.graphs.formats.maps.features import Line, Map, Point
from netcouple_importers.graphs.formats.maps.sphere import Place, km_along


class Nodes:
    """Gives each point of the map `found` an id of its own. `points` has them by that id."""

    def __init__(self, found: Map) -> None:
        self.points: dict[str, Point] = {}
        self._known: dict[tuple[str, str], str] = {}  # by network, and id or name in the file
        self._numbers = Counter[str]()
        ends = [end for line in found.lines for end in line.ends if end]
        self._has_networks = len({point.network for point in (*found.points, *ends)} - {""}) > 1
        for point in found.points:
            self._known.setdefault(self._key(point, point.id), self.add(point))
        names = Counter(self._key(point, point.name) for point in found.points)
        for node, point in self.points.items():
            if names[self._key(point, point.name)] == 1:
                self._known.setdefault(self._key(point, point.name), node)

    def add(self, point: Point) -> str:
        """Add `point`, with a number after its id or name if that is taken or empty."""
        node = stem = point.id or point.name
        while not node or node in self.points:
            self._numbers[stem] += 1
            node = f"{stem or 'junction'} {self._numbers[stem] + bool(stem)}"
        self.points[node] = point
        return node

    def named(self, end: Point) -> str:
        """The node that a line names as its `end`, which is added if it is new."""
        key = self._key(end, end.id)
        if key not in self._known:
            self._known[key] = self.add(end)
        point = self.points[self._known[key]]
        point.name, point.place = point.name or end.name, point.place or end.place
        return self._known[key]

    def place_from(self, lines: Sequence[Line]) -> None:
        """Put each named end that has no place where its `lines` meet, however they were drawn."""
        tips: dict[str, list[tuple[Place, Place, Point | None]]] = defaultdict(list)
        for line in lines:
            nodes = [end and self.named(end) for end in line.ends]
            for side, node in enumerate(nodes if line.parts else ()):
                if node and not self.points[node].place:
                    drawn = line.parts[0][0], line.parts[-1][-1]
                    other = self.points.get(nodes[1 - side] or "")
                    tips[node].append((drawn[side], drawn[1 - side], other))
        for node in sorted(tips, key=lambda node: -len(tips[node])):
            self.points[node].place = _meeting_place(tips[node])

    def _key(self, point: Point, text: str) -> tuple[str, str]:
        return point.network if self._has_networks else "", text


def _meeting_place(tips: list[tuple[Place, Place, Point | None]]) -> Place:
    """`tips` has each line's two ends, this node's first if it was drawn so, and its other node."""
    own, far, other = tips[0]
    if other and other.place:
        return max(own, far, key=lambda tip: km_along(tip, other.place or tip))
    return min(
        own, far, key=lambda tip: sum(min(km_along(tip, end) for end in line[:2]) for line in tips)
    )
