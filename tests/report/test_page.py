import re
from pathlib import Path

import networkx as nx
import pytest

from netcouple.errors import UsageError
from netcouple.store import open_store
from netcouple.workflows.coupling import evaluate_coupling, optimize_coupling
from netcouple.workflows.planning import find_budget, find_failures, find_tradeoff
from netcouple.workflows.problem import Problem
from netcouple.workflows.report import write_report
from netcouple.workflows.simulate import simulate_run
from tests.report.samples import IDS, IMAGE, A, B, fill, ignore, question, search, text_of


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    """The page of a run with restrictions, kept links, unequal capacities and analyses."""
    folder = tmp_path_factory.mktemp("page")
    db = fill(str(folder / "test.db"))
    (folder / "exclude.txt").write_text("a:<i>\n")
    limits = {"keep": "observed", "exclude": str(folder / "exclude.txt"), "max_links_per_node": 2}
    run = search(db, capacity="degree", links=25, max_mean_hops=9.5, **limits)
    find_failures(db, run.id, ignore)
    simulate_run(db, run.id)
    simulate_run(db, run.id, 1e6, steps=40)
    write_report(db, run.id, folder / "page.html")
    return run, (folder / "page.html").as_uri()


@pytest.mark.parametrize("width", [1280, 360])
def test_names_stay_text_and_the_page_fits(planned, browser, width):
    run, address = planned
    with browser(width=width) as visit:
        page, requests = visit.page, []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.locator("#links tbody tr").count() == len(run.links)
        assert page.locator("#links .tag").all_inner_texts() == ["new"] * 25 + ["kept"] * 2
        assert page.locator("#failures tbody tr").count() == len(run.links)
        assert page.inner_text("#repeat pre") == run.command
        asked = page.inner_text("#search")
        for words in ("unequal", "at most 2", "at most 9.5", f"{A} <i>", "from observed", "above"):
            assert words in asked
        assert "95% interval" in page.inner_text("#simulation")

        page.fill("#find", "+cmd")
        assert f"{IMAGE} 1" in page.inner_text("#tip")
        assert page.locator("img").count() == 0
        assert page.evaluate("window.broken") is None
        assert (requests, visit.errors, visit.blocked) == ([address], [], [])


def test_the_drawing_answers_to_the_pointer(planned, browser):
    picture = "document.getElementById('networks').toDataURL()"
    with browser(height=1200) as visit:
        page = visit.page
        page.goto(planned[1])
        stage, tips = page.locator("#stage").bounding_box(), set()
        for across in range(1, 30):
            for down in (0.4, 0.5, 0.6):
                left, top = stage["width"] * across / 30, stage["height"] * down
                page.mouse.move(stage["x"] + left, stage["y"] + top)
                tips |= set(page.locator("#tip:visible div").all_inner_texts())
        for network in (A, B):
            assert tips & {f"{network} {node}" for node in IDS}

        pictures = [page.evaluate(picture)]
        for button in ("[data-view=before]", "[data-zoom='2']"):
            page.click(button)
            pictures.append(page.evaluate(picture))
        assert len(set(pictures)) == 3
        assert visit.errors == []


@pytest.mark.slow
def test_the_answer_gives_gains_price_and_limit(file_db):
    run = search(fill(file_db), links=2)
    answer = text_of(file_db, "answer")
    gains = [
        float(percent) for percent in re.findall(r"([\d.]+)% more (?:traffic )?than with", answer)
    ]
    ratios = [run.lambda_c / run.baselines[name]["lambda_c"] for name in ("random", "observed")]
    assert gains == pytest.approx([100 * (ratio - 1) for ratio in ratios], abs=0.5)
    assert f"{abs(run.mean_hops - run.baselines['observed']['mean_hops']):.2f} hops" in answer
    assert answer.endswith("({} {}).".format(*run.network_and_id(run.bottleneck)))
    assert "Best so far" in text_of(file_db, "search")


@pytest.mark.slow
def test_observed_links_are_not_set_against_themselves(file_db):
    evaluate_coupling(Problem(fill(file_db), [A, B]), None)
    assert text_of(file_db, "answer").startswith(f"With 2 observed links, {A} and {B} carry")
    assert "Observed" not in text_of(file_db, "comparison")


@pytest.mark.slow
def test_a_loss_that_parts_the_networks_is_named(file_db):
    search(fill(file_db), links=1)
    find_failures(file_db, "last", ignore)
    assert "It parts the networks" in text_of(file_db, "failures")


@pytest.mark.slow
def test_tradeoff_and_budget(file_db):
    problem, effort = Problem(fill(file_db), [A, B]), {"moves": 100, "threads": 1}
    front = find_tradeoff(problem, question(links=3, **effort), 3, ignore)
    curve = find_budget(problem, question(keep="observed", **effort), 3, ignore)
    for part, (own, *others) in (("tradeoff", front["points"]), ("budget", curve["points"])):
        shown = text_of(file_db, part, own["run"])
        assert "this run" in shown
        assert all(point["run"] in shown for point in others)
    assert f"Beyond {curve['enough']} new link" in shown
    assert text_of(file_db, "answer", own["run"]).startswith("With 2 links, ")  # the kept ones


@pytest.mark.parametrize(("size", "links"), [(1, 1), (2, 4), (3, 2)])
@pytest.mark.slow
def test_the_smallest_networks(file_db, size, links):
    with open_store(file_db) as store:
        store.save_networks(dict.fromkeys("AB", nx.path_graph(map(str, range(size)))))
    optimize_coupling(Problem(file_db, ["A", "B"]), question(links=links, method="exact"), ignore)
    assert ("no route passes" in text_of(file_db, "answer")) == (size < 3)
    assert not re.search(r"\b(nan|None|inf)\b", Path("page.html").read_text(encoding="utf-8"))


def test_only_html_is_written(file_db):
    with pytest.raises(UsageError, match=r"end its name in \.html"):
        write_report(file_db, "last", "page.pdf")
