// Which nodes are closest to congestion?
// $run = "last": a run's id
// $limit = 10: how many nodes
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, chosen.total_traffic AS total
ORDER BY created DESC, run DESC LIMIT 1
// This is about nodes, with nothing broken: see `upgrades` for circuits.
// Upstream ASes (side 'u') send nothing and limit nothing.
MATCH (r:Run {id: run, netcouple: true})-[every:LOAD]->(:Node {netcouple: true})
WHERE every.side <> 'u'
WITH run, total, count(*) AS size, max(every.value) AS c_max
// A run with no total had uniform traffic: each node sent to all the others.
WITH run, c_max, coalesce(total / size, size - 1.0) AS sent_per_node
MATCH (r:Run {id: run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WHERE l.side <> 'u'
// Where links have capacities, a node congests only if its own was given. In older runs, which lack
// `congests`, the only sign of that is a capacity other than the assumed 1000.
WITH n, c_max, sent_per_node, l.value AS load,
     CASE WHEN coalesce(l.congests, r.new_link_capacity IS NULL OR l.capacity <> 1000.0)
          THEN l.capacity END AS capacity
RETURN n.network AS network, n.id AS id, n.name AS name, n.degree AS degree, load,
       CASE WHEN c_max > 0 THEN load / c_max END AS share_of_c_max, capacity,
       CASE WHEN load > 0 THEN capacity * sent_per_node / load END AS congests_at
ORDER BY capacity IS NULL, load / coalesce(capacity, 1.0) DESC, network, id
LIMIT $limit
