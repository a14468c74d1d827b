"""Neo4j Browser, driven in headless Chromium against the real server."""

import os
import random
import re
import zipfile
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import networkx as nx
import pytest

from netcouple.errors import InputError
from netcouple.queries.saved import saved_queries
from netcouple.server.browser import COLOURS
from netcouple.server.view import view_of
from netcouple.store import open_store
from tests.chromium import chromium
from tests.database_fixtures import empty_neo4j
from tests.queries.sample import make_run
from tests.store.samples import bgp_run, countries
from tests.stored_systems import NAMES, ODD, chained, store_backbones
from tests.support import netcouple, netcouple_json

ODD_ID = "it's & #1 + 100% \\u0027 $run"


def network(nodes, seed):
    return nx.relabel_nodes(nx.barabasi_albert_graph(nodes, 2, seed=seed), str)


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch, tmp_path, neo4j_server):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("NEO4J_PASSWORD", neo4j_server.password)


@pytest.fixture(scope="module")
def runs(neo4j_server):
    networks = {"east": network(30, 1), "west": network(30, 2)}
    networks |= {"big.a": network(170, 3), "big b": network(170, 4)}
    ends = [str(node) for node in range(170)]
    many = list(zip(ends, random.Random(0).sample(ends, 170), strict=True))
    runs = [
        make_run("large", "big.a", "big b", "rd", many, kept=many[:40], networks=networks),
        make_run(ODD_ID, "east", "west", "as", [("0", "0"), ("1", "1")], networks=networks),
        make_run("rival", "east", "west", "rd", [("0", "2"), ("1", "3")], networks=networks),
        make_run("ours", "east", "west", "sa", [("0", "3"), ("1", "2")], networks=networks),
    ]
    empty_neo4j(neo4j_server)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEO4J_PASSWORD", neo4j_server.password)
        with open_store(neo4j_server.uri) as store:
            store.save_networks(networks)
            store.save_runs(runs)
    return {run.id: run for run in runs}


def log_in_and_draw(page, url, password):
    page.set_default_timeout(120_000)
    page.goto(url)
    page.get_by_test_id("password").fill(password)
    page.get_by_test_id("connect").click()
    page.get_by_test_id("frameCommand").filter(has_text=":style").wait_for()
    page.get_by_test_id("editor-Run").click()
    page.locator("svg g.node").first.wait_for()


def drawn_nodes(page):
    return page.locator("svg g.node").evaluate_all("""nodes => nodes.map(node => ({
        ...node.__data__.propertyMap,
        colour: node.querySelector('.b-outline').getAttribute('fill'),
        caption: node.textContent,
    }))""")


def drawn_links(page):
    return page.locator("svg g.relationship").evaluate_all("""links => links.map(link => ({
        type: link.__data__.type,
        ends: [link.__data__.source.propertyMap.id, link.__data__.target.propertyMap.id],
        run: link.__data__.propertyMap.run,
        colour: link.querySelector('.b-outline').getAttribute('fill'),
    }))""")


def colours(page):
    found = {}
    for node in drawn_nodes(page):
        found.setdefault(node.get("network"), set()).add(node["colour"])
    return found


def drop(page, path):
    with open(path, "rb") as file:
        contents = [os.path.basename(path), list(file.read())]
    transfer = page.evaluate_handle(
        """([name, bytes]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        }""",
        contents,
    )
    for event in ("dragover", "drop"):
        page.get_by_test_id("editor-Run").dispatch_event(event, {"dataTransfer": transfer})


def test_browser_draws_this_run_alone_and_takes_the_drop_ins(runs, neo4j_server):
    view = netcouple_json("neo4j", "browse", "--db", neo4j_server.uri)
    assert view["url"].startswith(neo4j_server.browser) and not view["opened"]
    assert neo4j_server.password not in view["url"]
    with chromium(1400, 900) as visit:
        page = visit.page
        log_in_and_draw(page, view["url"], neo4j_server.password)
        page.wait_for_timeout(1500)  # Browser would add the other runs' links by now

        nodes, links = drawn_nodes(page), drawn_links(page)
        assert len(nodes) == view["nodes_drawn"]
        coupling = [link for link in links if link["type"] == "COUPLING"]
        assert sorted(tuple(link["ends"]) for link in coupling) == runs["ours"].links
        others = {link["colour"] for link in links if link["type"] != "COUPLING"}
        assert coupling[0]["colour"] not in others
        assert ["ours", runs["ours"].bottleneck[2:]] in [link["ends"] for link in links]
        assert all(node["caption"].strip() == node["name"] for node in nodes if "name" in node)
        page.locator("svg g.node").first.dispatch_event("click")  # applies the style again
        (east,), (west,) = colours(page)["east"], colours(page)["west"]
        assert east != west

        drop(page, view["style"])
        page.locator(f"svg g.node [fill='{COLOURS[1][0]}']").first.wait_for()
        assert colours(page)["east"] == {COLOURS[0][0]}

        drop(page, view["favourites"])
        page.get_by_test_id("navigationFavorites").click()
        page.get_by_text("netcouple", exact=True).first.click()
        page.get_by_text(saved_queries()["bottlenecks"].question).wait_for()


