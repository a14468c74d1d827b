"""Statements that Ladybug runs itself: its commands, and queries in its own dialect."""
