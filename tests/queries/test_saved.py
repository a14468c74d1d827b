"""Each saved query, on both engines, against values worked out here."""

import re
import statistics
from collections import Counter

import pytest

from netcouple.errors import InputError, UsageError
from netcouple.queries import query
from netcouple.queries.saved import saved_queries
from netcouple.store import open_store
from tests.queries.sample import NETWORKS, OF_SOME_RUNS, RUNS, TRIALS

# The default, split routing with the networks turned round, and a network coupled to itself.
each_run = pytest.mark.parametrize("run_id", [None, "first", "turned", "twin"])
PAIR = [RUNS[run_id] for run_id in ("seen", "first", "turned", "planned")]


def ask(db, name, **parameters):
    frame = query(name, parameters, db=db)
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def assert_rows(rows, expected):
    assert len(rows) == len(expected) > 0
    for row, wanted in zip(rows, expected, strict=True):
        assert row == {
            key: value if isinstance(value, list) else pytest.approx(value)
            for key, value in wanted.items()
        }


def name_of(network, node):
    return NETWORKS[network].nodes[node].get("name", node)


def identity(network, node):
    return {"network": network, "id": node, "name": name_of(network, node)}


def capacity(run, label):
    return run.capacities[label] if run.capacities else 1000


def congests_at(run, label):
    load = run.loads[label]
    return capacity(run, label) * (len(run.loads) - 1) / load if load else None


def test_every_query_is_headed_by_its_question_and_parameters():
    assert len(saved_queries()) == 13
    for saved in saved_queries().values():
        assert saved.question.endswith("?")
        assert set(re.findall(r"\$(\w+)", saved.cypher)) == set(saved.values({}))


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(saved_queries().keys() - OF_SOME_RUNS))
def test_a_file_run_as_it_is_defaults_to_our_latest_run(sample_db, name):
    saved = saved_queries()[name]
    with open_store(sample_db) as store:
        answers = store.query(saved.cypher, saved.values({})), store.query(saved.filled_in({}))
    for answer in answers:
        rows = [dict(zip(answer.columns, row, strict=True)) for row in answer.rows]
        assert_rows(rows, ask(sample_db, name))


@pytest.mark.parametrize("run_id", [None, "first", "turned", "twin2"])
def test_bottlenecks(sample_db, run_id):
    run = RUNS[run_id or "planned"]
    labels = sorted(
        run.loads,
        key=lambda label: (-run.loads[label] / capacity(run, label), *run.network_and_id(label)),
    )
    expected = [
        {
            **identity(*run.network_and_id(label)),
            "degree": NETWORKS[run.network_and_id(label)[0]].degree[label[2:]],
            "load": run.loads[label],
            "share_of_c_max": run.loads[label] / run.c_max,
            "capacity": capacity(run, label),
            "congests_at": congests_at(run, label),
        }
        for label in labels
    ]
    assert_rows(ask(sample_db, "bottlenecks", run=run_id, limit=100), expected)
    assert_rows(ask(sample_db, "bottlenecks", run=run_id), expected[:10])


def test_a_weak_node_is_the_bottleneck_though_others_carry_more(sample_db):
    (worst,) = ask(sample_db, "bottlenecks", limit="1")
    assert (worst["network"], worst["id"]) == ("north", "5")
    assert worst["share_of_c_max"] < 1
    assert worst["congests_at"] == pytest.approx(RUNS["planned"].lambda_c)


@each_run
def test_links(sample_db, run_id):
    run = RUNS[run_id or "planned"]
    expected = [
        {
            **{"a": a, "a_name": name_of(run.a, a), "a_load": run.loads[f"a:{a}"]},
            **{"b": b, "b_name": name_of(run.b, b), "b_load": run.loads[f"b:{b}"]},
            **{"kept": (a, b) in run.kept, "load": None, "km": None},
            **{"a_network": run.a, "b_network": run.b},
        }
        for a, b in run.links
    ]
    expected.sort(key=lambda row: (-row["a_load"] - row["b_load"], row["a"], row["b"]))
    assert_rows(ask(sample_db, "links", run=run_id), expected)


