"""Small inputs of kinds that went wrong on real files.

A case runs its `commands` among the files, in an empty database. The last must print the JSON
values that it should `expect`, succeed with what it `says`, or be `refused` with such a message.
"""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support import netcouple, netcouple_json

HERE = Path(__file__).parent
CASES = json.loads((HERE / "cases.json").read_text())


def value_at(document, path):
    for step in path.split("."):
        document = document[int(step) if step.isdigit() else step]
    return document


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=[case["about"][:50] for case in CASES])
def test_a_case(case):
    shutil.copytree(HERE / "files", ".", dirs_exist_ok=True)
    *preparing, last = map(shlex.split, case["commands"])
    for words in preparing:
        netcouple(*words)
    if "expect" in case:
        printed = netcouple_json(*last)
        for path, value in case["expect"].items():
            wanted = value if isinstance(value, list) else pytest.approx(value)
            assert value_at(printed, path) == wanted
    else:
        done = netcouple(*last, status=int("refused" in case))
        assert re.search(case.get("says") or case["refused"], done.stdout + done.stderr)
