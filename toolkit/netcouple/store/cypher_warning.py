"""The warning that an answer may not be Neo4j's."""

from netcouple import errors


class CypherWarning(UserWarning):
    """A query on the embedded database may not mean what it does on Neo4j, or what was meant."""


def warn(message: str) -> None:
    """Blame the line of the user's program that made the query."""
    errors.warn(message, CypherWarning)
