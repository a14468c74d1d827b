"""An interpreter of Cypher, with Neo4j's meaning, over Ladybug's tables.

A statement is parsed (parser.py) and compiled (clauses.py) into generators of batches of rows
(columns.py). Ladybug is asked only for whole tables (tables.py). A write changes the graph in
memory (writing/), and the caller saves it. The interpreter knows no network or run: the caller says
which labels a node has (labelling.py).
"""
