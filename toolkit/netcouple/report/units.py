"""What is said of the traffic's total: where it came from, or that it has no unit."""

from netcouple.model.routed import RoutedPair
from netcouple.report.wording import figure

FLAG = "--total-traffic"


def unit_note(pair: RoutedPair, option: str = FLAG) -> str:
    """A sentence or two about the `pair`'s traffic. `option` is how the reader gives a total."""
    if pair.traffic.has_unit:
        return f"All traffic together is {total_and_origin(pair, option)}."
    if not (pair.has_link_capacities or pair.capacity_given.any()):
        return "The traffic has no unit, so loads only compare with each other."
    return (
        "The traffic has no unit, so these figures only compare couplings. To learn whether it "
        f"fits, use {option} to give its total in the capacities' unit."
    )


def total_and_origin(pair: RoutedPair, option: str = FLAG) -> str:
    """That of the `pair`'s traffic, such as '48.50, the sum of the matrix'."""
    if not pair.traffic.has_unit:
        origin = "in no unit"
    elif pair.model.total_traffic is not None:
        origin = f"as given with {option}"
    elif pair.traffic.is_matrix:
        origin = "the sum of the matrix"
    else:
        origin = "the sum of the demands in the networks' files"
    return f"{figure(pair.traffic.total)}, {origin}"
