"""What a report calls a run's networks, and the couplings that it is set against."""

from collections.abc import Sequence

from netcouple_importers.wording import joined_by_and

MOST_NAMED = 4  # networks in a sentence
COUPLING = "coupling"  # in place of a side, for a link that is no network's own
AS_IT_STANDS = "as it stands"
_BASELINES = {
    "kept": "Kept links alone",
    "observed": "Observed links",
    "random": "Random coupling",
    "none": "No direct link",
}
_BASELINES_OF_ONE = _BASELINES | {"observed": AS_IT_STANDS.capitalize(), "random": "Random links"}


def together(names: Sequence[str]) -> str:
    """The networks with these `names`, in a sentence: 'TH, VN and MY', or 'the 20 networks'."""
    return joined_by_and(names) if len(names) <= MOST_NAMED else f"the {len(names)} networks"


def baseline_titles(names: Sequence[str]) -> dict[str, str]:
    """The heading of each baseline, for the networks with these `names`."""
    return _BASELINES_OF_ONE if len(names) == 1 else _BASELINES


def with_baseline(title: str) -> str:
    """What follows a figure of the baseline with this `title`: 'with kept links alone'."""
    return AS_IT_STANDS if title.lower() == AS_IT_STANDS else f"with {title.lower()}"


def end_headings(names: Sequence[str], labelled: bool) -> Sequence[str]:
    """Of a table of links: a pair's two `names`, unless the links are `labelled`."""
    return ("Between", "And") if labelled else names


def ends_need_networks(names: Sequence[str], labelled: bool) -> bool:
    """Whether `end_headings` leave it open which of the `names` a `labelled` link's end is in."""
    return labelled and len(names) > 1
