"""Scores the BGP model on the routes in some files."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from netcouple.errors import InputError, importer_errors
from netcouple.model.routed import RoutedSystem
from netcouple.planning.validation import Validation, compare_routes, own_ases
from netcouple_importers.internet.routes.reading import read_routes
from netcouple_importers.text.source import PathLike


def validate(system: RoutedSystem, routes: PathLike | Iterable[PathLike]) -> Validation:
    """Set the routes of `system`, with its observed links, beside real ones.

    system: a `System` or a `Pair` with routing='bgp', such as `load_system` gives.
    routes: a file or a URL, or several: MRT dumps, the text of `bgpdump -m`, or plain AS paths.
    """
    if not isinstance(system, RoutedSystem):
        raise InputError(f"validate takes a System or a Pair, not a {type(system).__name__}")
    files: list[Any] = list(routes) if isinstance(routes, list | tuple) else [routes]
    if not files or not all(isinstance(file, str | os.PathLike) for file in files):
        raise InputError("routes must be a file or a URL, or a list of them")
    with importer_errors():
        real = read_routes(files, among=own_ases(system))
    try:
        found = compare_routes(system, real.paths)
    except InputError as error:  # what was cut off or left out may be the cause
        raise InputError("; ".join([str(error), *real.notes])) from None
    return replace(
        found, read=real.read, left_out=real.left_out, cut_off=real.cut_off, notes=real.notes
    )
