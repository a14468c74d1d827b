"""Networks, runs and studies in a database: a Ladybug file or Neo4j."""

from netcouple.store.backup import dump, restore, save_or_rescue
from netcouple.store.engine import Rows
from netcouple.store.errors import (
    ConflictError,
    MissingParameterError,
    NeedsWriteError,
    NotFoundError,
    StoreError,
)
from netcouple.store.location import Server, locate
from netcouple.store.model import check_name
from netcouple.store.records.changes import Changes
from netcouple.store.store import Store, open_store
from netcouple.store.streaming import stream

__all__ = [
    "Changes",
    "ConflictError",
    "MissingParameterError",
    "NeedsWriteError",
    "NotFoundError",
    "Rows",
    "Server",
    "Store",
    "StoreError",
    "check_name",
    "dump",
    "locate",
    "open_store",
    "restore",
    "save_or_rescue",
    "stream",
]
