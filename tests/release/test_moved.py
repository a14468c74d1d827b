"""A module that has moved still imports by its released path."""

from importlib import import_module

import pytest

import netcouple.released
import netcouple_importers.released

MOVED = netcouple.released.MOVED | netcouple_importers.released.MOVED


def test_both_paths_give_the_one_module():
    assert [old for old in MOVED if import_module(old) is not import_module(MOVED[old])] == []


def test_a_moved_package_brings_its_modules():
    from netcouple.store.dialect import hops

    assert hops is import_module("netcouple.store.dialect.hops")
    assert hops.__name__ == "netcouple.store.embedded.dialect.hops"


def test_a_path_that_never_was_is_not_found():
    for path in ("netcouple.nothing", "netcouple.pair.nothing", "netcouple.store.dialect.nothing"):
        with pytest.raises(ModuleNotFoundError):
            import_module(path)
