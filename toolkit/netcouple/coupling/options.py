"""The options of a search: what is allowed, what is minimised, and how to look for it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, TypedDict

from netcouple import checks
from netcouple.coupling import DEFAULT_GAMMA, FORMS, HEURISTICS, METHODS, SEARCHES
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import LOAD, OBJECTIVES, Criterion
from netcouple.errors import UsageError
from netcouple.model.conditions import Survive, as_quotes, as_survive
from netcouple.options import Option, Part, Reference, option
from netcouple.routing.registry import Routing

KEEP_OBSERVED, KEEP_NONE = "observed", "none"
UNREACHABLE_UNDER_POLICY = 0.05  # gaps in CAIDA's data alone strand up to 1.4% of the traffic


def _kept(name: str, value: Any) -> Any:
    if not isinstance(value, str):
        return () if value is None else checks.several(value)
    if value not in (KEEP_OBSERVED, KEEP_NONE):
        raise UsageError(f"{name} takes links, 'observed' or 'none', not {value!r}")
    return value


def as_sites(name: str, value: Any) -> Any:
    """Nodes and links; or a mapping from them to their places."""
    if hasattr(value, "pairs") and hasattr(value, "nodes"):  # as `read_sites` returns them
        nodes = (node if side is None else f"{side}:{node}" for side, node in value.nodes)
        return dict.fromkeys([*nodes, *map(tuple, value.pairs)]) | value.places
    return (
        dict(value)
        if isinstance(value, Mapping)
        else ()
        if value is None
        else checks.several(value)
    )


def quotes_in(given: Any) -> dict[Any, Any]:
    """Those that come with candidates or kept links: from `read_sites`, or in a mapping."""
    if isinstance(given, Mapping):
        return {link: terms for link, terms in given.items() if isinstance(terms, Mapping | tuple)}
    return dict(getattr(given, "quotes", {}))


def circuit_keys(links: Iterable[Any]) -> list[Any]:
    """A key for each of `links`: the link itself, or (one, other, n) if n like it come before."""
    seen: Counter[Any] = Counter()
    keys = []
    for link in links:
        keys.append((*link, seen[link]) if seen[link] else link)
        seen[link] += 1
    return keys


def split_key(key: Any) -> tuple[Any, int]:
    """The link and the count in one of the `circuit_keys`."""
    return (key[:2], key[2]) if isinstance(key, tuple) and len(key) == 3 else (key, 0)


@dataclass(frozen=True, kw_only=True)
class Constraints(Part):
    """Which couplings are allowed."""

    TITLE = "Constraints"

    links: int | None = option(
        None,
        Option(
            check=checks.whole(1),
            help="The number of new links.",
            label="New links",
            metavar="K",
            parse=int,
        ),
    )
    probability: float | None = option(
        None,
        Option(
            check=checks.positive,
            help="The number of new links, as a share of the smallest network's nodes.",
            label="Coupling probability",
            metavar="P",
            parse=float,
        ),
    )
    keep: Collection[Any] | str = option(
        (),
        Option(
            check=_kept,
            help="Links that exist already, and stay. Under bgp, the observed links stay by "
            "default.",
            choices={
                "a file": "the links that it lists",
                "a run": "all its links, both kept and new",
                "observed": "the real links between countries",
                "none": "no links, not even the observed ones",
            },
            detail="Links that exist already, or 'observed'. They stay, and `links` does not count "
            "them. Under 'bgp' the observed ones stay too, unless this is 'none'. A mapping may "
            "give each its own 'capacity' and 'length'. With `allow_parallel`, a link that is "
            "listed again is a further circuit.",
            label="Kept links",
            metavar="LINKS",
            parse=Reference,
            repeats=True,
        ),
    )
    candidates: Collection[Any] | None = option(
        None,
        Option(
            check=as_sites,
            help="A file of the nodes or pairs that may be linked, or a PeeringDB dump. A pair "
            "may have its own cost, capacity and length.",
            detail="The nodes ('a:ID', 'b:ID' or a bare id) and links that may be used, in any "
            "mix; a mapping from links to the places where they can be made, or to a mapping with "
            "their own 'cost', 'capacity' or 'length'; or what `read_sites` returns.",
            label="Candidates",
            metavar="FILE",
            parse=Reference,
            repeats=True,
        ),
    )
    exclude: Collection[Any] = option(
        (),
        Option(
            check=as_sites,
            help="A file of the nodes or pairs that may not be linked.",
            label="Excluded",
            metavar="FILE",
            parse=Reference,
            repeats=True,
        ),
    )
    anywhere: bool = option(
        False,
        Option(
            check=checks.switch,
            help="Allow new links inside a network, as well as between networks.",
            label="Inside networks too",
            metavar="SWITCH",
            parse=bool,
            in_study=True,
        ),
    )
    allow_parallel: bool = option(
        False,
        Option(
            check=checks.switch,
            help="Allow a new link beside a kept one, as a further circuit. Where new links may "
            "lie inside a network, allow one beside that network's own links too.",
            label="Beside other links too",
            metavar="SWITCH",
            parse=bool,
        ),
    )
    at: Any = option(  # noqa: RUF009
        None,
        Option(
            check=lambda name, value: value,
            help="Make every new link end at this node. Give its id or name, or NETWORK:ID if "
            "several networks have it.",
            detail="One end of each new link: a label, or a node that only one network has.",
            label="At",
            metavar="NODE",
            parse=Reference,
        ),
    )
    max_links_per_node: int | None = option(
        None,
        Option(
            check=checks.whole(1),
            help="The most new and kept links that one node may have together.",
            label="Most links at a node",
            metavar="N",
            parse=int,
            in_study=True,
        ),
    )
    max_km: float | None = option(
        None,
        Option(
            check=checks.not_negative,
            help="The longest new link to accept, along its great circle.",
            label="Longest new link (km)",
            metavar="D",
            parse=float,
        ),
    )
    total_km: float | None = option(
        None,
        Option(
            check=checks.not_negative,
            help="The most km that the new links may have together, along great circles.",
            label="New links together (km)",
            metavar="D",
            parse=float,
        ),
    )
    total_cost: float | None = option(
        None,
        Option(
            check=checks.not_negative,
            help="The most that the new links may cost together, by the candidates' costs.",
            label="Most cost",
            metavar="C",
            parse=float,
        ),
    )
    max_mean_hops: float | None = option(
        None,
        Option(
            check=checks.positive,
            help="The longest mean route to accept, in hops.",
            label="Most mean hops",
            metavar="H",
            parse=float,
        ),
    )
    max_mean_length: float | None = option(
        None,
        Option(
            check=checks.positive,
            help="The longest mean route to accept, in the unit of --length.",
            detail="The same, in the unit of the system's `length`.",
            label="Most mean length",
            metavar="L",
            parse=float,
        ),
    )
    max_detour: float | None = option(
        None,
        Option(
            check=checks.share,
            help="The largest share of the traffic that may pass other countries under bgp, from "
            "0 to 1.",
            label="Largest detour",
            metavar="D",
            parse=float,
        ),
    )
    allow_unreachable: float | None = option(
        None,
        Option(
            check=checks.share,
            help="The share of the traffic, from 0 to 1, that may be left with no route. If "
            "more than this has none, the search first gives routes to as much as it can, "
            f"and only then improves the objective. Default: {UNREACHABLE_UNDER_POLICY} "
            "under bgp, and otherwise 0.",
            label="May have no route",
            metavar="S",
            parse=float,
            in_study=True,
        ),
    )
    quotes: Mapping[Any, Any] | None = option(
        None,
        Option(
            check=as_quotes,
            help="Those of new links, under the keys that `circuit_keys` makes.",
            label="Quotes",
            is_derived=True,
            in_python=False,
        ),
    )
    kept_quotes: Mapping[Any, Any] | None = option(
        None,
        Option(
            check=as_quotes,
            help="The same for kept links.",
            label="Kept quotes",
            is_derived=True,
            in_python=False,
        ),
    )
    keeps_parallel: bool | None = option(
        None,
        Option(
            check=checks.switch,
            help="Some kept links lie beside others, even if no new one may.",
            label="Kept beside other links",
            is_derived=True,
            in_python=False,
        ),
    )

    def __post_init__(self) -> None:
        for name, given in (("quotes", self.candidates), ("kept_quotes", self.keep)):
            if quotes := quotes_in(given):
                object.__setattr__(self, name, quotes)
        super().__post_init__()

    def unreachable_allowed(self, routing: Routing) -> float:
        """`allow_unreachable`, or its default under this `routing`."""
        if self.allow_unreachable is not None:
            return self.allow_unreachable
        return UNREACHABLE_UNDER_POLICY if routing.follows_policy else 0.0


@dataclass(frozen=True, kw_only=True)
class Objective(Part):
    """What is minimised."""

    TITLE = "Objective"

    minimize: str = option(
        LOAD.name,
        Option(
            check=checks.one_of(OBJECTIVES),
            help="What the new links should make as small as possible.",
            choices={one.name: one.summary for one in OBJECTIVES.values()},
            label="Minimised",
            metavar="WHAT",
            in_study=True,
        ),
    )
    survive: Survive = option(  # noqa: RUF009
        (),
        Option(
            check=as_survive,
            help="Judge the links by their worst case, when each of these fails in turn.",
            choices={
                "coupling": "each new or kept link",
                "links": "each circuit, the networks' own too",
                "nodes": "each node",
                "a file or a link attribute": "each group that it says fails together",
            },
            detail="Judge by the worst case, over the whole network and the loss in turn of: each "
            "'coupling' link, each circuit ('links'), each of the 'nodes', or each risk group. "
            "Groups are a link attribute, a mapping from names to links and nodes, or what "
            "`read_risk_groups` returns. A list may have several of these.",
            label="Failures to survive",
            has_words=True,
            metavar="WHAT",
            parse=Reference,
            repeats=True,
        ),
    )

    def measure(self, model: Any) -> Measure:
        """What shows how well it is met under a `model`."""
        measure = self.criterion.measure(model)
        return measure.at_worst if self.survive else measure

    @property
    def criterion(self) -> Criterion:
        """What `minimize` names."""
        return OBJECTIVES[self.minimize]


@dataclass(frozen=True, kw_only=True)
class Search(Part):
    """How a coupling is looked for."""

    TITLE = "Search"

    method: str = option(
        "sa",
        Option(
            check=checks.one_of(METHODS),
            help="How to choose the links.",
            choices={
                "sa": "netcouple's own search, which is the one to use for advice",
                "exact": "try every choice, on a very small problem",
                "as": "link the busiest nodes to the busiest",
                "dis": "link the busiest nodes to the idlest",
                "rd": "link nodes at random",
                "sa-paper": "the annealing of Wu, Zhong and Chen (2017)",
                "hm-rd": "their heuristic, which draws nodes by degree and pairs them at random",
                "hm-dis": "the same, pairing low degrees with high",
                "hm-dual-as": "the same, pairing low degrees with low",
            },
            label="Method",
            metavar="M",
            spelt_out=True,
        ),
    )
    seconds: float | None = option(
        None,
        Option(
            check=checks.positive,
            help="How many seconds to search for. Start-up and the final figures take extra "
            "time. If you give neither seconds nor moves, the search decides when to "
            "stop. Only the methods sa and sa-paper use it.",
            label="Time allowed",
            metavar="S",
            parse=float,
        ),
    )
    moves: int | None = option(
        None,
        Option(
            check=checks.whole(1),
            help="How many sets of links to try, in place of a time. The same moves, seed and "
            "threads always give the same links.",
            label="Moves allowed",
            metavar="N",
            parse=int,
        ),
    )
    seed: int = option(
        0,
        Option(
            check=checks.whole(0),
            help="Seed of the random choices.",
            label="Seed",
            metavar="N",
            spelt_out=True,
            parse=int,
        ),
    )
    threads: int | None = option(
        None,
        Option(
            check=checks.whole(1),
            help="How many threads the method sa uses. Default: one for each core, up to 4.",
            label="Threads",
            metavar="N",
            parse=int,
        ),
    )
    restarts: int | None = option(
        None,
        Option(
            check=checks.whole(1),
            help="Share the time or moves among this many independent searches, and take the "
            "best. The result also shows how far they differ, and which links and nodes "
            "several chose.",
            label="Restarts",
            metavar="N",
            parse=int,
        ),
    )
    gamma: float | None = option(
        None,
        Option(
            check=checks.positive,
            help=f"Exponent of the hm- methods' power law. Default: {DEFAULT_GAMMA}.",
            label="Exponent",
            metavar="G",
            parse=float,
            in_study=True,
        ),
    )
    fit_from: str | None = option(
        None,
        Option(
            check=lambda name, value: str(value),
            help="Fit the hm- methods' exponent to the degrees of the nodes that this run links.",
            label="Exponent fitted to",
            metavar="RUN",
            parse=Reference,
            in_python=False,
        ),
    )
    form: str | None = option(
        None,
        Option(
            check=checks.one_of(FORMS),
            help="The distribution from which the hm- methods draw degrees: "
            f"{' or '.join(FORMS)}. Default: the one that suits each network's degrees.",
            label="Form",
            metavar="F",
            in_study=True,
        ),
    )
    start: Collection[Any] | None = option(
        None,
        Option(
            check=lambda name, value: checks.several(value),
            help="Links for sa to begin from.",
            label="First links",
        ),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.seconds is not None and self.moves is not None:
            raise UsageError("give seconds or moves, not both")
        if self.gamma is not None and self.fit_from is not None:
            raise UsageError("give --gamma or --fit-from, not both")

    def as_used(self, threads: int) -> Self:
        """With the defaults that its method took spelt out, and without what it ignores."""
        draws, searches = self.method in HEURISTICS, self.method in SEARCHES
        return replace(
            self,
            seconds=self.seconds if searches else None,
            moves=self.moves if searches else None,
            threads=threads if self.method == "sa" else None,
            restarts=self.restarts if searches else None,
            gamma=(self.gamma or DEFAULT_GAMMA) if draws else None,
            form=self.form if draws else None,
        )


class Keywords(TypedDict, total=False):
    """The options above as Python's keywords, for type checkers."""

    probability: float | None
    keep: Iterable[Any] | str
    candidates: Iterable[Any] | None
    exclude: Iterable[Any]
    anywhere: bool
    allow_parallel: bool
    at: Any
    max_links_per_node: int | None
    max_km: float | None
    total_km: float | None
    total_cost: float | None
    max_mean_hops: float | None
    max_mean_length: float | None
    max_detour: float | None
    allow_unreachable: float | None
    minimize: str
    survive: Any
    method: str
    seconds: float | None
    moves: int | None
    seed: int
    threads: int | None
    restarts: int | None
    gamma: float | None
    form: str | None
    start: Iterable[Any] | None
