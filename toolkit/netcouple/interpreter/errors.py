"""Why the interpreter stops."""


class QueryError(Exception):
    """The query is understood and cannot be answered, as when it divides by zero."""


class NotUnderstoodError(QueryError):
    """The query is not Cypher that the interpreter runs. It may be in Ladybug's dialect."""


class ForeignFunctionError(NotUnderstoodError):
    """The query calls a function that Neo4j lacks too."""


class UnstorableError(NotUnderstoodError):
    """A value for `key` that no property holds on Neo4j. A column declared in Ladybug may."""

    def __init__(self, key: str) -> None:
        super().__init__(
            f"the property {key} can hold a number, text, a boolean or a date, or a list of one of "
            "those kinds with no null in it"
        )
        self.key = key
