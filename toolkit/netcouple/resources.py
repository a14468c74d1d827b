"""Where the shipped Cypher and the user's cache are."""

import os
from pathlib import Path


def cypher_folder() -> Path:
    """`cypher/` is inside the package in a wheel, and beside `toolkit/` in a checkout."""
    package = Path(__file__).resolve().parent
    shipped = package / "cypher"
    return shipped if shipped.is_dir() else package.parent.parent / "cypher"


def cache_folder() -> Path:
    """Holds only what can be fetched or compiled again."""
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(base) / "netcouple"
