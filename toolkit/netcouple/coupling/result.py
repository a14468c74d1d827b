"""What a search reports, while it runs and when it ends."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from netcouple.coupling.bounds import Bound
from netcouple.coupling.question import Question
from netcouple.deferred import Displayed
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link

if TYPE_CHECKING:
    import pandas as pd


class Step(NamedTuple):
    """The best coupling after so many `moves` and `seconds`: its `c_max`, `lambda_c`,
    `mean_hops`, `detour`, `mean_length` and `headroom`, and as `value` the objective's figure."""

    moves: int
    seconds: float
    c_max: float
    lambda_c: float | None
    mean_hops: float | None = None
    detour: float | None = None
    mean_length: float | None = None
    headroom: float | None = None
    value: float | None = None


FIGURES_OF_A_STEP = Step._fields[2:-1]


class SearchProgress(NamedTuple):
    """The `best` step so far, the `moves` made, and the share of the time or moves that is `done`
    if either is limited."""

    best: Step | None
    moves: int
    done: float | None


Progress = SearchProgress  # its name in the first release


@dataclass(frozen=True, kw_only=True)
class Restarts:
    """What independent searches found.

    count:    the searches that found a coupling within the limits. Fewer than were asked for
              also if the time ran out, or Ctrl-C came, before some began.
    figure:   the name of the figure that measures the objective.
    values:   that figure for each search's best coupling, best first.
    links:    the new links that two searches or more chose, with how many did, commonest first.
    gateways: the same for the ends of new links, by their labels.
    """

    count: int
    figure: str
    values: list[float | None]
    links: dict[Link, int]
    gateways: dict[str, int]

    def as_dict(self) -> dict[str, Any]:
        """As a run stores it."""
        links = self.links.items()
        return {
            "count": self.count,
            "figure": self.figure,
            "values": self.values,
            "links": [{"link": [str(end) for end in link], "count": n} for link, n in links],
            "gateways": [{"node": label, "count": n} for label, n in self.gateways.items()],
        }


@dataclass(frozen=True, kw_only=True)
class Result(Displayed):
    """What `optimize` returns.

    links:       the whole coupling, kept links first.
    kept:        those that were there before.
    figures:     the exact figures of `links`.
    bound:       limits on any allowed coupling. None unless traffic is uniform, on shortest paths.
    method, seed, threads: as the search used them.
    moves:       the couplings that it scored.
    seconds:     the time that it took, without compiling.
    interrupted: Ctrl-C ended the search, and this is the best so far.
    steps:       each improvement, thinned to 400; `history` has them as a table.
    places:      where each new link can be made, if the candidates say.
    question:    the constraints, objective and search, as they were used.
    restarts:    what the searches found, if `restarts` asked for several.
    search:      the search that `sa` chose for this problem. None under another method.
    optimal:     it is proven that no allowed coupling is better.
    headroom_bound: none has more headroom, if links have capacities and anything is proven.
    detour_bound: none has a smaller detour, if that is minimised or limited and the proof holds.
    """

    links: list[Link]
    kept: list[Link]
    figures: Figures
    bound: Bound | None
    method: str
    seed: int
    threads: int
    moves: int
    seconds: float
    interrupted: bool
    steps: list[Step] = field(repr=False)
    places: dict[Link, str] = field(default_factory=dict)
    question: Question = field(default_factory=Question)
    restarts: Restarts | None = None
    search: str | None = None
    optimal: bool = False
    headroom_bound: float | None = None
    detour_bound: float | None = None

    @property
    def new_links(self) -> list[Link]:
        """The links that the method chose."""
        return self.links[len(self.kept) :]

    @property
    def km(self) -> float | None:
        """The new links' great circles added up. None if an end has no coordinates."""
        spans = self.figures.link_km[len(self.kept) :]
        return None if None in spans else sum(km or 0.0 for km in spans)

    @property
    def cost(self) -> float | None:
        """The new links' costs added up. None if one has none."""
        costs = self.figures.quoted("cost")[len(self.kept) :]
        return None if None in costs else sum(cost or 0.0 for cost in costs)

    @cached_property
    def history(self) -> "pd.DataFrame":
        """The figures of the best coupling so far, against moves and seconds."""
        import pandas as pd

        return pd.DataFrame(self.steps, columns=list(Step._fields))

    @property
    def gap(self) -> float | None:
        """No allowed coupling has a lambda_c more than this share above ours."""
        return self.bound.gap(self.figures) if self.bound else None

    def __repr__(self) -> str:
        return (
            f"Result({self.method}: {len(self.links):,} links, {self.moves:,} moves in "
            f"{self.seconds:.1f} s, {self.figures})"
        )
