"""Saving what the interpreter wrote, as plain changes to rows, in tables made as needed."""

from netcouple.store.embedded.saving.changes import save

__all__ = ["save"]
