// For both engines. On Neo4j, the store puts its own label in place of Run and Node.

// name: runs
MATCH (r:Run {netcouple: true})
RETURN r.id AS id, r.created AS created, r.a AS a, r.b AS b, r.method AS method,
       r.link_count AS link_count, r.routing AS routing, r.tie_seed AS tie_seed,
       r.capacity AS capacity, r.seed AS seed, r.threads AS threads, r.moves AS moves,
       r.seconds AS seconds, r.interrupted AS interrupted, r.c_max AS c_max,
       r.lambda_c AS lambda_c, r.lambda_c_queue AS lambda_c_queue, r.mean_hops AS mean_hops,
       r.closeness AS closeness, r.c_max_other_ties AS c_max_other_ties,
       r.bottleneck AS bottleneck, r.lower_bound AS lower_bound, r.gap AS gap
ORDER BY created, id;

// name: run_index
MATCH (r:Run {netcouple: true})
RETURN r.id AS id, r.created AS created, r.a AS a, r.b AS b, r.c_max AS c_max
ORDER BY created, id;

// name: run
MATCH (r:Run {id: $run, netcouple: true})
RETURN r AS run;

// name: coupling
MATCH (a:Node {netcouple: true})-[c:COUPLING {run: $run}]->(b:Node {netcouple: true})
WHERE c.position IS NOT NULL
RETURN a.id AS a, b.id AS b, c.kept AS kept, c.position AS position
ORDER BY position;

// name: loads
MATCH (:Run {id: $run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WHERE l.side IS NOT NULL
RETURN l.side AS side, collect(n.id) AS ids, collect(l.value) AS loads,
       collect(l.capacity) AS capacities;

// name: set_analyses
MATCH (r:Run {id: $run, netcouple: true})
SET r.analyses = $analyses;

// name: show_loads
MATCH (r:Run {id: $run, netcouple: true})-[l:LOAD {side: $side}]->(n:Node {netcouple: true})
SET n.load = l.value, n.load_run = r.id;

// name: clear_loads
MATCH (n:Node {network: $network, netcouple: true})
WHERE n.load_run IS NOT NULL
SET n.load = NULL, n.load_run = NULL;

// name: delete_coupling
MATCH (:Node {netcouple: true})-[c:COUPLING]->(:Node {netcouple: true})
WHERE c.run IN $runs AND c.position IS NOT NULL
DELETE c;
