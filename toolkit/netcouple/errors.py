"""Errors whose message is meant for the user: one line that names the cause."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from netcouple_importers.errors import ImporterError, OptionError


class NetcoupleError(Exception):
    """A failure. The command line prints it and exits with status 1."""


class InputError(NetcoupleError, ValueError):
    """Networks, links or a request that cannot be used."""


class LimitNotReachedError(InputError):
    """No coupling was found within the limit on mean hops or on the detour."""


HopsNotReachedError = LimitNotReachedError  # its name in the first release


class UsageError(InputError):
    """A wrong call: options that are missing, clash or are out of range. Exit status 2."""


class _UnreadableError(InputError, ImporterError):
    pass


class _WrongOptionError(UsageError, OptionError):
    pass


@contextmanager
def importer_errors() -> Iterator[None]:
    """Make the importers' errors ours too, so that one `except NetcoupleError` catches all."""
    try:
        yield
    except OptionError as error:
        raise _WrongOptionError(str(error)) from None
    except ImporterError as error:
        raise _UnreadableError(str(error)) from None


class TooDearError(InputError):
    """So many links cannot be made for the cost that is allowed."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Give a warning of this `category` that points at the line of the user's program."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("netcouple.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
