// For both engines. On Neo4j, the store puts its own label in place of Run and Node.
// It writes `r.*` out as the schema's properties, less any that follow EXCEPT.
// Only text is at least '', and Cypher may have made an id anything.

// name: runs
MATCH (r:Run {netcouple: true}) WHERE r.id >= ''
RETURN r.* EXCEPT (demands, history, baselines, analyses, bottleneck_link, details)
ORDER BY created, id;

// name: run_index
MATCH (r:Run {netcouple: true}) WHERE r.id >= ''
RETURN r.id AS id, r.created AS created, r.a AS a, r.b AS b, r.networks AS networks,
       r.upstream AS upstream, r.c_max AS c_max
ORDER BY created, id;

// name: run_details
MATCH (r:Run {netcouple: true}) WHERE r.id >= ''
RETURN r.id AS id, r.details AS details;

// name: run
MATCH (r:Run {id: $run, netcouple: true})
RETURN r.*;

// name: coupling
MATCH (a:Node {netcouple: true})-[c:COUPLING {run: $run}]->(b:Node {netcouple: true})
WHERE c.position IS NOT NULL
RETURN a.id AS a, b.id AS b, a.network AS a_network, b.network AS b_network, c.*
ORDER BY position;

// name: loads
// collect() passes over a null, and upstream ASes have no capacity.
MATCH (:Run {id: $run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WHERE l.side IS NOT NULL
RETURN l.side AS side, collect(n.id) AS ids, collect(l.value) AS loads,
       collect(coalesce(l.capacity, 0.0)) AS capacities;

// name: weights
MATCH (:Run {id: $run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WHERE l.side IS NOT NULL AND l.weight IS NOT NULL
RETURN l.side AS side, collect(n.id) AS ids, collect(l.weight) AS weights;

// name: set_analyses
MATCH (r:Run {id: $run, netcouple: true})
SET r.analyses = $analyses;

// name: show_loads
MATCH (r:Run {id: $run, netcouple: true})-[l:LOAD {side: $side}]->(n:Node {netcouple: true})
WHERE n.network = $network
SET n.load = l.value, n.load_run = r.id;

// name: clear_loads
MATCH (n:Node {network: $network, netcouple: true})
WHERE n.load_run <> $latest
SET n.load = NULL, n.load_run = NULL;

// name: delete_coupling
MATCH (:Node {netcouple: true})-[c:COUPLING]->(:Node {netcouple: true})
WHERE c.run IN $runs AND c.position IS NOT NULL
DELETE c;

// name: delete_circuit_loads
MATCH (:Node {netcouple: true})-[c:CIRCUIT_LOAD]->(:Node {netcouple: true})
WHERE c.run IN $runs
DELETE c;
