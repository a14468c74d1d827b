"""The one error that importers raise."""


class ImporterError(ValueError):
    """A file or a request that cannot be read. The message names file, line and cause."""
