"""The errors that importers raise."""

from pathlib import Path


class ImporterError(ValueError):
    """A file or a request that cannot be read. The message names file, line and cause."""

    file: Path | None = None  # the one whose content is refused


class OptionError(ImporterError):
    """Options that clash or are out of range, whatever the file holds."""


class UnavailableError(ImporterError):
    """A URL whose server cannot give the file just now."""
