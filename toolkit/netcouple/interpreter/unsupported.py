"""What to write in place of Cypher that the interpreter does not run."""

from netcouple.interpreter.errors import ForeignFunctionError, NotUnderstoodError

_TIMES = "compare date() or datetime() values, or their parts, such as .year"
_REWRITES = {
    "exists": "write `n.name IS NOT NULL`, or EXISTS { pattern }",
    "label": "write type(r) for a relationship, and n:Label or labels(n) for a node",
    "cast": "write toInteger(), toFloat() or toString()",
    "cot": "write 1 / tan(x)",
    "valuetype": "write x IS :: INTEGER, and the like",
    "point": "work out distances with haversin()",
    **dict.fromkeys(("duration", "time", "localtime", "localdatetime", "datetime", "date"), _TIMES),
}
# The functions of Neo4j 5.26 that we lack, but for those with a dot in their names
_NEO4JS = {"cot", "exists", "file", "linenumber", "normalize", "point", "timestamp", "valuetype"}
_NEO4JS |= {"duration", "localdatetime", "localtime", "time"}


def unknown_function(name: str) -> NotUnderstoodError:
    rewrite = _REWRITES.get(name.partition(".")[0])
    error = NotUnderstoodError if name in _NEO4JS or "." in name else ForeignFunctionError
    return error(
        f"{name}() is not among the functions known to agree with Neo4j"
        + (f" ({rewrite})" if rewrite else "")
    )
