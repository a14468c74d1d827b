"""Real BGP routes: MRT dumps, `bgpdump -m` text and plain AS paths."""
