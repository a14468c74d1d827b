import json

import pytest

from netcouple_importers import limits, read_caida
from tests.importers.files import cases, links, read, refusal, write

SERIAL_1 = "# source:x\n10|11|-1\n11|12|0\n20|21|2\n20|10|-1\n12|21|0\n13|20|0\n10|99|0\n"
SNAP_ROWS = (
    "11\t10\t-1\n10\t11\t1\n11\t12\t0\n20\t21\t2\n10\t20\t-1\n12\t21\t0\n13\t20\t0\n10\t99\t0\n"
)
RELATIONSHIPS = {
    "serial-1": SERIAL_1,
    "serial-2": SERIAL_1.replace("\n", "|bgp\r\n"),
    "snap": "# Relationships:\t-1 (<FromNodeId> is a customer of <ToNodeId>)\n" + SNAP_ROWS,
    "snap without its legend": SNAP_ROWS,
    "saved by a spreadsheet": "\ufeffas1;as2;rel\n" + SERIAL_1.replace("|", ";"),
    "saved with tabs": SERIAL_1.replace("|", "\t"),
    "with AS before numbers": SERIAL_1.replace("10|", "AS10|").replace("20|", "as20|"),
}
HOMES = {"10": "KR", "11": "KR", "12": "KR", "13": "KR", "20": "NA", "21": "NA"}
DELEGATED = (
    "# terms\n2.3|apnic|latest|5|19850701|latest|+1000\napnic|*|asn|*|3|summary\n"
    "apnic|KR|asn|10|4|latest|allocated{0}\napnic|NA|asn|20|2|20020801|assigned{0}\n"
    "apnic|KR|asn|99|1||reserved{0}\napnic||asn|100|4000000000||available{0}\n"
    "apnic|KR|ipv4|1.0.0.0|256|20110811|assigned{0}\n"
)


def rows(pattern):
    return "".join(pattern.format(number, code, code.lower()) for number, code in HOMES.items())


def organisations(extra):
    return (
        '# format:org_id|changed|org_name|country|source\nKR-1|2017|"Télé|com|KR|X\n'
        f"NA-1|2017|Net|NA|X\n# format:aut|changed|aut_name|org_id|{extra}source\n"
    ) + rows("{0}|2017|N{0}|{1}-1|" + extra + "X\n")


JSON_LINES = [
    *(
        {"type": "ASN", "asn": number, "name": "N", "organizationId": code}
        for number, code in HOMES.items()
    ),
    *(
        {"type": "Organization", "organizationId": code, "name": "Télé", "country": code}
        for code in ("KR", "NA")
    ),
]
COUNTRIES = {
    "delegated": (DELEGATED.format(""), None),
    "delegated extended": (DELEGATED.format("|A91"), None),
    "as-org2info": (organisations(""), 'N10 - "Télé|com'),
    "as-org2info with opaque ids": (organisations("opaque_id|"), 'N10 - "Télé|com'),
    "as-org2info as JSON Lines": ("\n".join(map(json.dumps, JSON_LINES)), "N - Télé"),
    "asn.txt": (rows("{0} Télé, Inc., {1}\n") + "23456 AS_TRANS\n", "Télé, Inc."),
    "asn.txt in Latin-1": (rows("AS{0}\tTélé, {1}\n").encode("latin-1"), "Télé"),
    "csv": (rows("{0},{1}\n"), None),
    "csv in lower case": (rows("as{0}; {2}\n"), None),
    "csv with the country first": (rows("{1},AS{0}\n"), None),
    "csv with a header": (
        "List\nCountry,Name,ASN\n" + rows("{1},Télé,{0}.0\n") + "US,x,700.0\n",
        "Télé",
    ),
    "csv with another header": ("system,land\n" + rows("{0},{1}\n"), None),
    "two columns with spaces": (rows("{0} {1}\n"), None),
}


def imported(relationships=SERIAL_1, countries=(COUNTRIES["csv"][0],), **options):
    files = [write(content, f"countries{index}") for index, content in enumerate(countries)]
    options.setdefault("country", ["kr", "NA"])
    return read_caida(write(relationships), countries=files, **options)


def check(result):
    assert {name: links(graph) for name, graph in result.networks.items()} == {
        "KR": "10-11 11-12",
        "NA": "20-21",
    }
    assert result.networks["KR"].edges["10", "11"] == {"relationship": "transit", "provider": "10"}
    assert result.networks["KR"].edges["11", "12"] == {"relationship": "peer"}
    assert result.networks["NA"].edges["20", "21"] == {"relationship": "sibling"}
    assert result.observed == [
        ("NA", "20", "KR", "10", "transit"),
        ("KR", "12", "NA", "21", "peer"),
    ]
    assert "KR: dropped 1 node outside the largest component" in result.notes


