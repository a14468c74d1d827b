// Which nodes gain and which lose the most load from one run to another?
// $run = "last": a run's id
// $baseline = "": a run's id; by default the observed or else the latest other run of this model
// $limit = 20: how many nodes
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, chosen.a AS one, chosen.b AS other,
     chosen.routing AS routing, coalesce(chosen.traffic_fingerprint, '') AS amounts,
     coalesce(chosen.length, 'hops') AS length, coalesce(chosen.new_link_length, 0.0) AS new_length
ORDER BY created DESC, run DESC LIMIT 1
MATCH (r:Run {netcouple: true})
WHERE r.id = $baseline
   OR ($baseline = '' AND r.id <> run
       AND ((r.a = one AND r.b = other) OR (r.a = other AND r.b = one)))
WITH run, one = other AS twice, r.id AS baseline, r.created AS made,
     r.method = 'observed' AS observed,
     r.routing = routing AND coalesce(r.traffic_fingerprint, '') = amounts
       AND coalesce(r.length, 'hops') = length
       AND coalesce(r.new_link_length, 0.0) = new_length AS same_model
ORDER BY same_model DESC, observed DESC, made DESC, baseline DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[later:LOAD]->(n:Node {netcouple: true})
WITH baseline, twice, same_model, n, later.side AS side, later.value AS after
MATCH (n)<-[earlier:LOAD]-(:Run {id: baseline, netcouple: true})
// A network that is coupled to itself has each node on both sides.
WHERE NOT twice OR earlier.side = side
RETURN n.network AS network, n.id AS id, n.name AS name,
       earlier.value AS before, after, after - earlier.value AS change, baseline, same_model
ORDER BY abs(change) DESC, network, id
LIMIT $limit
