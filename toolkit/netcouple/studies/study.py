"""A study: the settings that decide every one of its trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, make_dataclass
from pathlib import Path
from typing import Any

from netcouple import checks
from netcouple.coupling import DEFAULT_GAMMA, HEURISTICS, METHODS, PATTERNS
from netcouple.coupling.question import Question
from netcouple.errors import UsageError
from netcouple.model.options import DEFAULT_CAPACITY, Model
from netcouple.studies import values
from netcouple.studies.settings import GRID, check_names, read_toml
from netcouple_importers.sides import SIDES

MOST_TRIALS = 1_000_000
TENTHS = tuple(tenth / 10 for tenth in range(1, 11))
PAPER = {
    "models": ("ba", "er"),
    "methods": ("sa", *PATTERNS, *HEURISTICS),
    "repetitions": 50,
    "moves": 30_000,
}
QUICK = {"repetitions": 10, "moves": 2000}

TRIAL_OPTIONS = [each for each in (*Model.options(), *Question.options()) if each.in_study]
# Those of the first release are always written out, and later ones only where they are set. So a
# study keeps its stored form, and the name that is a hash of that.
_ALWAYS_WRITTEN = ("routing", "tie_seed", "capacity", "max_links_per_node", "gamma", "form")
_TrialOptions: Any = make_dataclass(
    "TrialOptions",
    [(each.name, Any, field(default=each.default)) for each in TRIAL_OPTIONS],
    frozen=True,
    kw_only=True,
)


@dataclass(frozen=True, kw_only=True)
class Study(_TrialOptions):
    """One trial for each pair, probability, method and repetition.

    models:        'ba', 'er', 'ws', or one for each network as in 'ba-er'. Each repetition draws
                   new networks, and every method and probability gets those.
    networks:      how many a single model stands for, and how many each of `pairs` names.
    nodes, degree: the size and the mean degree of such a network.
    pairs:         (A, B) by name, of networks that are stored or passed to `run_study`.
    probabilities: new links over the size of the smallest network.
    methods:       those of `optimize`.
    repetitions:   trials for each point.
    seed:          every other seed derives from it.
    moves:         for each search. A time would tie the results to the machine.

    These are as in `Pair` and `optimize`, but are numbers or text, and never mappings:
    """

    models: Sequence[str] = ()
    pairs: Sequence[tuple[str, ...]] = ()
    probabilities: Sequence[float] = TENTHS
    methods: Sequence[str] = ("sa", *PATTERNS)
    repetitions: int = 10
    seed: int = 0
    moves: int = 10_000
    nodes: int = 500
    degree: int = 6
    networks: int = 2
    gamma: float = DEFAULT_GAMMA

    def __post_init__(self) -> None:
        if isinstance(self.repetitions, bool):
            raise UsageError(f"repetitions must be a whole number, not {self.repetitions}")
        method = checks.one_of(METHODS)
        networks = checks.whole(1, len(SIDES))("networks", self.networks)
        checked: dict[str, Any] = {
            "networks": networks,
            "models": values.each_once(self.models, lambda name: values.model(name, networks)),
            "pairs": values.pairs(self.pairs, networks),
            "probabilities": values.probabilities(self.probabilities),
            "methods": values.each_once(self.methods, lambda name: method("method", name)),
        }
        for name, least in (("repetitions", 1), ("nodes", 3), ("degree", 2)):
            checked[name] = checks.whole(least)(name, getattr(self, name))
        given = {each.name: getattr(self, each.name) for each in TRIAL_OPTIONS}
        given |= {"seed": self.seed, "moves": checks.whole(1)("moves", self.moves)}
        for part in (Model.taking(given), *Question.taking(given).parts):
            checked |= {each.name: value for each, value in part.items() if each.name in given}
        for name in given:
            if isinstance(checked[name], Mapping):
                raise UsageError(f"a study's {name} must be a number or a name, not a mapping")
        checked["gamma"] = checked["gamma"] or DEFAULT_GAMMA
        if checked["capacity"] == DEFAULT_CAPACITY:  # its stored form cannot tell the two apart
            checked["capacity"] = DEFAULT_CAPACITY
        for name, value in checked.items():
            object.__setattr__(self, name, value)

        if not (self.models or self.pairs):
            raise UsageError("a study needs a model (ba, er or ws) or a pair of networks")
        if not (self.probabilities and self.methods):
            raise UsageError("a study needs at least one probability and one method")
        if self.size > MOST_TRIALS:
            raise UsageError(
                f"the study has {self.size:,} trials, and the limit is {MOST_TRIALS:,}"
            )

    @classmethod
    def paper(cls, quick: bool = False, **changes: Any) -> "Study":
        """The paper's protocol, with `changes`; if `quick`, with fewer repetitions and moves."""
        return cls.of(PAPER | (QUICK if quick else {}), **changes)

    @classmethod
    def from_toml(cls, path: str | Path, **changes: Any) -> "Study":
        """The settings in the file at `path`, by their names, with `changes` on top."""
        return cls.of(read_toml(Path(path), SETTINGS), **changes)

    @classmethod
    def of(cls, settings: Mapping[str, Any], **changes: Any) -> "Study":
        """`settings` with `changes` on top. New models or pairs replace both."""
        if changes.keys() & {"models", "pairs"}:
            changes = {"models": (), "pairs": (), **changes}
        merged = {**settings, **changes}
        check_names(merged, SETTINGS)
        return cls(**merged)

    @property
    def size(self) -> int:
        """The number of trials."""
        pairs = len(self.models) + len(self.pairs)
        return pairs * len(self.probabilities) * len(self.methods) * self.repetitions

    @property
    def model(self) -> Model:
        """That of every trial."""
        return Model.taking(vars(self))

    @property
    def question(self) -> Question:
        """What every trial asks, but for its probability, method and seed."""
        return Question.taking(vars(self))

    def as_dict(self) -> dict[str, Any]:
        """The settings as JSON and TOML hold them."""
        unset = {each.name for each in TRIAL_OPTIONS if getattr(self, each.name) == each.default}
        unset |= {"networks"} if self.networks == 2 else set()
        names = [name for name in SETTINGS if name in _ALWAYS_WRITTEN or name not in unset]
        return {name: getattr(self, name) for name in names} | {
            **{name: list(getattr(self, name)) for name in GRID},
            "pairs": [list(pair) for pair in self.pairs],
        }

    def shared_settings(self) -> dict[str, Any]:
        """All but those that only say which trials there are."""
        return {
            key: one for key, one in self.as_dict().items() if key not in (*GRID, "repetitions")
        }

    def includes(self, other: "Study") -> bool:
        """Whether every trial of `other` is one of ours."""
        covered = all(set(getattr(self, name)) >= set(getattr(other, name)) for name in GRID)
        alike = self.shared_settings() == other.shared_settings()
        return covered and alike and self.repetitions >= other.repetitions


_OPTION_NAMES = [each.name for each in TRIAL_OPTIONS]
SETTINGS = [each.name for each in fields(Study) if each.name not in _OPTION_NAMES] + _OPTION_NAMES
Study.__doc__ = f"{Study.__doc__}{', '.join(_OPTION_NAMES)}."
