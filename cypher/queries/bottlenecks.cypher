// Which nodes are closest to congestion?
// $run = "last": a run's id
// $limit = 10: how many nodes
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created
ORDER BY created DESC, run DESC LIMIT 1
MATCH (r:Run {id: run, netcouple: true})-[every:LOAD]->(:Node {netcouple: true})
WITH run, count(*) AS size, max(every.value) AS c_max
MATCH (r:Run {id: run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
RETURN n.network AS network, n.id AS id, n.name AS name, n.degree AS degree,
       l.value AS load,
       CASE WHEN c_max > 0 THEN l.value / c_max END AS share_of_c_max,
       l.capacity AS capacity,
       CASE WHEN l.value > 0 THEN l.capacity * (size - 1) / l.value END AS congests_at
ORDER BY load / capacity DESC, network, id
LIMIT $limit
