"""Lets a module be imported by the path that it had in a release, with no file left there."""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType


def keep_importable(moved: Mapping[str, str]) -> None:
    """`moved` has the present path of each module or package, by its released one."""
    sys.meta_path.insert(0, _MovedModules(moved))


def into(folder: str, names: str) -> dict[str, str]:
    """Entries for the modules that kept their `names` and went down into `folder`."""
    package = folder.rpartition(".")[0]
    return {f"{package}.{name}": f"{folder}.{name}" for name in names.split()}


class _MovedModules:
    """A finder and a loader. Both paths give the one module, so classes and patches are shared."""

    def __init__(self, moved: Mapping[str, str]) -> None:
        self._moved = moved

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, last = name.rpartition(".")
        if name in self._moved:
            home = self._moved[name]
        elif package in self._moved:
            home = f"{self._moved[package]}.{last}"
        else:
            return None
        return ModuleSpec(name, self, loader_state=home)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """A blank module will do until `exec_module` replaces it."""

    def exec_module(self, blank: ModuleType) -> None:
        assert blank.__spec__ is not None
        sys.modules[blank.__name__] = import_module(blank.__spec__.loader_state)
