"""What users have added to a database: finding it for a dump, and putting it back.

Both engines run the same Cypher for it, from cypher/store/additions.cypher.
"""
