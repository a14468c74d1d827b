"""Statements that Ladybug runs itself: those that write, and those in its own dialect."""
