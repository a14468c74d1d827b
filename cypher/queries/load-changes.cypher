// Which nodes gain and which lose the most load from one run to another?
// $run = "last": a run's id
// $baseline = "": a run's id; by default the pair's observed run, or else its latest other run
// $limit = 20: how many nodes
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, chosen.a AS one, chosen.b AS other,
     chosen.routing AS routing
ORDER BY created DESC, run DESC LIMIT 1
MATCH (r:Run {netcouple: true})
WHERE r.id = $baseline
   OR ($baseline = '' AND r.id <> run
       AND ((r.a = one AND r.b = other) OR (r.a = other AND r.b = one)))
WITH run, one = other AS twice, r.id AS baseline, r.created AS made,
     r.method = 'observed' AS observed, r.routing = routing AS alike
ORDER BY observed DESC, alike DESC, made DESC, baseline DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[later:LOAD]->(n:Node {netcouple: true})
MATCH (n)<-[earlier:LOAD]-(:Run {id: baseline, netcouple: true})
// A network that is coupled to itself has each node on both sides.
WHERE NOT twice OR earlier.side = later.side
RETURN n.network AS network, n.id AS id, n.name AS name,
       earlier.value AS before, later.value AS after, later.value - earlier.value AS change,
       baseline
ORDER BY abs(change) DESC, network, id
LIMIT $limit
