// What users have added, for dump and restore. Neo4j runs these, and on a file the interpreter does.

// name: graph_our_nodes
MATCH (n:<label> {netcouple: true}) WHERE n.<key> >= ''
RETURN elementId(n), n.<key>, n.network, labels(n), properties(n);

// name: graph_other_nodes
MATCH (n:!NetcoupleSchema&!NetcoupleHidden)
WHERE NOT elementId(n) IN $ours AND <wanted>
RETURN elementId(n), labels(n), properties(n);

// name: graph_is_users
(size(labels(n)) = 0 OR any(label IN labels(n) WHERE label IN $labels)
 OR EXISTS { (n)--({netcouple: true}) });

// name: graph_strangers
MATCH (n:!NetcoupleSchema&!NetcoupleHidden)
WHERE NOT elementId(n) IN $known
RETURN labels(n), count(*);

// name: graph_other_types
MATCH (a)-[r]->(b) WHERE <known> AND NOT type(r) IN $types
RETURN elementId(r), type(r), elementId(a), elementId(b), properties(r);

// name: graph_unaccounted
MATCH (a)-[r:<type>]->(b) WHERE <known> AND NOT coalesce(<ours>, false)
RETURN elementId(r), type(r), elementId(a), elementId(b), properties(r);

// name: graph_parallel
MATCH (a)-[r:<type>]->(b), (a)-[earlier:<type>]-(b)
WHERE earlier <> r AND <ours>
WITH a, r, b, earlier WHERE id(earlier) < id(r)
WITH DISTINCT a, r, b
RETURN elementId(r), type(r), elementId(a), elementId(b), properties(r);

// name: graph_first_of_parallels
MATCH (a)-[r:LINK]->(b), (a)-[other:LINK]-(b)
WHERE other <> r AND <ours>
WITH a, r, b, min(id(other)) AS next WHERE id(r) < next
RETURN a.network, a.id, b.id, properties(r);

// name: graph_with_property
MATCH (a)-[r:<type>]->(b) WHERE <known> AND r[$key] IS NOT NULL
RETURN elementId(r), type(r), elementId(a), elementId(b), properties(r);

// name: graph_outgoing
UNWIND $starts AS start
MATCH (a) WHERE elementId(a) = start
MATCH (a)-[r]->(b)
RETURN elementId(r), type(r), elementId(a), elementId(b), properties(r);

// name: graph_incoming
UNWIND $ends AS last
MATCH (b) WHERE elementId(b) = last
MATCH (a)-[r]->(b)
RETURN elementId(r), type(r), elementId(a), elementId(b), properties(r);

// name: graph_create_nodes
UNWIND $rows AS row
CREATE (n) SET n:$(row.labels), n += row.properties
RETURN row.place, elementId(n);

// name: graph_update_nodes
UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row.id
SET n:$(row.labels), n += row.properties;

// name: graph_create_relationships
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row.start
MATCH (b) WHERE elementId(b) = row.end
CREATE (a)-[r:$(row.type)]->(b) SET r += row.properties;

// name: graph_update_relationships
UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row.start
MATCH (a)-[r]->() WHERE elementId(r) = row.id
SET r += row.properties;
