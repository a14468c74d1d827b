"""Ladybug's BEGIN, COMMIT and ROLLBACK in a script. The file stores a script whole anyway."""

from netcouple.errors import InputError


def committed(statements: list[str]) -> list[str]:
    """The `statements` that count: those outside a transaction, or in one that is committed."""
    kept: list[str] = []
    begun = None
    for statement in statements:
        words = " ".join(statement.upper().split())
        if words == "BEGIN TRANSACTION" and begun is None:
            begun = len(kept)
        elif words in ("COMMIT", "ROLLBACK") and begun is not None:
            kept, begun = kept if words == "COMMIT" else kept[:begun], None
        elif words.startswith(("BEGIN", "COMMIT", "ROLLBACK")):
            raise InputError(
                f"{words:.40} is out of place: a transaction starts with BEGIN TRANSACTION, and "
                "ends with COMMIT or ROLLBACK"
            )
        else:
            kept.append(statement)
    if begun is not None:
        raise InputError("BEGIN TRANSACTION has no COMMIT after it; nothing was changed")
    return kept
