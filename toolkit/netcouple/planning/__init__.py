"""Questions beyond one best coupling: its failures, its price in hops, how many links."""
