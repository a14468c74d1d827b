"""A run's analysis 'sensitivity' in words, for the command line and the report."""

from collections.abc import Callable
from typing import Any

from netcouple.coupling.objectives.measure import route_alike
from netcouple.runs.run import Run

Document = dict[str, Any]


def naming_in(run: Run, document: Document) -> Callable[[str], str]:
    """From a label to 'JP 2497 (IIJ)', by the names that the `document` holds."""

    def named(label: str) -> str:
        network = "upstream" if label[0] == "u" else run.network_and_id(label)[0]
        name = document["names"].get(label)
        return f"{network} {label[2:]}" + (f" ({name})" if name else "")

    return named


def relationship(kind: str, provider: str | None) -> str:
    """As the data has it, or as an alteration makes it."""
    return f"{provider[2:]} provides" if provider else {"peer": "peering"}.get(kind, kind)


def most_moving(document: Document, name: str, count: int) -> list[Document]:
    """The alterations that move the figure `name` furthest, 'today' or 'gain'."""
    if (base := document[name]) is None:
        return []
    shifts = (
        (round(abs(one[name] - base), 10), one)
        for one in document["alterations"]
        if one[name] is not None
    )
    return [one for shift, one in sorted(shifts, key=lambda both: -both[0])[:count] if shift]


def remarks(document: Document) -> list[str]:
    """Sentences on what the ranges do not hold, and on a gain that is not like for like."""
    kinds = {
        "stranding": "that would change how much traffic has a route",
        "cycles": "that would make a cycle of providers",
    }
    left_out = [f"{len(document[kind]):,} {why}" for kind, why in kinds.items() if document[kind]]
    said = [f"Alterations that the ranges leave out: {', and '.join(left_out)}."] * bool(left_out)
    before, after = document["unreachable_today"], document["unreachable"]
    if not route_alike(before, after):
        said.append(
            f"The gain is not like for like: {before:.1%} of the traffic has no route today, and "
            f"{after:.1%} with the links."
        )
    return said
