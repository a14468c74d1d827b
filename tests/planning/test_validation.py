"""The model beside real routes, and corrections from import to search."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest

import netcouple as nc
from netcouple.routing.bgp.paths import bgp_paths
from netcouple_importers import read_caida
from tests import internets
from tests.support import netcouple, netcouple_json, real_data

IMPORT = ("import", "caida", "as-rel.txt", "--countries=cc.csv", "--country=KR,JP", "--upstream")


@pytest.fixture
def stored():
    """Both countries buy from AS1, and 10 peers with 20. AS30 has no route to Korea."""
    Path("as-rel.txt").write_text("1|10|-1\n1|20|-1\n1|21|-1\n10|11|-1\n10|20|0\n20|30|0\n")
    Path("cc.csv").write_text("10,KR\n11,KR\n20,JP\n21,JP\n30,JP\n")
    Path("paths.txt").write_text("20 10\n20 10 11\n21 10\n21 1 10 11\n30 20 10\n10 11\n1 10\n")
    netcouple(*IMPORT)


def test_shares_and_partings(stored):
    found = netcouple_json("validate", "KR", "JP", "--routes=paths.txt")
    shares = [found[name] for name in ("exact", "detour_seen", "detour_modelled", "detour_agrees")]
    assert (found["routes"], found["unrouted"], shares) == (4, 1, [0.75, 0.25, 0.5, 0.75])
    assert [list(one.values()) for one in found["partings"]] == [
        ["21", "1", "provider", "10", None, 1, 1]
    ]
    assert "AS1, its provider" in netcouple("validate", "KR", "JP", "--routes=paths.txt").stdout
    assert nc.validate(nc.load_system("KR", routing="bgp"), "paths.txt").routes == 1


def test_refusals(stored):
    Path("far.txt").write_text("1 10\n")
    done = netcouple("validate", "KR", "JP", "--routes=far.txt", status=1)
    assert "no route runs between KR and JP" in done.stderr
    with pytest.raises(nc.InputError, match="routing='bgp'"):
        nc.validate(nc.load_system("KR"), "paths.txt")


@pytest.mark.parametrize("seed", range(12))
def test_paths_give_the_model_s_detour(seed):
    internet = internets.tangled(seed) if seed else internets.tiered(size_a=70)
    pair = internet.pair(tie_seed=seed)
    across = np.array([*product(range(len(internet.a)), range(len(internet.a), pair.size))])
    pairs = np.vstack([across, across[:, ::-1]]).astype(np.uint32)
    paths = bgp_paths(pair.topology, pair.number_links(pair.observed), pairs, seed)
    detours = [max(path) >= pair.size for path in paths if path]
    expected = pair.evaluate(pair.observed).detour or 0
    assert sum(detours) == pytest.approx(expected * len(detours))


def test_corrections_outlive_a_dump_and_are_never_proposed(stored):
    Path("fix.csv").write_text("10,21,peer\n")
    netcouple(*IMPORT, "--corrections=fix.csv", "--replace")
    netcouple("dump", "all.json")
    netcouple("restore", "all.json", "--db=copy.db")
    assert "added AS10 as a peer of AS21" in str(netcouple_json("show", "JP", "--db=copy.db"))
    pair = nc.load_pair("KR", "JP", "bgp", db="copy.db")
    assert nc.validate(pair, "paths.txt").partings[0].modelled == "10"
    links = nc.optimize(pair, links=5, keep="none", method="exact").figures.links
    assert ("10", "21") not in links
    with pytest.raises(nc.InputError, match="at most 5 do, given the links that corrections"):
        nc.optimize(pair, links=6, keep="none", method="exact")

    netcouple(*IMPORT, "--replace")
    assert "fix.csv" not in str(netcouple_json("show", "JP"))


def test_an_added_link_is_not_proposed_on_shortest_paths(stored):
    Path("fix.csv").write_text("20,21,peer\n10,21,peer\n")
    graphs = read_caida("as-rel.txt", countries="cc.csv", country="KR,JP", corrections="fix.csv")
    pair = nc.Pair(*graphs.networks.values())
    assert ("10", "21") not in nc.optimize(pair, links=5, method="exact").figures.links


@pytest.mark.slow
def test_tokyo_in_2010():
    imported = read_caida(
        real_data("caida/20100101.as-rel.txt.bz2"),
        countries=real_data("countries/delegated-apnic-20140214.txt.gz"),
        country="KR,JP",
        upstream=True,
    )
    pair = nc.Pair(
        imported.networks["KR"], imported.networks["JP"], "bgp", upstream=imported.upstream
    )
    found = nc.validate(pair, real_data("routes/bview.20100701.txt.gz"))
    shares = found.detour_seen, found.detour_modelled, found.detour_agrees, found.exact
    assert found.routes == 1254 and shares == pytest.approx((0.27, 0.39, 0.80, 0.43), abs=0.01)
