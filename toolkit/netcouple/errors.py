"""Errors whose message is meant for the user: one line that names the cause."""


class NetcoupleError(Exception):
    """A failure. The command line prints it and exits with status 1."""


class InputError(NetcoupleError, ValueError):
    """Networks, links or a request that cannot be used."""


class HopsNotReachedError(InputError):
    """No coupling was found within the limit on mean hops."""


class UsageError(InputError):
    """A wrong call: options that are missing, clash or are out of range. Exit status 2."""
