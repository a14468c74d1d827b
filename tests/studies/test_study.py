from pathlib import Path

import pytest

from netcouple.errors import InputError, UsageError
from netcouple.studies import Study
from netcouple.studies.trial import trials_of
from tests.studies.samples import small


def test_the_papers_protocol():
    study = Study.paper()
    assert (study.models, study.nodes, study.repetitions) == (("ba-ba", "er-er"), 500, 50)
    assert study.probabilities == (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
    assert study.size == 2 * 10 * 7 * 50 == len({trial.key for trial in trials_of(study)})
    assert Study.paper(quick=True, models="ws").models == ("ws-ws",)


def test_spellings_of_one_study_are_equal():
    loose = Study(
        models="BA, ba-ba", pairs='"a,b", c', probabilities="0.1:0.3:0.1,1", methods="RD,sa"
    )
    exact = Study(
        models=["ba-ba"],
        pairs=[["a,b", "c"]],
        probabilities=[1, 0.3, 0.2, 0.1],
        methods=["rd", "sa"],
    )
    assert loose == exact == Study.of(exact.as_dict())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"models": []}, "needs a model"),
        ({"models": ["bb"]}, "unknown model 'bb'"),
        ({"methods": ["hm-dual"]}, "did you mean"),
        ({"methods": []}, "one method"),
        ({"pairs": ["KR", "JP"]}, "names of two networks"),
        ({"probabilities": [0]}, "positive"),
        ({"probabilities": "nan"}, "positive"),
        ({"probabilities": "1:0:0.1"}, "range"),
        ({"probabilities": "0.1:1:1e-12"}, "range"),
        ({"repetitions": 2.5}, "whole number"),
        ({"repetitions": True}, "whole number"),
        ({"repetitions": 10**9}, "the limit is 1,000,000"),
        ({"capacity": "lots"}, "capacity must be"),
    ],
)
def test_bad_settings_are_named(changes, message):
    with pytest.raises(UsageError, match=message):
        small(**changes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("heading", ["", "[study]\r\n"])
def test_toml(encoding, heading):
    text = heading + 'pair = ["é", "b"]\r\nprobability = 0.5\r\ntie-seed = 2\r\nseed = 1\r\n'
    Path("one.toml").write_bytes(text.encode(encoding))
    expected = Study(pairs=[("é", "b")], probabilities=[0.5], tie_seed=2, seed=7)
    assert Study.from_toml("one.toml", seed=7) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("models = [ba]", r"bad.toml is not valid TOML.*line 1"),
        ("repetition = 3", r"bad.toml: .*'repetition'.*repetitions"),
        ("seconds = 3", "in moves, not seconds"),
        ("cross-traffic = 3", "bad.toml: a study does not take cross_traffic. Run"),
        ('model = "ba"\nmodels = "er"', "sets models twice"),
    ],
)
def test_bad_toml(text, message):
    Path("bad.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        Study.from_toml("bad.toml")


def test_a_trials_seeds_follow_from_the_studys_seed_alone():
    def seeds(study):
        return {trial.key: (trial.seed, *trial.network_seeds) for trial in trials_of(study)}

    few = seeds(small())
    many = seeds(small(models=["er", "ba"], methods=["hm-dis", "as", "rd", "sa"], repetitions=5))
    assert few.items() < many.items()
    assert len({trial for trial, _, _ in many.values()}) == len(many)
    assert len({seed for _, *networks in many.values() for seed in networks}) == 2 * 2 * 5
    assert not set(few.values()) & set(seeds(small(seed=1)).values())


def test_keys_and_seeds_stay_as_stored_studies_have_them():
    trial = next(trials_of(small()))
    assert trial.key == '["ba-ba", 0.2, "sa", 1]'
    assert (trial.seed, *trial.network_seeds) == (210181149159116, 179053915574361, 72767867810937)
