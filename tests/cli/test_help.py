import re

import pytest

from tests.release.surface import commands
from tests.support import netcouple


@pytest.mark.parametrize("command", commands())
def test_help_gives_flags_no_type_and_needs_only_ascii(command):
    done = netcouple(*command.split(), "--help", env={"PYTHONIOENCODING": "ascii"})
    assert "--help" in done.stdout
    assert not re.findall(r"<bool>|\*.*<str>|<list|<path>|BOOLEAN|\\u\w{4}", done.stdout)
    assert not re.findall(r"\[\[|\.\.\.[]}]\.\.\.", done.stdout)  # Typer adds its own marks
    assert done.stderr == ""


def test_import_is_listed_first():
    listed = re.findall(r"^. (\w+)  ", netcouple("--help").stdout, re.MULTILINE)
    assert listed[0] == "import"
    assert set(listed) == {command for command in commands() if len(command.split()) == 1}
