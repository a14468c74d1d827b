"""The clauses that write. They change the graph in memory, and the caller then saves it.

As on Neo4j, a clause has all of its rows before it starts, and is done before the next one starts.
Within a clause, each row sees what earlier rows wrote.
"""
