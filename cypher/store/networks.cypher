// For both engines. On Neo4j, the store puts its own label in place of Network, Node and the rest.
// It writes `w.*` out as the schema's properties. Large answers come as a few rows of lists, since
// the cost of reading is mostly per row.

// name: networks
// Only text is at least '', and Cypher may have made the name anything.
MATCH (w:Network {netcouple: true}) WHERE w.name >= ''
RETURN w.*
ORDER BY name;

// name: nodes
MATCH (n:Node {network: $network, netcouple: true})
RETURN n.network AS network, collect(n.id) AS ids, collect(coalesce(n.name, n.id)) AS names,
       collect(coalesce(n.degree, 0)) AS degrees, collect(n.key) AS node_keys;

// name: links
MATCH (n:Node {network: $network, netcouple: true})-[l:LINK]->(m:Node {netcouple: true})
WHERE m.network = n.network AND m.id <> n.id  // a loop is a user's, and no link
WITH n.id AS source, l.relationship AS relationship, collect(m.id) AS neighbours
RETURN relationship, collect(source) AS sources, collect(neighbours) AS targets;

// name: observed
MATCH (n:Node {netcouple: true})-[o:OBSERVED]->(m:Node {netcouple: true})
WHERE n.network IN $networks AND m.network IN $networks AND n.network <> m.network
RETURN n.network AS source_network, n.id AS source, m.network AS target_network, m.id AS target,
       o.relationship AS relationship;

// name: observed_counts
MATCH (n:Node {netcouple: true})-[o:OBSERVED]->(m:Node {netcouple: true})
RETURN n.network AS source_network, m.network AS target_network, count(*) AS links;

// name: delete_observed
MATCH (:Node {network: $source, netcouple: true})-[o:OBSERVED]->
      (:Node {network: $target, netcouple: true})
DELETE o;

// name: circuits
MATCH (n:Node {network: $network, netcouple: true})-[c:CIRCUIT]->(m:Node {netcouple: true})
WHERE m.network = n.network AND c.position IS NOT NULL AND c.forward
  AND EXISTS { MATCH (n)-[:LINK]-(m) }  // Cypher may have deleted the link
RETURN n.network AS network, collect(c.position) AS positions, collect(n.id) AS sources,
       collect(m.id) AS targets, collect(coalesce(c.name, '')) AS names;

// name: delete_circuits
MATCH (:Node {network: $network, netcouple: true})-[c:CIRCUIT]->
      (:Node {network: $network, netcouple: true})
DELETE c;

// name: demands
MATCH (n:Node {network: $network, netcouple: true})-[d:DEMAND]->(m:Node {netcouple: true})
WHERE m.network = n.network AND d.position IS NOT NULL AND d.amount IS NOT NULL
RETURN n.id AS source, collect(d.position) AS positions, collect(m.id) AS targets,
       collect(d.amount) AS amounts;

// name: delete_demands
MATCH (:Node {network: $network, netcouple: true})-[d:DEMAND]->(m)
WITH d, m
WHERE m.netcouple AND m.network = $network
DELETE d;
