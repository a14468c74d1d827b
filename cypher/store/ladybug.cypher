// Bulk loading and removal in the embedded database. <Words> are filled in from the schema.

// name: ladybug_tables
CALL show_tables() RETURN name;

// name: ladybug_columns
CALL table_info('<label>') RETURN name;

// name: ladybug_version
MATCH (s:NetcoupleSchema) RETURN s.version AS version;

// name: ladybug_copy
COPY <table> (<columns>) FROM $rows;

// name: ladybug_foreign_property
MATCH (n:<label> {netcouple: true})
WHERE n.<property> IN $values AND n.`<column>` IS NOT NULL
RETURN 1 AS found LIMIT 1;

// name: ladybug_foreign_relationship
MATCH (n:<label> {netcouple: true})-[r]-(m)
WHERE n.<property> IN $values AND (m.netcouple IS NULL OR NOT label(r) IN $types)
RETURN label(r) AS type LIMIT 1;

// name: ladybug_remove
MATCH (n:<label> {netcouple: true})
WHERE n.<property> IN $values
DETACH DELETE n;
