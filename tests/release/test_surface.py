"""All that each release offered is still there. More may be."""

import json
from pathlib import Path

import pytest

from tests.release import surface

RELEASES = {
    path.stem.removeprefix("surface-"): json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("surface-*.json"))
}


def each(section):
    """The name and the record of everything in a section, of every release."""
    cases = [
        pytest.param(name, then, id=f"{commit}-{name}")
        for commit, release in RELEASES.items()
        for name, then in release[section].items()
    ]
    return pytest.mark.parametrize(("name", "then"), cases)


@pytest.fixture(scope="module")
def commands():
    return surface.commands()


@each("commands")
def test_a_command_keeps_its_arguments_and_flags(commands, name, then):
    now = commands[name]
    assert len(now["arguments"]) >= len(then["arguments"])
    assert sum(now["arguments"]) <= sum(then["arguments"])
    for flag, was in then["flags"].items():
        assert now["flags"][flag]["switch"] == was["switch"], flag
        assert now["flags"][flag]["repeats"] >= was["repeats"], flag
    for flag, form in now["flags"].items():
        assert not form["required"] or then["flags"][flag]["required"], flag


@pytest.mark.slow
def test_every_command_keeps_its_json_keys():
    now = surface.json_keys()
    for release in RELEASES.values():
        lost = {call: set(keys) - set(now[call]) for call, keys in release["json"].items()}
        assert {call: keys for call, keys in lost.items() if keys} == {}


def assert_takes_the_same_calls(then, now):
    positional = [name for name, kind, _ in then if kind.startswith("POSITIONAL")]
    assert [name for name, kind, _ in now if kind.startswith("POSITIONAL")][
        : len(positional)
    ] == positional
    defaults = {name: default for name, kind, default in now if not kind.startswith("VAR")}
    released = {name: default for name, kind, default in then if not kind.startswith("VAR")}
    for name, default in released.items():
        assert name in defaults
        assert default in ("<required>", defaults[name]), name
    assert [
        name for name in defaults.keys() - released.keys() if defaults[name] == "<required>"
    ] == []


@each("python")
def test_a_public_name_imports_and_takes_the_same_calls(name, then):
    now = surface.describe(name)
    assert set(now.get("bases", ())) >= set(then.get("bases", ()))
    assert set(now.get("attributes", ())) >= set(then.get("attributes", ()))
    if "call" in then:
        assert_takes_the_same_calls(then["call"], now["call"])
    for method, parameters in then.get("methods", {}).items():
        assert_takes_the_same_calls(parameters, now["methods"][method])
