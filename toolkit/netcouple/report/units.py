"""What is said of the traffic's total: where it came from, or that it has no unit."""

from netcouple.model.routed import RoutedSystem
from netcouple.report.wording import figure

FLAG = "--total-traffic"


def unit_note(system: RoutedSystem, option: str = FLAG) -> str:
    """A sentence or two about the `system`'s traffic. `option` is how the reader gives a total."""
    if system.traffic.has_unit:
        return f"All traffic together is {total_and_origin(system, option)}."
    if not (system.has_link_capacities or system.capacity_given.any()):
        return "The traffic has no unit, so loads only compare with each other."
    return (
        "The traffic has no unit, so these figures only compare couplings. To learn whether it "
        f"fits, use {option} to give its total in the capacities' unit."
    )


def total_and_origin(system: RoutedSystem, option: str = FLAG) -> str:
    """That of the `system`'s traffic, such as '48.50, the sum of the matrix'."""
    if not system.traffic.has_unit:
        origin = "in no unit"
    elif system.model.total_traffic is not None:
        origin = f"as given with {option}"
    elif system.traffic.is_matrix:
        origin = "the sum of the matrix"
    else:
        origin = "the sum of the demands in the networks' files"
    return f"{figure(system.traffic.total)}, {origin}"
