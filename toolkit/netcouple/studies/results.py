"""A study's trials as tidy tables, and as files."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import stdtrit

from netcouple.deferred import call
from netcouple.model.options import UNIFORM
from netcouple.routing.registry import ROUTINGS
from netcouple.runs import FIGURES
from netcouple.studies.study import Study
from netcouple_importers.sides import SIDES

if TYPE_CHECKING:
    import pandas as pd

POINT = ["pair", "probability", "method"]
TRIAL = [*POINT, "repetition"]
FITTED = [
    *("count", "mean_degree", "k_min", "gamma", "gamma_exact", "ks_distance", "p_value"),
    *("poisson_mean", "poisson_error"),
]
CONFIDENCE = 0.95
# All that a summary has under uniform traffic on shortest paths, where the others add little
OF_THE_PAPER = FIGURES[: FIGURES.index("detour")]


@dataclass(frozen=True)
class StudyResult:
    """The `records` of a `study`'s trials, and tables of them as pandas DataFrames.

    All but `timings` are the same wherever the study ran.
    """

    study: Study
    records: list[dict[str, Any]] = field(repr=False)
    """Each trial as it is stored, with its links."""

    @cached_property
    def trials(self) -> "pd.DataFrame":
        """A row for each trial: its seeds and figures."""
        most = max([2, *(model.count("-") + 1 for model in self.study.models)])
        seeds = [f"seed_{side}" for side in SIDES[:most]]
        columns = [*TRIAL, "seed", *seeds, "link_count", "moves", *FIGURES]
        table = _table([record["details"] | record for record in self.records], columns)
        return table.astype(dict.fromkeys(seeds, "Int64") | dict.fromkeys(FIGURES, float))

    @cached_property
    def summary(self) -> "pd.DataFrame":
        """A row for each point and figure: the mean, with a 95% interval by Student's t.

        The figure 'gain' is lambda_c over that of `rd` on the same networks, less 1. Networks
        differ more than methods do, so it tells methods apart with far fewer repetitions.
        """
        alike = [self.trials[column] for column in TRIAL if column != "method"]
        rates, is_random = self.trials["lambda_c"], self.trials["method"] == "rd"
        random_rates = rates.where(is_random).groupby(alike).transform("first")
        trials = self.trials.assign(gain=(rates / random_rates - 1).mask(is_random))
        points = trials.groupby(POINT, sort=False)[[*_summarised(self.study), "gain"]]
        statistics = points.agg(["count", "mean", "std"]).rename_axis(columns=["figure", None])
        table = statistics.stack("figure", future_stack=True).reset_index()
        table = table.rename(columns={"count": "trials", "std": "sd"}).query("trials > 0")
        counts = table["trials"].to_numpy(float)
        margin = stdtrit(counts - 1, (1 + CONFIDENCE) / 2) * table["sd"] / np.sqrt(counts)
        table = table.assign(low=table["mean"] - margin, high=table["mean"] + margin)
        return table.reset_index(drop=True)

    @cached_property
    def fits(self) -> "pd.DataFrame":
        """The fits to the gateways' degrees: for each annealed trial, rows a, b and pooled."""
        rows = [
            record | record["details"]["fit"][network] | {"network": network}
            for record in self.records
            if "fit" in record["details"]
            for network in ("a", "b", "pooled")
        ]
        return _table(rows, [*TRIAL, "network", *FITTED])

    @cached_property
    def timings(self) -> "pd.DataFrame":
        """The seconds that each trial's method took."""
        return _table(self.records, [*TRIAL, "seconds"])

    def write(self, folder: str | Path) -> list[Path]:
        """Write the settings, the tables as CSV and the plots as PNG, SVG and PDF into `folder`."""
        return call("netcouple.report.study_files:write_study", self, Path(folder))


def _summarised(study: Study) -> list[str]:
    """The figures that the summary of `study` has. The one that it minimises is always there."""
    model = study.model
    if model.traffic != UNIFORM or ROUTINGS[model.routing].follows_policy:
        return list(FIGURES)
    minimised = study.question.objective.criterion.measure(model).key
    return [name for name in FIGURES if name in OF_THE_PAPER or name == minimised]


def _table(rows: list[dict[str, Any]], columns: list[str]) -> "pd.DataFrame":
    import pandas as pd  # not at the top, as workers have no use for it

    return pd.DataFrame([[row.get(column) for column in columns] for row in rows], columns=columns)
