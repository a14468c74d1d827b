"""Jobs that join the store to the rest: what the commands call."""
