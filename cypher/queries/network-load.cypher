// How is the load shared between the two networks?
// $run = "last": a run's id
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created
ORDER BY created DESC, run DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[every:LOAD]->(:Node {netcouple: true})
WITH run, count(*) AS size, sum(every.value) AS both
MATCH (:Run {id: run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WITH size, both, l.side AS side, n.network AS network, count(*) AS nodes,
     sum(l.value) AS total_load, max(l.value) AS max_load, max(l.value / l.capacity) AS pressure
RETURN side, network, nodes, total_load,
       CASE WHEN both > 0 THEN total_load / both END AS share,
       total_load / nodes AS mean_load, max_load,
       CASE WHEN pressure > 0 THEN (size - 1) / pressure END AS congests_at
ORDER BY side
