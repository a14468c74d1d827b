"""A local Neo4j Community server, run without Docker as a process of its own."""
