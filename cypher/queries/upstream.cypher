// Which ASes outside the networks does their traffic depend on?
// $run = "last": a run's id
// $limit = 10: how many ASes
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, chosen.a AS one, chosen.b AS other,
     chosen.total_traffic AS total
ORDER BY created DESC, run DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[own:LOAD]->(inside:Node {netcouple: true})
WHERE own.side <> 'u'
WITH run, one, other, total, collect(DISTINCT inside.network) AS networks
MATCH (:Run {id: run, netcouple: true})-[l:LOAD {side: 'u'}]->(n:Node {netcouple: true})
WHERE l.value > 0
WITH one, other, networks, total, n, l.value AS load
OPTIONAL MATCH (n)-[:OBSERVED {relationship: 'transit'}]->(customer:Node {netcouple: true})
WITH n.network AS network, n.id AS id, n.name AS name, load, total,
     count(CASE WHEN customer.network = one THEN 1 END) AS a_customers,
     count(CASE WHEN customer.network = other THEN 1 END) AS b_customers,
     count(CASE WHEN customer.network IN networks THEN 1 END) AS customers
RETURN network, id, name, load, load / total AS share_of_traffic, a_customers, b_customers,
       customers
ORDER BY load DESC, id
LIMIT $limit
