"""Operators' tables of circuits, and tables of demands that look like them."""

import pytest

from netcouple_importers import read_network, read_traffic
from tests.importers.files import advised, cases, links, notes, read, refusal
from tests.importers.test_workbooks import workbook

PATH = "P-Q Q-R"
LINKS = [("Site A", "Site Z"), ("P", "Q"), ("Q", "R")]


@pytest.mark.parametrize(
    "ends",
    [
        "Side A,Side Z",
        "A End,Z End",
        "A-Location,Z-Location",
        "Termination A,Termination B",
        "a_end_site_name,z_end_site_name",
        "side_a_device,side_b_device",
        "Z,A",
        "From Site,To Site",
        "Local Router,Remote Router",
        "Standort (A),Standort (B)",
    ],
)
def test_ends_are_found_wherever_they_stand(ends):
    rows = "c1,Acme,P,Q,10\nc2,Acme,Q,R,20\n"
    assert links(read(f"Circuit ID,Provider,{ends},Gbps\n{rows}")) == PATH


def test_provider_and_customer_are_not_a_circuits_ends():
    assert links(read("Provider,Customer,A End,Z End\nx,y,P,Q\nx,y,Q,R\n")) == PATH


def test_nodes_may_be_named_like_ends():
    assert links(read("PoP A,PoP Z\nPoP Z,PoP C\n")) == "PoP A-PoP Z PoP C-PoP Z"


def test_sites_come_before_routers_which_are_offered():
    content = "A Router,A Site,Z Router,Z Site\np1,P,q1,Q\nq1,Q,r1,R\n"
    graph = read(content)
    assert links(graph) == PATH
    assert [links(read(content, **options)) for options in advised(notes(graph))] == ["p1-q1 q1-r1"]


@pytest.mark.parametrize(
    "header",
    [
        "A End,A End Lat,A End Lon,Z End,Z End Lat,Z End Lon",
        "Site A,Latitude A,Longitude A,Site Z,Latitude Z,Longitude Z",
        "A Site Name,A Site Latitude,A Site Longitude,Z Site Name,Z Site Latitude,Z Site Longitude",
    ],
)
def test_coordinates_beside_the_ends(header):
    graph = read(f"{header}\nP,52.4,4.9,Q,51.9,4.4\n")
    assert graph.nodes["Q"] == {"latitude": 51.9, "longitude": 4.4}


def test_a_reversed_row_is_another_circuit_and_one_end_is_none():
    graph = read("Side A,Side Z,capacity\nP,Q,10\nQ,P,10\nP,,5\nQ,R,1\n")
    assert len(graph.graph["circuits"]) == 3 and graph.edges["P", "Q"]["capacity"] == 20
    assert "line 4: left out 1 circuit with one end" in notes(graph)


@cases(
    {
        "below": ("from,to,km\nP,Q,1\nQ,R,2\n\nsource,dest,traffic\nP,R,5\n", PATH),
        "above": ("source,dest,demand\nP,R,5\n\nLinks\nA End,Z End\nP,Q\nQ,R\n", PATH),
        "titled": ("from,to,km\nP,Q,1\nQ,R,2\nDemands\nsrc,dst,Gbps\nP,R,5\n", PATH),
    }
)
def test_demands_in_the_same_file_are_left_out(content, expected):
    graph = read(content)
    assert links(graph) == expected and "left out the table of demands" in notes(graph)


def test_links_under_unknown_names_are_not_skipped_for_the_demands():
    content = "von,nach,km\nP,Q,1\nQ,R,2\n\nsource,dest,traffic\nP,R,5\n"
    assert "line 5: a table of demands starts here" in refusal(read, content)


def test_links_weighted_by_traffic_are_read_with_a_warning():
    assert "'traffic' suggests demands" in notes(read("source,target,traffic\nP,Q,5\n"))
    assert "suggests" not in notes(read("source,target,traffic,capacity\nP,Q,5,9\n"))


def test_a_sheet_of_demands_gives_way():
    demands = [("Source", "Target", "Gbps"), ("P", "R", 5)]
    traffic = [("Source", "Target", "Traffic"), ("P", "R", 5)]
    assert links(read_network(workbook(Demands=demands, plant=LINKS))) == PATH
    assert (
        links(
            read_network(
                workbook(one=traffic, two=[("A", "B", "cost"), ("P", "Q", 1), ("Q", "R", 1)])
            )
        )
        == PATH
    )
    assert links(read_network(workbook(one=demands, Links=LINKS))) == PATH
    assert "lists demands, not a network" in refusal(read_network, workbook(Service=demands))
    assert links(read_network("book.xlsx", sheet="Service")) == "P-R"


AZ = "A End,Z End,capacity"


@cases(
    {
        "mirrored": (f"{AZ}\nP,Q,10\nQ,P,10\nQ,R,5\nR,Q,5\n", (10, "each pair for one circuit")),
        "twice mirrored": (f"{AZ}\nP,Q,10\nP,Q,10\nQ,P,10\nQ,P,10\n", (20, "2 parallel")),
        "ports swap": (f"{AZ},A Port,Z Port\nP,Q,10,x,y\nQ,P,10,y,x\n", (10, "mirror image")),
        "unlike": (f"{AZ}\nP,Q,10\nQ,P,40\n", (50, "every link is listed both ways")),
        "two ids": (f"{AZ},Circuit ID\nP,Q,10,c1\nQ,P,10,c2\n", (20, "2 parallel")),
        "repeated": (f"{AZ},Circuit ID\nP,Q,10,c1\nP,Q,10,c1\n", (10, "line 3: left out 1 rep")),
        "no id": (f"{AZ},Circuit ID\nP,Q,10,TBD\nP,Q,10,TBD\nQ,R,1,TBD\n", (20, "2 parallel")),
        "quantity": (f"{AZ},Qty\nP,Q,10,3\nQ,R,10,\n", (30, "4 circuits on 2 rows")),
        "a total": (f"{AZ},Total Capacity,Qty\nP,Q,10,30,3\n", (10, "capacities ignore 'Qty'")),
        "no inventory": ("from,to,capacity,quantity\nP,Q,10,3\n", (10, "ignore 'quantity'")),
    }
)
def test_rows_that_are_not_one_circuit_each(content, expected):
    graph = read(content)
    assert graph.edges["P", "Q"]["capacity"] == expected[0] and expected[1] in notes(graph)


@pytest.mark.parametrize("ends", ["source,target", "A End,Z End", "a,b"])
@pytest.mark.parametrize(
    "name",
    ["amount", "Amount (Gbps)", "volume_TB", "Demand (metric tons)", "Avg traffic [Mb/s]"],
)
def test_a_lone_table_of_traffic_is_read_with_a_warning(ends, name):
    graph = read(f"{ends},{name}\nP,Q,5\nQ,R,7\n")
    assert links(graph) == PATH and f"{name!r} suggests demands" in notes(graph)


def test_gnpys_services_are_traffic():
    header = ("route id", "Source", "Destination", "System: spacing", "path bandwidth")
    path = workbook(Links=LINKS, Service=[header, (1, "P", "R", 50, 100)])
    graph = read_network(path, demands=path)
    assert graph.graph["demands"] == {"P": {"R": 100}}
    assert read_traffic(path, nodes=[graph, ["X"]]) == {("a:P", "a:R"): 100}
