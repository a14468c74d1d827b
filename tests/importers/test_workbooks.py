from pathlib import Path

import openpyxl

from netcouple_importers import read_coupling, read_network
from tests.importers.files import links, notes, read, refusal

LINKS = [("Source", "Target"), (1, 2.0), ("2 ", 3)]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def test_title_margin_and_numbers():
    rows = [("Backbone",), (), *((None, *row) for row in LINKS)]
    assert links(read_network(workbook(links=rows))) == "1-2 2-3"
    assert links(read_network(workbook(links=[(None, 1, 2), (None, 2, 3)]))) == "1-2 2-3"
    assert links(read_network(workbook(links=[("from;to",), ("1;2",), ("2;3",)]))) == "1-2 2-3"


def test_the_sheet_with_links_is_found():
    graph = read_network(workbook(nodes=[("Id", "Label"), (1, "x")], edges=LINKS))
    assert links(graph) == "1-2 2-3" and "sheet 'edges'" in notes(graph)


def test_several_sheets_of_links_need_a_choice():
    path = workbook(old=LINKS, new=[("from", "to"), (7, 8)])
    assert "several sheets ('old', 'new')" in refusal(read_network, path)
    assert links(read_network(path, sheet="NEW")) == "7-8"
    assert "did you mean 'new'" in refusal(read_network, path, sheet="neww")


def test_faults_name_their_row():
    assert "book.xlsx, row 4: a link" in refusal(read_network, workbook(links=[*LINKS, (4,)]))
    assert "row 4: '#N/A'" in refusal(read_network, workbook(links=[*LINKS, ("#N/A", 1)]))
    assert "truncated" in refusal(read, Path("book.xlsx").read_bytes()[:-100])
    assert "has no links" in refusal(read_network, workbook())
    assert "not an xlsx workbook" in refusal(read, "1 2", format="xlsx")


def test_couplings_can_be_workbooks():
    assert read_coupling(workbook(links=[("b", "a"), (1, 2)])) == [("2", "1")]
