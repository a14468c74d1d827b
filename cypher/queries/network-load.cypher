// How is the load shared between the networks?
// $run = "last": a run's id
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, chosen.total_traffic AS total
ORDER BY created DESC, run DESC LIMIT 1
// Upstream ASes (side 'u') send nothing and limit nothing.
MATCH (:Run {id: run, netcouple: true})-[every:LOAD]->(:Node {netcouple: true})
WHERE every.side <> 'u'
WITH run, total, count(*) AS size, sum(every.value) AS all_load
// A run with no total had uniform traffic: each node sent to all the others.
WITH run, all_load, coalesce(total / size, size - 1.0) AS sent_per_node
MATCH (r:Run {id: run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WHERE l.side <> 'u'
// Where links have capacities, a node congests only if its own was given. In older runs, which lack
// `congests`, the only sign of that is a capacity other than the assumed 1000.
WITH sent_per_node, all_load, l.side AS side, n.network AS network, count(*) AS nodes,
     sum(l.value) AS total_load, max(l.value) AS max_load,
     max(CASE WHEN coalesce(l.congests, r.new_link_capacity IS NULL OR l.capacity <> 1000.0)
              THEN l.value / l.capacity END) AS pressure
RETURN side, network, nodes, total_load,
       CASE WHEN all_load > 0 THEN total_load / all_load END AS share,
       total_load / nodes AS mean_load, max_load,
       CASE WHEN pressure > 0 THEN sent_per_node / pressure END AS congests_at
ORDER BY side
