"""Shortest paths by hops, and the repair of their routes when one link moves."""
