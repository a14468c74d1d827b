"""The embedded engine: a Ladybug database in one file."""
