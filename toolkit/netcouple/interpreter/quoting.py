"""Names, written into a statement so that they stay names."""


def quoted(name: str) -> str:
    """`name` as an identifier, whatever it holds."""
    return "`" + name.replace("`", "``") + "`"


def literal(name: str) -> str:
    """`name` as a string, whatever it holds."""
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"
