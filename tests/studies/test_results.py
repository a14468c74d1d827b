from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from scipy import stats

from netcouple.report.study_plots import figures
from netcouple.studies import Study, run_study
from tests.studies.samples import PAIR, graphs, small

pytestmark = pytest.mark.slow  # they share a whole study

PLOTS = ["lambda_c", "mean_hops", "closeness", "gateway_degrees", "heuristics", "gain"]


@pytest.fixture(scope="module")
def result():
    study = small(pairs=[PAIR], methods=["sa", "as", "rd", "hm-dis"])
    return run_study(study, graphs(), workers=1)


def interval(result, method, probability, figure):
    point = "pair == 'BA-BA' and method == @method and probability == @probability"
    sample = result.trials.query(point)[figure]
    return stats.ttest_1samp(sample, 0).confidence_interval(0.95)


def test_summary_has_students_interval(result):
    summary = result.summary.set_index(["pair", "probability", "method", "figure"])
    row = summary.loc["BA-BA", 0.5, "rd", "mean_hops"]
    assert (row["low"], row["high"]) == pytest.approx(interval(result, "rd", 0.5, "mean_hops"))
    assert len(summary) == 2 * 2 * (4 * 6 + 3)
    assert set(summary["trials"]) == {3}


def test_gain_compares_trials_on_the_same_networks(result):
    rates = result.trials.query("pair == 'BA-BA' and probability == 0.5").groupby("method")
    annealed, random = (rates.get_group(method)["lambda_c"].to_numpy() for method in ("sa", "rd"))
    summary = result.summary.set_index(["pair", "probability", "method", "figure"])
    assert summary.loc["BA-BA", 0.5, "sa", "gain"]["mean"] == pytest.approx(
        (annealed / random - 1).mean()
    )


def test_figures_show_the_intervals_and_the_papers_groups_of_methods(result):
    drawn = dict(figures(result))
    assert list(drawn) == PLOTS
    bars = {name: drawn[name].axes[0].containers for name in ("lambda_c", "heuristics")}
    assert [bar.get_label() for bar in bars["lambda_c"]] == ["sa", "as", "rd"]
    assert [bar.get_label() for bar in bars["heuristics"]] == ["sa", "rd", "hm-dis"]
    (_, low), (_, high) = bars["lambda_c"][2].lines[2][0].get_segments()[0]
    assert (low, high) == pytest.approx(interval(result, "rd", 0.2, "lambda_c"))


def test_files(result):
    paths = result.write("out")
    tables = [f"{name}.csv" for name in ("trials", "summary", "fits", "timings")]
    pictures = [f"{name}.{suffix}" for name in PLOTS for suffix in ("png", "svg", "pdf")]
    assert [path.name for path in paths] == ["settings.toml", *tables, *pictures]
    assert Study.from_toml("out/settings.toml") == result.study
    assert Path("out/lambda_c.png").read_bytes().startswith(b"\x89PNG")
    assert Path("out/lambda_c.pdf").read_bytes().startswith(b"%PDF")
    assert ElementTree.parse("out/lambda_c.svg").getroot().tag.endswith("svg")

    trials = pd.read_csv("out/trials.csv")
    assert set(trials["pair"]) == {"BA-BA", "'=left,$^right$"}
    assert trials[["seed", "c_max"]].equals(result.trials[["seed", "c_max"]])
    assert len(pd.read_csv("out/fits.csv")) == 3 * 12


def test_one_repetition_has_no_interval_and_missing_figures_no_row():
    result = run_study(small(methods="rd", repetitions=1, routing="split"), workers=1)
    assert result.summary["low"].isna().all()
    assert "c_max_other_ties" not in set(result.summary["figure"])
    assert [name for name, _ in figures(result)] == PLOTS[:3]


def test_the_summary_has_the_figure_that_was_minimised():
    summary = run_study(small(methods="rd", minimize="length"), workers=1).summary
    assert "mean_length" in set(summary["figure"])
