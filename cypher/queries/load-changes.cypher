// Which nodes gain and which lose the most load from one run to another?
// $run = "last": a run's id
// $baseline = "": a run's id; by default the observed or else the latest other run of this model
// $limit = 20: how many nodes
MATCH (each:Run {netcouple: true})
// `networks` is a list in JSON. Older runs lack it, and are of pairs.
WITH each.id AS id, each.created AS created,
     CASE WHEN each.networks IS NULL THEN [each.a, each.b]
          ELSE [name IN split(substring(each.networks, 2, size(each.networks) - 4), '", "') |
                replace(replace(name, '\\"', '"'), '\\\\', '\\')] END AS names
ORDER BY created DESC, id DESC
WITH collect({id: id, names: names}) AS every
WITH every, head([one IN every WHERE $run IN ['last', one.id]]) AS later_run
// By default, the other runs of the same networks, in any order
UNWIND [one IN every WHERE one.id = $baseline
  OR ($baseline = '' AND one.id <> later_run.id AND size(one.names) = size(later_run.names)
      AND all(name IN one.names WHERE name IN later_run.names)
      AND all(name IN later_run.names WHERE name IN one.names))] AS found
WITH later_run.id AS run, found.id AS baseline
MATCH (chosen:Run {id: run, netcouple: true})
WITH run, baseline, coalesce(chosen.a = chosen.b, false) AS twice,
     chosen.routing AS routing, coalesce(chosen.traffic_fingerprint, '') AS amounts,
     coalesce(chosen.length, 'hops') AS length, coalesce(chosen.new_link_length, 0.0) AS new_length
MATCH (r:Run {id: baseline, netcouple: true})
WITH run, twice, baseline, r.created AS made,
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
