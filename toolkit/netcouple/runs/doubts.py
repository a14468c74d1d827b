"""A run's analyses 'sensitivity' and 'rescore' in words, for the command line and the report."""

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


def any_of_the_busiest(document: Document) -> str:
    """The links that the ranges are of. Another link may move a figure further."""
    count = document["busiest"]
    return "the busiest link" if count == 1 else f"one of the {count:,} busiest links"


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


def figure_in_words(figure: str) -> str:
    """'mean hops' for 'mean_hops'."""
    return figure.replace("_", " ").replace("lambda ", "lambda_")


def verdict(document: Document) -> str:
    """What the links do in the other month, to follow 'its links'."""
    first = document["figures"][0]
    label, kept = figure_in_words(first["figure"]), first["kept"]
    if kept is not None:
        return (
            f"keep {kept:.0%} of their gain in {label}"
            if kept >= 0
            else f"turn their gain in {label} into a loss"
        )
    if (first["own"]["gain"] or 0) <= 0:
        return f"had no gain in {label} to keep"
    return f"cannot be compared in {label}, as they change how much traffic has a route"


def fate(link: Document) -> str:
    """What has become of a `link` in the other month."""
    lacking = " or ".join(label[2:] for label in link["missing"])
    said = {"new": "still new", "exists": "exists, so it is part of that month's today"}
    return said.get(link["status"], f"left out: the networks have no AS {lacking}")


def rescoring_remarks(document: Document) -> list[str]:
    """A sentence on the traffic that the other month lacks, if there is any."""
    gone = document["traffic_gone"]
    said = f"{gone * 100:.3g}% of the run's traffic is left out, with the ASes that are gone."
    return [said] if gone else []
