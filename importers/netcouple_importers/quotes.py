"""What a table of candidates says of one link that could be built."""

from typing import NamedTuple


class Quote(NamedTuple):
    """A link's `cost`, `capacity` and `length`. Each is None where the table leaves it open."""

    cost: float | None = None
    capacity: float | None = None
    length: float | None = None
