"""The trials behind docs/reproduction.md, and the table that keeps their results."""

import json
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from netcouple import load_pair, optimize
from netcouple.coupling import HEURISTICS, PATTERNS
from netcouple.files import replacing
from netcouple.studies import Study
from netcouple.studies.sweep import Sweep
from netcouple.studies.trial import trials_of
from tests.support import DATA, netcouple

TABLE = Path(__file__).with_name("reproduction.csv")
TRIAL = ["part", "pair", "probability", "method", "repetition"]
COLUMNS = [*TRIAL, "moves"]
COLUMNS += ["c_max", "lambda_c", "mean_hops", "closeness", "c_max_other_ties", "details"]
MOST_MOVES = 3_000_000
GAMMAS = (1.5, 2.0, 3.0)  # beside the default

BOTH = {"models": ["ba", "er"]}
AT_HALF = BOTH | {"probabilities": [0.5], "repetitions": 3}
THREE_POINTS = {"models": ["ba"], "probabilities": [0.1, 0.5, 1], "methods": HEURISTICS}
# A repetition has the same two networks in all of them.
STUDIES = {
    "patterns": Study(**BOTH, methods=[*PATTERNS, *HEURISTICS]),
    **{f"gamma-{gamma}": Study(**THREE_POINTS, gamma=gamma) for gamma in GAMMAS},
    "sa-short": Study(**BOTH, probabilities=[0.1, 1], repetitions=3, methods=["sa"], moves=2000),
    "sa": Study(**AT_HALF, methods=["sa"], moves=30_000),
    "paper-annealing": Study(**AT_HALF, methods=["sa-paper"], moves=MOST_MOVES),
}
# The couplings of each part on KR and JP: method, seed and moves
COUNTRIES = {
    "kr-jp-patterns": [
        *((method, 0, None) for method in ("observed", "as", "dis")),
        *(("rd", seed, None) for seed in range(10)),
    ],
    "kr-jp-sa": [("sa", 0, 10_000)],
    "kr-jp-annealing": [("sa-paper", 0, MOST_MOVES)],
}
PARTS = [*STUDIES, *COUNTRIES]


def read():
    return pd.read_csv(TABLE)


def write(table):
    text = table.sort_values(TRIAL).to_csv(index=False, float_format="%.8g", lineterminator="\n")
    with replacing(TABLE) as file:
        file.write(text.encode())


def keep(part, records):
    """Add the `records` of a `part` to the table, with the fits that the page shows."""
    rows = pd.DataFrame([record | {"part": part, "details": fits(record)} for record in records])
    table = pd.concat([read(), rows.reindex(columns=COLUMNS).dropna(axis=1, how="all")])
    write(table.drop_duplicates(TRIAL, keep="last"))


def fits(record):
    details = record.get("details", {})
    if "fit" not in details or record["probability"] != 0.5:
        return None
    return json.dumps({key: details[key] for key in ("fit", "degrees")}, separators=(",", ":"))


def missing(part):
    """The trials of a `part` that the table lacks."""
    rows = read().query("part == @part")
    if part in STUDIES:
        done = set(rows[TRIAL[1:]].itertuples(index=False, name=None))
        return [
            trial
            for trial in trials_of(STUDIES[part])
            if (trial.pair, trial.probability, trial.method, trial.repetition) not in done
        ]
    done = set(zip(rows["method"], rows["repetition"] - 1, strict=True))
    return [coupling for coupling in COUNTRIES[part] if coupling[:2] not in done]


def complete(part):
    """Run what a `part` lacks. Each trial goes into the table as it ends."""
    if part not in STUDIES:
        return couple_countries(part)
    study, wanted = STUDIES[part], {trial.key for trial in missing(part)}
    done = [{"key": trial.key} for trial in trials_of(study) if trial.key not in wanted]
    with Sweep(study, {}, done, None, None, vouched_for=True) as sweep:
        sweep.run(partial(keep, part), None)


def couple_countries(part):
    links = DATA / "caida" / "20120101.as-rel.txt.bz2"
    countries = DATA / "countries" / "delegated-apnic-20140214.txt.gz"
    if not (links.exists() and countries.exists()):
        sys.exit(f"{part} needs {links} and {countries} (set NETCOUPLE_DATA)")
    with TemporaryDirectory() as folder:
        db = Path(folder) / "netcouple.db"
        chosen = ("--countries", countries, "--country", "KR", "--country", "JP")
        netcouple("import", "caida", links, *chosen, "--db", db)
        pair = load_pair("KR", "JP", db=db)
    for method, seed, moves in missing(part):
        record = {"pair": "KR,JP", "method": method, "repetition": seed + 1, "moves": 0}
        if method == "observed":
            figures = pair.evaluate(pair.observed)
        else:
            result = optimize(pair, 14, method=method, seed=seed, moves=moves, threads=1)
            if result.interrupted:
                raise KeyboardInterrupt  # the best so far is no finished trial
            figures, record["moves"] = result.figures, result.moves
        keep(part, [record | figures.as_dict()])
