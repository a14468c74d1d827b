"""The options that decide how a coupling is scored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypedDict

from netcouple import checks
from netcouple.errors import UsageError
from netcouple.options import Assumed, Function, Option, Part, Reference, option, spell_out
from netcouple.routing.registry import ROUTINGS

Capacity = float | str | Mapping[Any, float]
TrafficSpec = str | Mapping[Any, float]
CrossTraffic = float | TrafficSpec  # an amount, a percentage such as '50%', or a matrix
UNIFORM, OWN = "uniform", "own"
HOPS, KM = "hops", "km"
REFUSE, MEDIAN = "refuse", "median"
AS_ATTRIBUTE = "attribute:"  # before the name of a link attribute that is called km or hops
DEMAND = "demand"  # the node attribute that holds all that a file's demands send and receive

DEFAULT_CAPACITY: float = Assumed(1000)  # `headroom` ignores it


def is_assumed(capacity: Capacity) -> bool:
    return isinstance(capacity, Assumed)


def unit_of(length: str) -> str:
    """What lengths are counted in: hops, km, or the name of a link attribute."""
    return length.removeprefix(AS_ATTRIBUTE)


def as_traffic(
    weights: dict[str, float] | None, demands: list[tuple[str, str, float]] | None
) -> Any:
    """A model's traffic, from weights by label or from rows of source, target and amount."""
    if demands is not None:
        return {(source, target): amount for source, target, amount in demands}
    return UNIFORM if weights is None else weights


def _capacity(name: str, value: Any) -> Capacity:
    if hasattr(value, "items"):
        return {
            node: checks.positive(f"the capacity of {node}", one) for node, one in value.items()
        }
    if is_assumed(value) or (isinstance(value, str) and value == "degree"):
        return value
    return checks.positive(name, value)


def _traffic(name: str, value: Any) -> TrafficSpec:
    if isinstance(value, str):
        return value
    if hasattr(value, "columns") and hasattr(value, "stack"):  # a labelled square table
        value = value.stack()
    if not hasattr(value, "items"):
        raise UsageError(
            f"{name} is 'uniform', a node attribute's name, or a mapping from nodes or from pairs "
            f"of nodes, not a {type(value).__name__}"
        )
    return {key: checks.not_negative(f"the traffic of {key}", one) for key, one in value.items()}


def _cross_traffic(name: str, value: Any) -> CrossTraffic:
    if not isinstance(value, str):
        return (
            checks.not_negative(name, value) if checks.is_number(value) else _traffic(name, value)
        )
    try:
        number = checks.not_negative(name, float(value.strip().removesuffix("%")))
    except ValueError:
        raise UsageError(
            f"--cross-traffic is an amount, a percentage such as 50%, or a matrix, not {value!r}"
        ) from None
    return f"{number:.12g}%" if "%" in value else number


def _length(name: str, value: Any) -> str:
    if not isinstance(value, str) or not unit_of(value):
        raise UsageError(f"{name} is 'hops', 'km' or a link attribute's name, not {value!r}")
    return value


def _link_capacity(name: str, value: Any) -> float | str:
    if isinstance(value, str) and value:
        try:
            value = float(value)
        except ValueError:
            return value
    return checks.positive(name, value)


