"""The openCypher TCK's scenarios that need no graph: the interpreter is right, or it refuses."""

import gzip
import json
import math
import re
from contextlib import closing
from datetime import date, datetime

import pytest

from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.parser import parse
from netcouple.interpreter.running import interpret
from netcouple.interpreter.tokens import Cursor, string_value
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.labels import AS_ON_NEO4J
from tests.support import real_data

WORDS = {"null": None, "true": True, "false": False, "NaN": math.nan, "Inf": math.inf}


def expected(cursor):
    """A cell in the TCK's notation."""

    def entry():
        key = cursor.name()
        cursor.expect(":")
        return key, expected(cursor)

    if cursor.accept("["):
        return list(cursor.separated(lambda: expected(cursor), "]"))
    if cursor.accept("{"):
        return dict(cursor.separated(entry, "}"))
    if cursor.accept("-"):
        return -expected(cursor)
    token = cursor.advance()
    if token.kind == "string":
        return string_value(token.text)
    return WORDS[token.text] if token.kind == "word" else json.loads(token.text)


def in_tck_notation(value):
    if isinstance(value, datetime):
        text = re.sub(r"(?<=T\d\d:\d\d):00(?![.\d])|(?<=\.\d{3})000", "", value.isoformat())
        return text.replace("+00:00", "Z")
    if isinstance(value, list):
        return list(map(in_tck_notation, value))
    return value.isoformat() if isinstance(value, date) else value


def as_json(row):
    """In which 1 is not 1.0, but the TCK's 0.0 stands for -0.0 too."""
    return re.sub(r"-0\.0\b", "0.0", json.dumps(row, sort_keys=True))


@pytest.mark.slow
def test_no_scenario_is_answered_wrongly():
    with gzip.open(real_data("cypher/tck-no-graph.jsonl.gz"), "rt", encoding="utf-8") as file:
        scenarios = list(map(json.loads, file))
    wrong, right = [], 0
    with closing(Connection(None, "memory")) as connection:
        graph = StoredGraph(connection.execute, AS_ON_NEO4J, lambda _: None)
        for scenario in scenarios:
            try:
                answer = interpret(parse(scenario["query"]), {}, graph, in_tck_notation)
            except QueryError:
                continue
            if "rows" not in scenario:  # it expects an error, and some of those are answered
                continue
            arrange = list if scenario["ordered"] else sorted
            wanted = [[expected(Cursor(cell)) for cell in row] for row in scenario["rows"]]
            if arrange(map(as_json, answer.rows)) == arrange(map(as_json, wanted)):
                right += 1
            else:
                wrong.append((scenario["id"], answer.rows, wanted))
    assert not wrong
    assert right >= 1200