@pytest.mark.parametrize(
    ("pair", "runs"),
    [
        ({}, PAIR),
        ({"a": 2012, "b": "north"}, PAIR),
        ({"a": "o'ther `x`"}, [RUNS["apart"], RUNS["apart2"]]),
        ({"a": "2012", "b": "2012"}, [RUNS["twin"], RUNS["twin2"]]),
    ],
)
def test_runs(sample_db, pair, runs):
    copied = ("a", "b", "method", "routing", "capacity", "lambda_c", "c_max", "mean_hops")
    expected = [
        {"run": run.id, "links": len(run.links), **{key: getattr(run, key) for key in copied}}
        | {"traffic": "uniform", "detour": None, "minimize": None, "length": "hops"}
        | dict.fromkeys(("mean_length", "km", "link_max", "headroom", "unreachable"))
        | {"traffic_has_unit": False, "networks": run.names}
        | {"same_model": (run.routing, run.capacity) == (runs[-1].routing, runs[-1].capacity)}
        for run in sorted(runs, key=lambda run: (-run.lambda_c, run.mean_hops, run.id))
    ]
    assert_rows(ask(sample_db, "runs", **pair), expected)


@pytest.mark.parametrize(
    ("parameters", "after", "before"),
    [
        ({}, "planned", "seen"),
        ({"run": "turned"}, "turned", "seen"),
        ({"run": "seen"}, "seen", "planned"),
        ({"run": "first", "baseline": "last"}, "first", "planned"),
        ({"run": "apart2"}, "apart2", "apart"),
    ],
)
def test_load_changes(sample_db, parameters, after, before):
    old, new = (
        {run.network_and_id(label): load for label, load in run.loads.items()}
        for run in (RUNS[before], RUNS[after])
    )
    expected = [
        identity(*node)
        | {"before": old[node], "after": new[node], "change": new[node] - old[node]}
        | {"baseline": before, "same_model": RUNS[after].routing == RUNS[before].routing}
        for node in sorted(new, key=lambda node: (-abs(new[node] - old[node]), node))
    ]
    assert_rows(ask(sample_db, "load-changes", **parameters), expected)


def test_load_changes_keeps_the_sides_of_a_doubled_network_apart(sample_db):
    old, new = RUNS["twin"].loads, RUNS["twin2"].loads
    rows = ask(sample_db, "load-changes", run="twin2")
    assert Counter((row["id"], row["before"], row["after"]) for row in rows) == Counter(
        (label[2:], old[label], new[label]) for label in new
    )


def test_recurring_links(sample_db):
    def counts(**parameters):
        rows = ask(sample_db, "recurring-links", **parameters)
        assert {(row["a_network"], row["b_network"]) for row in rows} == {("north", "2012")}
        assert (rows[0]["a_name"], rows[0]["b_name"]) == ("=HUB()", "4")
        return [(row["a"], row["b"], row["runs"], row["chosen_in"]) for row in rows]

    # 1-4 is also in the run that has the networks the other way round. Kept is not chosen.
    assert counts() == [("1", "4", 3, 3), ("2", "2", 2, 0), ("7", "10", 2, 0)]
    assert counts(min_runs=3) == [("1", "4", 3, 3)]
    assert len(counts(min_runs=1)) == 6


def test_recurring_gateways(sample_db):
    def gateways(run, links):
        return {(run.a, a) for a, _ in links} | {(run.b, b) for _, b in links}

    runs = Counter(node for run in PAIR for node in gateways(run, run.links))
    chosen = Counter(
        node for run in PAIR[1:] for node in gateways(run, set(run.links) - set(run.kept))
    )
    expected = [
        identity(*node)
        | {"degree": NETWORKS[node[0]].degree[node[1]]}
        | {"runs": runs[node], "chosen_in": chosen[node]}
        for node in sorted(runs, key=lambda node: (-chosen[node], -runs[node], node))
        if runs[node] >= 2
    ]
    assert_rows(ask(sample_db, "recurring_gateways"), expected)


