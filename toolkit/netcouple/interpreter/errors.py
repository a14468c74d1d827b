"""Why the interpreter stops."""


class QueryError(Exception):
    """The query is understood and cannot be answered, as when it divides by zero."""


class NotUnderstoodError(QueryError):
    """The query is not Cypher that the interpreter runs. It may be in Ladybug's dialect."""


class UnstorableError(NotUnderstoodError):
    """A value that no property holds on Neo4j. A column that was declared in Ladybug may."""
