import itertools

import numpy as np
import pytest
from matplotlib.path import Path as Outline

from netcouple.report.coastlines import GRID, Window, land
from netcouple.report.framing import frame
from tests.report import backbones
from tests.report.backbones import EAST, PACIFIC, WEST, evaluate, page_of
from tests.report.samples import text_of

ON_LAND = [(50.1, 8.7), (37.0, 127.5), (-25, 134), (67, -177), (67, 178), (-85, 10), (40, -100)]
AT_SEA = [(55, 4), (36, 124.5), (0, 180), (0, -179), (42, 51), (30, -40), (-55, 100), (88, 0)]
# All the tips that open as the pointer moves down the map, at a share of its width
TIPS_DOWN = """(share) => {
  const box = stage.getBoundingClientRect(), clientX = box.left + share * box.width;
  const tips = new Set();
  for (let clientY = box.top; clientY < box.bottom; clientY += 6) {
    stage.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
    if (!tip.hidden) tips.add(tip.innerText);
  }
  return [...tips].join();
}"""


def is_land(polygons, latitude, longitude):
    point = longitude / GRID, latitude / GRID
    return sum(Outline(polygon).contains_point(point) for polygon in polygons) % 2 == 1


@pytest.mark.parametrize(("reach", "turn"), [(0.2, 0), (8, 360), (60, -360)])
def test_land_is_where_it_should_be_in_any_window(reach, turn):
    for latitude, longitude in ON_LAND + AT_SEA:
        middle = longitude + turn
        window = Window(middle - reach, latitude - reach, middle + reach, latitude + reach)
        expected = (latitude, longitude) in ON_LAND
        assert is_land(land(window, reach / 100), latitude, middle) == expected


def test_only_the_detail_that_a_view_needs_is_taken():
    def points(window, tolerance):
        return sum(map(len, land(Window(*window), tolerance)))

    assert 1000 < points((124, 33, 131, 39), 0.002) < 4000  # Korea
    assert points((-180, -90, 180, 90), 0.12) < 30_000
    assert points((8, 49, 9, 51), 0.001) < 100  # inland


@pytest.mark.parametrize("turn", range(0, 360, 45))
@pytest.mark.parametrize(
    ("longitudes", "closed", "span"),
    [
        ([0, 30, 100], False, 100),
        ([0, 170, 250, 300], False, 300),  # the widest gap is one that a link crosses
        ([0, 120, 240], True, 360),
        ([5, 5], False, 0),
    ],
)
def test_the_globe_is_cut_where_no_link_crosses(longitudes, closed, span, turn):
    places = np.array(
        [(10, (one + turn + 180) % 360 - 180) for one in longitudes] + [(np.nan,) * 2]
    )
    links = list(itertools.pairwise([*range(len(longitudes)), *[0] * closed]))
    view = frame(places, np.array(links))
    west, _, east, _ = view.window
    assert span <= east - west + 1e-9 <= min(1.2 * span + 0.1, 360.1)
    assert west < np.nanmin(view.longitudes) <= np.nanmax(view.longitudes) < east
    assert (view.longitudes - places[:, 1])[:-1] % 360 == pytest.approx(0)
    assert closed or np.ptp(view.longitudes[:-1]) == pytest.approx(span)


def place_of(page, city):
    """How far across the map a node is: finding it opens a tip that is centred on it."""
    page.fill("#find", city)
    tip, stage = (page.locator(part).bounding_box() for part in ("#tip", "#stage"))
    return (tip["x"] + tip["width"] / 2 - stage["x"]) / stage["width"]


