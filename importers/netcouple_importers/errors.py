"""The errors that importers raise."""


class ImporterError(ValueError):
    """A file or a request that cannot be read. The message names file, line and cause."""


class OptionError(ImporterError):
    """Options that clash or are out of range, whatever the file holds."""
