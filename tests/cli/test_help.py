import re
import shlex

import pytest
import typer.main

from netcouple.cli.app import build
from netcouple.coupling import METHODS
from netcouple.coupling.objectives.registry import OBJECTIVES
from netcouple.queries.saved import saved_queries
from netcouple.routing.registry import ROUTINGS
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


def test_each_choice_starts_a_line():
    listed = re.findall(r"^. +- ([\w-]+): ", netcouple("optimize", "--help").stdout, re.MULTILINE)
    assert {*METHODS, *OBJECTIVES, *ROUTINGS} <= set(listed)


def examples(command):
    """Those in the help of `command` and of its subcommands."""
    text = (command.help or "").replace("\\\n", " ")
    yield from re.findall(r"^\s*\$ (.*)", text, re.MULTILINE)
    for subcommand in getattr(command, "commands", {}).values():
        yield from examples(subcommand)


def test_every_example_parses():
    root = typer.main.get_command(build())
    found = list(examples(root))
    assert len(found) > len(root.commands)
    for example in found:
        program, *words = shlex.split(example, comments=True)
        if program != "netcouple":
            continue
        command = root
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        command.make_context(example, words)  # refuses unknown flags, and missing or bad values


def test_the_saved_queries_are_listed_in_columns():
    lines = iter(netcouple("query").stdout.splitlines())
    starts = set()
    for query in saved_queries().values():
        line = next(lines)
        assert re.split("  +", line, maxsplit=1) == [query.name, query.question]
        starts.add(line.index(query.question))
        meanings = set()
        for one in query.parameters:
            line = next(lines)
            assert re.split("  +", line, maxsplit=2) == [
                "",
                f"{one.name}={one.default}",
                one.meaning,
            ]
            meanings.add(line.rindex(one.meaning))
        assert len(meanings) <= 1
    assert len(starts) == 1