@dataclass(frozen=True, kw_only=True)
class Model(Part):
    """Routing, traffic, lengths and capacities. With networks it makes a `System`."""

    TITLE = "Model"

    routing: str = option(
        "single",
        Option(
            check=checks.one_of(ROUTINGS),
            help="How traffic is routed.",
            choices={one.name: one.summary for one in ROUTINGS.values()},
            label="Routing",
            metavar="NAME",
            in_study=True,
        ),
    )
    tie_seed: int = option(
        0,
        Option(
            check=checks.whole(),
            help="Seed for the choice among equally good routes.",
            label="Tie seed",
            metavar="N",
            parse=int,
            in_study=True,
        ),
    )
    capacity: Capacity = option(  # noqa: RUF009
        DEFAULT_CAPACITY,
        Option(
            check=_capacity,
            help="A node's capacity, in packets forwarded in each step: a number, 'degree' or a "
            "file.",
            label="Capacity",
            metavar="R",
            parse=Reference,
            in_study=True,
        ),
    )
    traffic: TrafficSpec = option(  # noqa: RUF009
        UNIFORM,
        Option(
            check=_traffic,
            help="Who sends how much. Several matrices add up.",
            choices={
                "uniform": "every node sends the same to every other",
                "a node attribute": "weights, such as degree or users",
                "a file": "weights, or a matrix",
                "own": "each network's stored matrix",
                "a run": "the traffic of that run",
            },
            detail="'uniform'; 'own', for each graph's `demands`; node weights, as 'degree', a "
            "node attribute's name or a mapping from nodes; or a matrix, as a mapping from "
            "(source, target) or a labelled DataFrame.",
            label="Traffic",
            metavar="T",
            parse=Reference,
            repeats=True,
            in_study=True,
        ),
    )
    cross_traffic: CrossTraffic | None = option(  # noqa: RUF009
        None,
        Option(
            check=_cross_traffic,
            help="The traffic between the networks, on top of their own matrices: a matrix, an "
            "amount, or a percentage of their own traffic, such as 50%. An amount or a "
            "percentage is spread over the pairs of nodes by the product of their demands.",
            label="Traffic between the networks",
            metavar="X",
            parse=Reference,
        ),
    )
    total_traffic: float | None = option(
        None,
        Option(
            check=checks.positive,
            help="Scale the traffic to this total, in the capacities' unit. Node weights need it "
            "to show whether the traffic fits.",
            label="Total traffic",
            metavar="T",
            parse=float,
            in_study=True,
        ),
    )
    length: str = option(
        HOPS,
        Option(
            check=_length,
            help="How the length of a route is measured.",
            choices={
                "hops": "by the number of its links",
                "km": "along great circles, by the nodes' coordinates",
                "a link attribute": "by its sum, as for a delay or a metric",
            },
            detail="'hops'; 'km', by the nodes' `latitude` and `longitude`; or a link attribute.",
            label="Length",
            metavar="L",
        ),
    )
    new_link_length: float | None = option(
        None,
        Option(
            check=checks.not_negative,
            help="The length of a new or kept link, when lengths come from an attribute. "
            "Default: its great circle if the attribute is a distance, or else the median "
            "of the other links.",
            label="Length of a new link",
            metavar="N",
            parse=float,
        ),
    )
    link_capacity: float | str | None = option(
        None,
        Option(
            check=_link_capacity,
            help="The traffic that a circuit can carry each way: a number, or the name of a "
            "link attribute. With it, links can congest. Nodes then congest only if you "
            "give their capacity too.",
            label="Link capacity",
            metavar="N|NAME",
        ),
    )
    new_link_capacity: float | None = option(
        None,
        Option(
            check=checks.positive,
            help="The capacity of a new or kept link, each way. Default: the median of the other "
            "links.",
            label="Capacity of a new link",
            metavar="N",
            parse=float,
        ),
    )
    bundle: bool = option(
        False,
        Option(
            check=checks.switch,
            help="Treat a link's parallel circuits as one, with their summed capacity and least "
            "length.",
            label="Circuits bundled",
            metavar="SWITCH",
            parse=bool,
        ),
    )
    missing: str = option(
        REFUSE,
        Option(
            check=checks.one_of((REFUSE, MEDIAN)),
            help="What to do if some links have no length or capacity.",
            choices={
                "refuse": "stop, and name them",
                "median": "give them the median of the others, and place a node that has no "
                "coordinates among its neighbours",
            },
            label="Missing values",
            metavar="WHAT",
        ),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.new_link_length is not None and self.length in (HOPS, KM):
            own = "one hop long" if self.length == HOPS else "as long as its great circle"
            raise UsageError(
                f"--new-link-length goes with --length ATTRIBUTE: under {self.length}, "
                f"a new link is {own}"
            )

    @property
    def has_link_capacities(self) -> bool:
        """Whether links can congest."""
        return self.link_capacity is not None or self.new_link_capacity is not None

    @property
    def counts_demands(self) -> bool:
        """Whether the weights are the files' demands, and the capacities the files' too. The two
        then share a unit."""
        by_demand = self.sources.get("traffic", self.traffic) == DEMAND
        return by_demand and isinstance(self.link_capacity, str)


class ModelKeywords(TypedDict, total=False):
    """The options above that Python takes by keyword alone, for type checkers."""

    traffic: Any
    cross_traffic: Any
    total_traffic: float | None
    length: str
    new_link_length: float | None
    link_capacity: float | str | None
    new_link_capacity: float | None
    bundle: bool
    missing: str


def takes_model(function: Function) -> Function:
    """Spell out the `**options` of a function or a class in its signature and its docstring."""
    return spell_out(function, Model.options(), ModelKeywords)
