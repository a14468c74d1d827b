"""Which labels on a server are its netcouple users', and not another application's.

They are those that first came into use by `query --write` or `restore`. The schema node lists them.
"""

import neo4j

from netcouple.store import cypher, model

Runner = neo4j.Session | neo4j.Transaction


def recorded(runner: Runner) -> list[str]:
    """Those that `runner` finds on the schema node."""
    lists = runner.run(cypher.statement("neo4j_users_labels")).value()
    return [label for labels in lists if isinstance(labels, list) for label in labels]


def in_use(runner: Runner) -> set[str]:
    """The labels that `runner` finds, less those that only netcouple's own nodes have."""
    listed = runner.run(cypher.statement("neo4j_labels")).value()
    # Even within backticks, the server reads a backslash as the start of an escape.
    unquotable = {label for label in listed if "\\" in label}
    if not (labels := sorted(set(listed) - unquotable)):
        return unquotable
    # The server keeps a count for each label, but uses it only where the label is written out.
    parts = (
        cypher.statement("neo4j_label_count", label=cypher.quoted(label), place=str(place))
        for place, label in enumerate(labels)
    )
    counts = {labels[place]: count for place, count in runner.run(" UNION ALL ".join(parts))}
    ours = {label: counts.get(f"Netcouple{label}", 0) for label in model.LABELS}
    return unquotable | {label for label, count in counts.items() if count > ours.get(label, 0)}


def after_write(runner: Runner, before: set[str]) -> list[str] | None:
    """The list to record, if it has changed since the labels `before` were `in_use`."""
    had, now = set(recorded(runner)), in_use(runner)
    new = {label for label in now - before if not label.startswith("Netcouple")}
    labels = (had & now) | new
    return None if labels == had else sorted(labels)
