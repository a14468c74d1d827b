"""No search wins by stranding traffic, or with links that carry nothing."""

from pathlib import Path

import networkx as nx
import pytest

from netcouple import InputError, Pair, budget, optimize, query, tradeoff
from tests.instances import scale_free
from tests.internets import Internet, tiered
from tests.support import netcouple, netcouple_json


def apart():
    """Two trees with no carrier above them. Only a link between the roots joins everyone."""
    whole = nx.Graph()
    for root in (10, 20):
        for leaf in (1, 2, 3):
            whole.add_edge(str(root), str(root + leaf), relationship="transit", provider=str(root))
    a, b = (whole.subgraph(nx.node_connected_component(whole, root)) for root in ("10", "20"))
    return Internet(whole, a.copy(), b.copy())


@pytest.mark.parametrize("method", ["sa", "sa-paper", "exact"])
@pytest.mark.parametrize("minimize", ["load", "detour", "hops"])
def test_routing_the_traffic_comes_before_the_objective(method, minimize):
    result = optimize(apart().pair(), 1, method=method, minimize=minimize, moves=300)
    assert (result.links, result.figures.unreachable) == ([("10", "20")], 0)


def test_stranding_can_be_allowed():
    assert (
        optimize(apart().pair(), 1, method="exact", allow_unreachable=1).figures.unreachable > 0.5
    )


def test_a_front_and_a_budget_count_only_what_strands_least():
    pair = apart().pair()
    assert [one.unreachable for one in tradeoff(pair, 1, minimize="hops", method="exact")] == [0]
    curve = budget(pair, 1, method="exact")
    assert curve.kept.lambda_c > curve.results[1].figures.lambda_c and curve.enough == 1


@pytest.mark.slow
def test_the_tables_show_the_share_with_no_route():
    apart().store("--upstream")
    for words in ("budget --up-to 1", "compare --links 1", "tradeoff --links 1 --exclude root.csv"):
        with open("root.csv", "w") as file:
            file.write("node\na:10\n")
        name, *flags = words.split()
        done = netcouple(name, "KR", "JP", "--routing", "bgp", "--moves", 50, *flags)
        assert "unreachable" in done.stdout.splitlines()[0]
        assert name == "tradeoff" or "routes more" in done.stdout
    assert "still has no route" in done.stderr


@pytest.mark.parametrize("others", [None, 1e9])
def test_links_that_alone_can_congest_are_refused_where_traffic_can_avoid_them(others):
    pair = tiered().pair(new_link_capacity=1000, link_capacity=others)
    with pytest.raises(InputError, match="carry nothing"):
        optimize(pair, 4, keep="none")
    assert all(optimize(pair, 1, moves=50).figures.link_loads)
    assert optimize(apart().pair(new_link_capacity=1000), 1).links == [("10", "20")]


@pytest.mark.parametrize(
    ("traffic", "cause"),
    [
        ({"a:1": 1, "a:2": 5}, "between B and another network, as none"),
        ({("a:1", "a:2"): 1, ("b:1", "b:2"): 1}, "is domestic"),
    ],
)
@pytest.mark.parametrize("ask", [optimize, budget, tradeoff])
def test_a_question_with_no_traffic_between_the_networks_is_refused(ask, traffic, cause):
    with pytest.raises(InputError, match=cause):
        ask(scale_free(traffic=traffic), 2, moves=20)


def test_best_links_that_all_carry_nothing_are_refused():
    pair = Pair(nx.path_graph(4), nx.path_graph(4), traffic={("a:0", "b:0"): 1})
    with pytest.raises(InputError, match="carry no traffic"):
        optimize(pair, 1, keep=[(0, 0)], method="exact")


@pytest.mark.slow
def test_the_summary_opens_with_what_was_minimised():
    tiered().store("--upstream")
    for minimize, label in (("detour", "detour"), ("hops", "mean hops"), ("load", "lambda_c")):
        flags = ["--routing", "bgp", "--links", 1, "--minimize", minimize]
        assert (
            netcouple("optimize", "KR", "JP", *flags).stdout.splitlines()[2][2:].startswith(label)
        )
        assert f": {label} is " in netcouple("failures", "last").stdout
    assert netcouple_json("optimize", "KR", "JP", *flags, "--method", "exact")["optimal"] is True


def test_exact_fills_up_with_the_shortest_idle_links():
    """One link brings the only traffic home. It fits only beside the shortest of the idle ones."""
    internet = tiered()
    for graph, longitude in ((internet.a, 127), (internet.b, 135)):
        for node in graph:
            graph.nodes[node].update(latitude=35, longitude=longitude)
    internet.b.nodes["5009"]["longitude"] = 127
    pair = internet.pair(traffic={("a:113", "b:5011"): 1})
    result = optimize(pair, 2, method="exact", minimize="detour", total_km=750)
    assert ("113", "5011") in result.links and result.figures.detour == 0


def test_small_links_that_win_by_avoiding_the_traffic_are_refused():
    pair = tiered().pair(link_capacity=1000, new_link_capacity=12)
    with pytest.raises(InputError, match="too little to gain 1%"):
        optimize(pair, 2, keep="none", candidates=[("113", "5011"), ("112", "5010")])


@pytest.mark.slow
def test_a_run_is_set_against_building_nothing_and_only_against_its_like():
    tiered().store("--upstream")
    Path("link.csv").write_text("a,b\n100,5000\n")
    asked = [
        "optimize",
        "KR",
        "JP",
        "--routing",
        "bgp",
        "--links",
        "1",
        "--keep",
        "none",
        "--candidates",
        "link.csv",
    ]
    done = netcouple(*asked, "--link-capacity", 100, "--new-link-capacity", 10, "--method", "rd")
    assert "over no links" in done.stdout and "gain nothing" in done.stderr
    assert "--total-traffic" in netcouple("failures", "last").stderr
    netcouple("report", "last", "-o", "report.html")
    assert "no direct link" in Path("report.html").read_text()
    assert query("runs")["capacity"].isna().all()

    Path("netcouple.db").unlink()
    apart().store("--upstream")
    summary = netcouple("optimize", "KR", "JP", "--routing", "bgp", "--links", 1).stdout
    assert "not comparable with no links" in summary and "%" not in summary.splitlines()[2]