def test_a_pacific_pair_is_centred_on_the_pacific(file_db, browser):
    model = "--length=km", "--link-capacity=40", "--total-traffic=110"
    run = evaluate(backbones.store(file_db), PACIFIC, *model)
    address, _ = page_of(file_db)
    picture = "document.getElementById('networks').toDataURL()"
    with browser(height=1400) as visit:
        page = visit.page
        page.goto(address)
        across = [place_of(page, city) for city in ("Tokyo", "Suva", "Apia", "Seattle")]
        assert across == sorted(across)
        assert 0.35 < across[1] < across[2] < 0.6
        assert "Utilisation" in page.inner_text("#levels")
        assert "Natural Earth" in page.inner_text("#key")

        # Both coupling links cross the date line, and nothing lies beyond the outermost nodes.
        middle = page.evaluate(TIPS_DOWN, (across[1] + across[2]) / 2)
        assert "Suva (west) to Apia (east)" in middle
        assert f"Tokyo (west) to Seattle (east)\nnew link, {run['link_km'][0]:,.0f} km" in middle
        assert f"utilisation {run['link_loads'][0] / 0.4:.3g}% of 40" in middle
        assert page.evaluate(TIPS_DOWN, 0.02) == ""

        pictures = [page.evaluate(picture)]
        for button in ("[data-view=before]", "[data-zoom='2']", "[data-scene=diagram]"):
            page.click(button)
            pictures.append(page.evaluate(picture))
        assert len(set(pictures)) == 4
        assert page.locator("#levels").is_hidden()
        assert (visit.errors, visit.blocked) == ([], [])


def test_links_round_the_world_leave_by_one_edge_and_come_in_at_the_other(file_db, browser):
    west = {"Tokyo": WEST["Tokyo"], "London": (51.5, -0.1)}
    east = {"Seattle": EAST["Seattle"], "New York": (40.7, -74.0)}
    evaluate(backbones.store(file_db, west, east), [("Tokyo", "Seattle"), ("London", "New York")])
    address, drawing = page_of(file_db)
    assert np.diff(drawing["map"]["window"][::2]) == pytest.approx(360)
    with browser(height=1400) as visit:
        visit.page.goto(address)
        left, middle, right = (visit.page.evaluate(TIPS_DOWN, at) for at in (0.01, 0.5, 0.99))
        assert left and left == right and left.split("\n")[0] not in middle


def test_nodes_in_one_place_are_told_apart_on_a_phone(file_db, browser):
    here = (50.1, 8.7)
    west, east = dict.fromkeys("abc", here), dict.fromkeys("de", here) | {"f": None}
    evaluate(backbones.store(file_db, west, east), [("a", "d")])
    address, _ = page_of(file_db)
    with browser(width=360, color_scheme="dark") as visit:
        page = visit.page
        page.goto(address)
        assert len({place_of(page, node) for node in "abcde"}) == 5
        page.fill("#find", "f")
        assert "no coordinates" in page.inner_text("#tip")
        notes = page.inner_text("#map-notes")
        assert "1 node of east, with 2 links" in notes and "Too close for coastlines" in notes
        assert "Load" in page.inner_text("#levels")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert visit.errors == []


@pytest.mark.slow
def test_the_map_has_the_loads_of_the_run_and_of_the_coupling_before(file_db):
    run = evaluate(backbones.store(file_db))
    _, drawing = page_of(file_db)
    found, ids = drawing["map"], drawing["ids"]
    ends = [
        (ids[one], ids[other])
        for one, other in zip(*map(found["links"].get, ("one", "other")), strict=True)
    ]
    for when in ("after", "before"):
        both = zip(ends, found[when]["forward"], found[when]["backward"], strict=True)
        loads = {link: max(forward, back) for link, forward, back in both if forward is not None}
        assert len(loads) == len(WEST) + len(EAST) + len(PACIFIC)
        if when == "after":
            assert [loads[link] for link in PACIFIC] == run["link_loads"]
            assert max(loads.values()) == run["link_max"] >= 4 * found["step"]


@pytest.mark.slow
def test_the_diagram_leads_unless_both_networks_are_on_the_map(file_db):
    evaluate(backbones.store(file_db, east=dict.fromkeys(EAST)))
    assert not page_of(file_db)[1]["map"]["leads"]
    assert "5 nodes of east, with 7 links" in text_of(file_db, "map-notes")
