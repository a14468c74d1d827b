// Locking, bulk loading and removal on Neo4j. <Words> are filled in from the schema.
//
// A node is made under the label NetcoupleHidden and shown by a swap of labels; it is deleted in
// the reverse order. While it is hidden, `netcouple` holds the label that it stands for.

// name: neo4j_schema
MATCH (s:NetcoupleSchema)
RETURN s.version AS version, s.added AS added, s.removals AS removals;

// name: neo4j_lock
// The server holds the lock until the transaction ends, or its client dies.
MATCH (s:NetcoupleSchema)
SET s.locked = true
REMOVE s.locked
RETURN s.version AS version, s.added AS added, EXISTS { (:NetcoupleHidden) } AS leftovers;

// name: neo4j_has_data
RETURN EXISTS { (:NetcoupleNetwork) } OR EXISTS { (:NetcoupleStudy) } AS found;

// name: neo4j_mend_schema
MERGE (s:NetcoupleSchema {name: 'netcouple'})
ON CREATE SET s.version = $version, s.added = $added, s.removals = 0;

// name: neo4j_users_labels
MATCH (s:NetcoupleSchema) RETURN s.users_labels;

// name: neo4j_set_users_labels
MATCH (s:NetcoupleSchema) SET s.users_labels = $labels;

// name: neo4j_labels
CALL db.labels();

// name: neo4j_label_count
MATCH (n:<label>) WITH count(n) AS nodes RETURN <place> AS place, nodes;

// name: neo4j_alive
RETURN true AS alive;

// name: neo4j_count_removal
MATCH (s:NetcoupleSchema)
SET s.removals = coalesce(s.removals, 0) + 1;

// name: neo4j_find
UNWIND $keys AS key
MATCH (n:Netcouple<label> {<key>: key})
RETURN collect(key) AS keys, collect(elementId(n)) AS ids;

// name: neo4j_create
UNWIND range(0, $count - 1) AS i
CREATE (n:NetcoupleHidden {netcouple: '<label>', <properties>})
RETURN collect(i) AS positions, collect(elementId(n)) AS ids;

// name: neo4j_connect
// Element ids come as one text, less the prefix that they share: the driver packs lists slowly.
WITH split($sources, ' ') AS sources, split($targets, ' ') AS targets
UNWIND range(0, size(sources) - 1) AS i
WITH i, $prefix + sources[i] AS source, $prefix + targets[i] AS target
MATCH (n) WHERE elementId(n) = source
MATCH (m) WHERE elementId(m) = target
CREATE (n)-[:<type> {<properties>}]->(m);

// name: neo4j_show
UNWIND split($ids, ' ') AS id
MATCH (n) WHERE elementId(n) = id
SET n:<label>:Netcouple<label>, n.netcouple = true
SET n:$(CASE '<label>' WHEN 'Node' THEN ['Net_' + n.network] ELSE [] END)
REMOVE n:NetcoupleHidden;

// name: neo4j_hide
MATCH (n:Netcouple<label>) WHERE n.<property> IN $values
SET n:NetcoupleHidden, n.netcouple = '<label>'
REMOVE n:<label>:Netcouple<label>
REMOVE n:$(CASE '<label>' WHEN 'Node' THEN ['Net_' + n.network] ELSE [] END)
RETURN sum(1 + COUNT { (n)--() }) AS size;

// name: neo4j_hidden
MATCH (n:NetcoupleHidden)
RETURN collect(elementId(n)) AS ids, collect(COUNT { (n)--() }) AS degrees;

// name: neo4j_detach
// A node with a relationship, a label or a property that is not ours stays, less our relationships.
UNWIND split($ids, ' ') AS id
MATCH (n:NetcoupleHidden) WHERE elementId(n) = id
WITH n
WHERE size(labels(n)) > 1
   OR any(name IN keys(n) WHERE NOT name IN $properties[n.netcouple])
   OR EXISTS {
       (n)-[r]-(m)
       WHERE NOT (type(r) IN $types AND m:NetcoupleHidden|NetcoupleNode|NetcoupleRun)
   }
WITH n, [(n)-[r]-(:NetcoupleHidden|NetcoupleNode|NetcoupleRun) WHERE type(r) IN $types | r] AS ours
WITH collect(n) AS nodes, collect(ours) AS lists
FOREACH (ours IN lists | FOREACH (r IN ours | DELETE r))
FOREACH (n IN nodes | SET n:Detached REMOVE n:NetcoupleHidden, n.netcouple)
RETURN size(nodes) AS detached;

// name: neo4j_purge
UNWIND split($ids, ' ') AS id
MATCH (n:NetcoupleHidden) WHERE elementId(n) = id
DETACH DELETE n;

// name: neo4j_node_property_in_use
RETURN EXISTS { (n:Netcouple<label>) WHERE n[$property] IS NOT NULL } AS used;

// name: neo4j_relationship_property_in_use
RETURN EXISTS {
    (:Netcouple<source>)-[r:<label>]->(:NetcoupleNode) WHERE r[$property] IS NOT NULL
} AS used;

// name: neo4j_type_in_use
RETURN EXISTS { ()-[:<type>]->() } AS used;

// name: neo4j_update
UNWIND range(0, size($keys) - 1) AS i
MATCH (n:Netcouple<label> {<key>: $keys[i]})
SET n[$property] = $values[i];

// name: neo4j_node_values
MATCH (n:Node {network: $network, netcouple: true})
WHERE n[$property] IS NOT NULL
RETURN collect(n.id) AS ids, collect(n[$property]) AS cells;

// name: neo4j_link_values
MATCH (n:Node {network: $network, netcouple: true})-[l:LINK]->(m:Node {netcouple: true})
WHERE m.network = n.network AND l[$property] IS NOT NULL
RETURN collect(n.id) AS sources, collect(m.id) AS targets, collect(l[$property]) AS cells;

// name: neo4j_circuit_values
MATCH (n:Node {network: $network, netcouple: true})-[c:CIRCUIT]->(m:Node {netcouple: true})
WHERE m.network = n.network AND c.position IS NOT NULL AND c.forward IS NOT NULL
  AND c[$property] IS NOT NULL
RETURN collect(c.position) AS positions, collect(c.forward) AS forward,
       collect(c[$property]) AS cells;

// name: neo4j_update_links
UNWIND range(0, size($values) - 1) AS i
MATCH (n:Node {key: $sources[i]}), (m:Node {key: $targets[i]})
WITH n, m, i
MATCH (n)-[l:LINK]->(m)
SET l[$property] = $values[i];

// name: neo4j_clear_values
MATCH (n:Node {network: $network})
REMOVE n[$property];

// name: neo4j_keys
MATCH ()-[r:<type>]->()
UNWIND keys(r) AS key
RETURN DISTINCT key;

// name: neo4j_parse
// A point's text is its SRID and its coordinates.
WITH $text AS text, split($text, ' ') AS parts
RETURN CASE $kind
    WHEN 'datetime' THEN datetime(text)
    WHEN 'localdatetime' THEN localdatetime(text)
    WHEN 'time' THEN time(text)
    WHEN 'localtime' THEN localtime(text)
    WHEN 'duration' THEN duration(text)
    WHEN 'point' THEN CASE size(parts)
        WHEN 3 THEN point({srid: toInteger(parts[0]), x: toFloat(parts[1]), y: toFloat(parts[2])})
        ELSE point({
            srid: toInteger(parts[0]), x: toFloat(parts[1]), y: toFloat(parts[2]),
            z: toFloat(parts[3])
        })
    END
END;