@pytest.mark.parametrize("content", RELATIONSHIPS.values(), ids=RELATIONSHIPS)
def test_every_edition_means_the_same(content):
    check(imported(content))


@cases(COUNTRIES)
def test_every_source_of_countries(content, expected):
    result = imported(countries=[content])
    check(result)
    assert result.networks["KR"].nodes["10"].get("name") == expected


def test_several_files_of_countries():
    first = "apnic|KR|asn|10|4|20020801|allocated\n"
    result = imported(countries=[first, "afrinic|NA|asn|20|2||allocated\n", "10 Name, JP\n"])
    check(result)
    assert result.networks["KR"].nodes["10"]["name"] == "Name"
    assert "countries2, line 1: kept the country given earlier for 1 AS number" in result.notes
    assert result.networks["KR"].graph["source"] == (
        "CAIDA AS Relationships (serial-1), data.txt, country KR "
        "by countries0, countries1, countries2"
    )


@pytest.mark.parametrize(
    "countries",
    [
        "1.1,KR\n1.10,JP\n1.0,KR\nAS1.11,JP\n",
        "x|KR|asn|1.0|2||assigned\nx|JP|asn|1.10|2||assigned\n",
    ],
)
def test_asdot(countries):
    result = imported("65536|65537|0\n1.10|65547|0\n", [countries], country=["KR", "JP"])
    assert [links(graph) for graph in result.networks.values()] == ["65536-65537", "65546-65547"]


def test_names_of_networks():
    assert list(imported(prefix="2012-").networks) == ["2012-KR", "2012-NA"]
    assert imported(prefix="x").observed[0][:3] == ("xNA", "20", "xKR")
    assert list(imported(country="KR", name="korea").networks) == ["korea"]
    assert imported(country=()).networks["internet"].number_of_edges() == 7
    assert "use --prefix" in refusal(imported, name="both")
    assert "--country needs --countries" in refusal(imported, countries=())


def test_import_file_knows_relationships():
    assert read(RELATIONSHIPS["snap"]).edges["10", "20"]["provider"] == "20"
    assert read(SERIAL_1).edges["10", "20"]["provider"] == "20"


def test_loops_duplicates_and_contradictions():
    result = imported("1|2|-1\n2|1|-1\n2|3|0\n3|2|0\n3|3|0\n", (), country=())
    assert result.networks["internet"].edges["1", "2"]["provider"] == "1"
    assert result.notes == [
        "data.txt: dropped 1 self-loop",
        "data.txt: dropped 2 duplicate links (repeated or reversed)",
        "data.txt, line 2: kept the first relationship of 1 link given another",
    ]


def test_unknown_countries():
    assert "no AS is in the country 'KO' (did you mean 'KR'?)" in refusal(imported, country="KO")
    assert "did you mean 'KR'" in refusal(imported, country="Korea")
    assert "no link joins two ASes of KR" in refusal(imported, countries=["10,KR\n"], country="KR")


@cases(
    {
        "cut line": ("10|11|-1\n11|1", "line 2: expected AS|AS|relationship"),
        "no AS number": ("10|11|-1\n11|x|0\n", "line 2: 'x' is not an AS number"),
        "too high": ("10|4294967296|-1\n", "line 1: '4294967296' is not an AS number"),
        "unknown code": ("10|11|-1\n11|12|1\n", "line 2: the relationship '1' is not"),
        "other order": ("customer,provider,rel\n10,11,-1\n", "line 1: the columns must be"),
        "countries instead": (DELEGATED.format(""), "data.txt, line "),
        "error page": ("<html><body>Forbidden</body></html>", "HTML page"),
    }
)
def test_faults_in_relationships(content, expected):
    assert expected in refusal(imported, content)


@cases(
    {
        "relationships instead": (SERIAL_1, "is not a list of AS countries"),
        "country spelt out": ("10,KR\n11,Korea\n", "line 2: 'Korea' is not a two-letter"),
        "first country spelt out": ("11,Korea\n10,KR\n", "line 1: 'Korea' is not a two-letter"),
        "cut delegation": ("x|KR|asn|10|4||allocated\nx|KR|asn|2", "line 2: expected registry"),
        "endless delegation": ("x|KR|asn|10|4000000000||allocated\n", "past the limit"),
        "cut json": (json.dumps(JSON_LINES[0]) + '\n{"asn": "1', "line 2: expected one whole"),
        "addresses only": ("x|KR|ipv4|1.0.0.0|256||assigned\n", "gives the country of no AS"),
    }
)
def test_faults_in_countries(content, expected, monkeypatch):
    monkeypatch.setattr(limits, "NODES", 1000)
    assert expected in refusal(imported, countries=[content])
