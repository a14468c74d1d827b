"""Asking the database: saved Cypher, a user's own, and stored graphs."""

from netcouple.queries.asking import load_network, load_run, query

__all__ = ["load_network", "load_run", "query"]