@each_run
def test_gateway_degrees(sample_db, run_id):
    run = RUNS[run_id or "planned"]
    expected = []
    for end, (side, network) in enumerate((("a", run.a), ("b", run.b))):
        degrees = dict(NETWORKS[network].degree)
        for degree, nodes in sorted(Counter(degrees.values()).items()):
            ends = [link[end] for link in run.links if degrees[link[end]] == degree]
            expected.append(
                {"side": side, "network": network, "degree": degree, "nodes": nodes}
                | {"gateways": len(set(ends)), "gateway_share": len(set(ends)) / nodes}
                | {"links": len(ends)}
            )
    assert_rows(ask(sample_db, "gateway-degrees", run=run_id), expected)


@each_run
def test_network_load(sample_db, run_id):
    run = RUNS[run_id or "planned"]
    expected = []
    for side, network in (("a", run.a), ("b", run.b)):
        loads = {label: load for label, load in run.loads.items() if label[0] == side}
        total = sum(loads.values())
        expected.append(
            {"side": side, "network": network, "nodes": len(loads), "total_load": total}
            | {"share": total / sum(run.loads.values()), "mean_load": total / len(loads)}
            | {"max_load": max(loads.values())}
            | {"congests_at": min(congests_at(run, label) for label in loads if loads[label])}
        )
    assert_rows(ask(sample_db, "network-load", run=run_id), expected)


@pytest.mark.parametrize(("study", "trials"), [(None, TRIALS), ("earlier", TRIALS[:1])])
def test_study_summary(sample_db, study, trials):
    groups = {}
    for trial in trials:
        groups.setdefault((trial["probability"], trial["method"]), []).append(trial)
    expected = []
    for (probability, method), group in sorted(groups.items()):
        rates = [trial["lambda_c"] for trial in group]
        expected.append(
            {"pair": "ba-ba", "probability": probability, "links": group[0]["link_count"]}
            | {"method": method, "trials": len(group)}
            | dict.fromkeys(("detour", "mean_length", "link_max", "headroom", "unreachable"))
            | {"lambda_c_sd": statistics.stdev(rates) if len(rates) > 1 else None}
            | {
                figure: statistics.mean(trial[figure] for trial in group)
                for figure in ("lambda_c", "c_max", "mean_hops", "closeness")
            }
        )
    assert_rows(ask(sample_db, "study-summary", study=study), expected)


@pytest.mark.parametrize(
    ("name", "parameters", "error", "message"),
    [
        ("bottleneck", {}, InputError, "did you mean.*bottlenecks"),
        ("bottlenecks", {"run": "theirs"}, InputError, "no run 'theirs'"),
        ("bottlenecks", {"top": 3}, UsageError, "takes run, limit"),
        ("bottlenecks", {"limit": "-1"}, UsageError, "whole number"),
        ("runs", {"a": "nort"}, InputError, "did you mean.*north"),
        ("study-summary", {"study": "swep"}, InputError, "did you mean.*sweep"),
    ],
)
def test_a_wrong_name_is_an_error_and_not_an_empty_table(
    sample_file, name, parameters, error, message
):
    with pytest.raises(error, match=message):
        query(name, parameters, db=sample_file)


@pytest.mark.slow
def test_what_is_missing_is_named(file_db):
    with open_store(file_db) as store:
        store.save_networks(NETWORKS)
        for name in saved_queries():
            with pytest.raises(InputError, match=r"no (runs|studies) in"):
                query(name, db=file_db)
        store.save_run(RUNS["first"])
    with pytest.raises(InputError, match="the only run of 2012 and north"):
        query("load-changes", db=file_db)
