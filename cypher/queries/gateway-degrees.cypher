// How do the gateways' degrees compare with those of all nodes?
// $run = "last": a run's id
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, coalesce(chosen.a = chosen.b, false) AS twice
ORDER BY created DESC, run DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[l:LOAD]->(n:Node {netcouple: true})
WHERE l.side <> 'u'
WITH run, twice, n, l.side AS side
OPTIONAL MATCH (n)-[outward:COUPLING {run: run}]->(:Node {netcouple: true})
WITH run, twice, n, side, count(outward) AS leaving
OPTIONAL MATCH (n)<-[inward:COUPLING {run: run}]-(:Node {netcouple: true})
WITH twice, n, side, leaving, count(inward) AS arriving
WITH side, n.network AS network, n.degree AS degree,
     // A network that is coupled to itself has each node on both sides.
     CASE WHEN NOT twice THEN leaving + arriving WHEN side = 'a' THEN leaving ELSE arriving
     END AS gateway_links
WITH side, network, degree, count(*) AS nodes, count(CASE WHEN gateway_links > 0 THEN 1 END) AS gateways,
     sum(gateway_links) AS links
RETURN side, network, degree, nodes, gateways, 1.0 * gateways / nodes AS gateway_share, links
ORDER BY side, degree
