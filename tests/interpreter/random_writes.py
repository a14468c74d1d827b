"""Seeded random statements that write, whose outcome does not depend on the order of rows."""

import random

VALUES = [
    *("1", "2", "-7", "2.5", "1.0", "-0.0", "1e308", "9223372036854775807", "true", "null"),
    *("'x'", "''", "'it\\'s \\\\ `é'", "'[1]'", "'null'", "[1, 2]", "[1, 2.5]", "[]", "['a', '']"),
    *("date('2020-02-29')", "datetime('2020-01-02T03:04:05+09:00')", "{a: 1}", "[1, null]"),
]
KEYS = ["tier", "Tier", "note", "`a b`", "`_id`", "`to`", "`x``y`"]
LABELS = ["Hub", "hub", "Site", "Owner", "Study", "LINK", "`a'b`"]
TYPES = ["AT", "at", "OWNS", "LINK", "Site", "`a.b`"]


class RandomWrites:
    def __init__(self, seed, keys):
        self.chance, self.keys = random.Random(seed), keys

    def statement(self):
        pick = self.chance.choice
        key, other, label, second, kind = map(pick, (KEYS, KEYS, LABELS, LABELS, TYPES))
        value, number = pick(VALUES), self.chance.randrange(4)
        one = f"MATCH (n:Node {{key: '{pick(self.keys)}'}})"
        nodes = pick(
            [one, f"MATCH (n:Node) WHERE n.degree = {number}", f"MATCH (n {{k: {number}}})"]
        )
        links = pick([f"{one}-[r:LINK]-()", f"MATCH ()-[r {{k: {number}}}]->()"])
        count = "coalesce(n.count, 0) + 1"
        return pick(
            [
                f"{nodes} SET n.{key} = {value} RETURN n",
                f"{nodes} SET n.{key} = {value}, n.{other} = n.{key}",
                f"{nodes} SET n.{key} = {value} SET n.{other} = n.{key}",
                f"{nodes} SET n += {{{key}: {value}, k: {number}}}",
                f"MATCH (n {{k: {number}}}) WHERE NOT n:Node SET n = {{{key}: {value}, k: 1}}",
                f"{nodes} SET n:{label} RETURN n",
                f"{nodes} REMOVE n:{label}, n.{key}",
                f"{one}-[:LINK]-(m) SET n.count = {count}, m.seen = n.count",
                f"{one}-[:LINK]-() SET n.degree = n.degree + 1, n.load = {number}",
                f"{links} SET r.{key} = {value} RETURN r",
                f"{links} REMOVE r.{key}",
                f"{links} DELETE r",
                f"CREATE (n:{label}:{second} {{k: {number}, {key}: {value}}}) RETURN n",
                f"{nodes} CREATE p = (n)-[:{kind} {{k: {number}, {key}: {value}}}]->"
                "({k: 0}) RETURN p",
                f"{one}, (m {{k: {number}}}) CREATE (m)-[:{kind} {{k: 1}}]->(n)",
                f"UNWIND [1, {number}, 1] AS k MERGE (n:{label} {{k: k}}) "
                f"ON CREATE SET n.{key} = {value} ON MATCH SET n.count = {count} RETURN count(*)",
                f"{nodes} MERGE (m:{label} {{k: {number}}}) MERGE (n)-[r:{kind}]->(m) SET r.k = 2",
                f"{one} UNWIND [1, 2, 1] AS k MERGE (n)-[:{kind}]-(:{label} {{k: k}})-[:AT]->(n)",
                f"{nodes} FOREACH (k IN range(0, {number}) | SET n.count = {count} "
                f"CREATE (:{label}))",
                f"{nodes} CALL (n) {{ SET n.{key} = COUNT {{ (n)--() }} }} RETURN count(*)",
                f"MATCH (n {{k: {number}}}) {pick(['', 'DETACH'])} DELETE n",
            ]
        )
