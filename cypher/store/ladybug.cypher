// Bulk loading and removal in the embedded database. <Words> are filled in from the schema.

// name: ladybug_tables
CALL show_tables() RETURN name;

// name: ladybug_columns
CALL table_info('<label>') RETURN name, type, `default expression` AS initial;

// name: ladybug_schema
MATCH (s:NetcoupleSchema) RETURN s AS marker;

// name: ladybug_copy
COPY <table> (<columns>) FROM $rows;

// name: ladybug_copy_lists
COPY <table> (<columns>) FROM (UNWIND $rows AS cells RETURN <casts>);

// name: ladybug_create_lists
UNWIND $rows AS cells CREATE (:<table> {<properties>});

// name: ladybug_foreign_property
MATCH (n:<label> {netcouple: true})
WHERE n.<property> IN $values AND n.<column> IS NOT NULL
RETURN 1 AS found LIMIT 1;

// name: ladybug_overflows
MATCH (n:<label> {netcouple: true})
WHERE n.<property> IN $values AND n.<column> IS NOT NULL
RETURN DISTINCT n.<column> AS text;

// name: ladybug_foreign_relationship
MATCH (n:<label> {netcouple: true})-[r]-(m)
WHERE n.<property> IN $values AND NOT (coalesce(m.netcouple, false) AND label(r) IN $types)
RETURN label(r) AS type LIMIT 1;

// name: ladybug_link_ends
CALL show_connection('LINK') RETURN *;

// name: ladybug_link_counts
MATCH (n:Node)-[:LINK]->()
RETURN coalesce(n.netcouple AND n.network IN $values, false) AS doomed, count(*) AS links;

// name: ladybug_other_links
MATCH (n:Node)-[l:LINK]->(m:Node)
WHERE NOT coalesce(n.netcouple AND n.network IN $values, false)
RETURN n.key AS source, l.relationship AS relationship, collect(m.key) AS targets<attributes>;

// name: ladybug_drop_links
DROP TABLE LINK;

// name: ladybug_remove
MATCH (n:<label> {netcouple: true})
WHERE n.<property> IN $values
DETACH DELETE n;

// name: ladybug_add_column
ALTER TABLE <label> ADD IF NOT EXISTS <column> <type>;

// name: ladybug_node_table
CREATE NODE TABLE <table> (<key> SERIAL PRIMARY KEY);

// name: ladybug_relationship_table
CREATE REL TABLE <table> (FROM <start> TO <end>);

// name: ladybug_add_ends
ALTER TABLE <table> ADD FROM <start> TO <end>;

// name: ladybug_update
LOAD FROM $rows
MATCH (n:<label>) WHERE n.<key> = row_key
SET n.<column> = CAST(row_value AS <type>);

// name: ladybug_node_values
MATCH (n:Node {network: $network, netcouple: true})
WHERE n.<column> IS NOT NULL
RETURN n.network AS network, collect(n.id) AS ids, collect(n.<column>) AS cells;

// name: ladybug_link_values
MATCH (n:Node {network: $network, netcouple: true})-[l:LINK]->(m:Node {netcouple: true})
WHERE m.network = n.network AND l.<column> IS NOT NULL
RETURN n.network AS network, collect(n.id) AS sources, collect(m.id) AS targets,
       collect(l.<column>) AS cells;

// name: ladybug_circuit_values
MATCH (n:Node {network: $network, netcouple: true})-[c:<table>]->(m:Node {netcouple: true})
WHERE m.network = n.network AND c.position IS NOT NULL AND c.forward IS NOT NULL
  AND c.<column> IS NOT NULL
RETURN n.network AS network, collect(c.position) AS positions, collect(c.forward) AS forward,
       collect(c.<column>) AS cells;

// name: ladybug_update_links
LOAD FROM $rows
MATCH (n:Node)-[l:LINK]->(m:Node) WHERE n.key = row_source AND m.key = row_target
SET l.<column> = CAST(row_value AS DOUBLE);

// name: ladybug_clear_values
MATCH (n:Node {network: $network, netcouple: true})
SET n.<column> = NULL;