def test_a_large_run_fits_the_limit_with_its_new_links_and_bottleneck(runs, neo4j_server):
    run, view = runs["large"], view_of("large", neo4j_server.uri)
    with open_store(neo4j_server.uri) as store:
        paths = [path for (path,) in store.query(view.query).rows]
    ends = {kind: set() for kind in ("COUPLING", "LOAD", "LINK")}
    for path in paths:
        ids = tuple(node["properties"]["id"] for node in path["nodes"])
        ends[path["relationships"][0]["type"]].add(ids)
    nodes = {str(node) for path in paths for node in path["nodes"]}
    assert 299 <= len(nodes) == view.nodes_drawn <= 300
    assert set(run.links[40:]) < ends["COUPLING"] < set(run.links)
    assert (view.links_drawn, view.links) == (len(ends["COUPLING"]), 170)
    assert ("large", run.bottleneck[2:]) in ends["LOAD"]


def test_a_bgp_run_is_drawn_with_its_upstream_which_is_no_bottleneck(runs, neo4j_server):
    with open_store(neo4j_server.uri) as store:
        store.save_networks(*countries("KR", "JP"))
        store.save_run(bgp_run(id="routed", created="2024", bottleneck_link=None))
        view = view_of("routed", neo4j_server.uri)
        paths = [path for (path,) in store.query(view.query).rows]
    ends = {kind: [] for kind in ("COUPLING", "LOAD", "LINK", "OBSERVED")}
    for path in paths:
        ends[path["relationships"][0]["type"]].append(
            [n["properties"]["id"] for n in path["nodes"]]
        )
    assert [node for _, node in ends["LOAD"]] == ["12", "11", "5", "4", "3"]
    assert ends["OBSERVED"] == [["100", "4"], ["100", "1"], ["4", "12"], ["1", "11"]]
    assert (ends["COUPLING"], view.links_drawn) == ([["2", "12"]], 3)


@pytest.mark.parametrize(("given", "drawn"), [([], ["11", "1"]), (["a:3"], ["11", "1", "3"])])
def test_the_link_that_congests_is_drawn_and_no_node_that_cannot(runs, neo4j_server, given, drawn):
    with open_store(neo4j_server.uri) as store:
        store.save_networks(*countries("KR", "JP"))
        store.save_run(run := bgp_run(created="2024", capacity_given=given))
        paths = [path for (path,) in store.query(view_of(run.id, neo4j_server.uri).query).rows]
    loads = [path for path in paths if path["relationships"][0]["type"] == "LOAD"]
    assert [path["nodes"][1]["properties"]["id"] for path in loads] == drawn


@pytest.mark.parametrize(("count", "inside"), [(1, False), (1, True), (2, True), (20, True)])
def test_a_run_of_any_system_is_drawn_with_a_look_for_each_network(neo4j_server, count, inside):
    db = neo4j_server.uri
    store_backbones(db, count)
    run = chained(db, NAMES[:count], inside)
    view = view_of(run.id, db)
    with open_store(db) as store:
        paths = [path for (path,) in store.query(view.query).rows]
        store.delete_run(run.id)
    drawn = [
        tuple((node["properties"]["network"], node["properties"]["id"]) for node in path["nodes"])
        for path in paths
        if path["relationships"][0]["type"] == "COUPLING"
    ]
    assert sorted(drawn) == sorted(tuple(map(run.network_and_id, link)) for link in run.links)
    assert view.links_drawn == len(run.links) and view.nodes_drawn > 5
    looks = re.findall(r"node\.Net_N\d+ \{(.*?)\}", Path(view.style).read_text(), re.DOTALL)
    assert len(set(looks)) == len(looks) >= len(set(run.names) - {ODD})


def test_a_runs_id_stays_text(runs, neo4j_server):
    view = view_of(ODD_ID, neo4j_server.uri)
    assert view.links_drawn == 2
    (query,) = parse_qs(urlsplit(view.url).query)["arg"]
    assert query == view.query.strip() and not set("&#%") & set(query)


def test_every_favourite_runs_without_parameters(runs, neo4j_server):
    view = view_of("last", neo4j_server.uri)
    with zipfile.ZipFile(view.favourites) as archive, open_store(neo4j_server.uri) as store:
        answers = [store.query(archive.read(name).decode()) for name in archive.namelist()]
    assert len(answers) == len(saved_queries()) + 1
    assert all(answer.columns for answer in answers)


def test_browse_opens_the_local_server_when_no_database_is_named(runs, neo4j_server, program):
    folder = program("web", 'echo noise; printf %s "$1" > opened')
    env = {"BROWSER": f"{folder}/web", "NETCOUPLE_NEO4J_HOME": str(neo4j_server.home.folder)}
    done = netcouple("neo4j", "browse", "rival", env=env)
    with open("opened") as opened:
        assert done.stdout == opened.read() + "\n"
    assert "2 of the 2 links of run rival" in done.stderr


def test_a_file_cannot_be_browsed(file_db):
    with pytest.raises(InputError, match=r"Browser needs Neo4j.*restore"):
        view_of("last", file_db)
