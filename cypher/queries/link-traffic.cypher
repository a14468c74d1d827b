// How much traffic does each new link carry, and where can it be made?
// $run = "last": a run's id
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created, chosen.total_traffic AS total,
     chosen.new_link_capacity AS unquoted,
     // In older runs, only a matrix had a unit. With none, `utilisation` only compares links.
     coalesce(chosen.traffic_has_unit, chosen.demands IS NOT NULL) AS traffic_has_unit
ORDER BY created DESC, run DESC LIMIT 1
MATCH (source:Node {netcouple: true})-[c:COUPLING {run: run}]->(target:Node {netcouple: true})
WHERE NOT c.kept
WITH source, target, c, total, traffic_has_unit, coalesce(c.capacity, unquoted) AS capacity
RETURN source.id AS a, source.name AS a_name, target.id AS b, target.name AS b_name,
       c.load AS load, c.load / total AS share_of_traffic, c.place AS place,
       c.km AS km, capacity, c.load / capacity AS utilisation, traffic_has_unit,
       source.network AS a_network, target.network AS b_network,
       c.worst_load AS worst_load, c.cost AS cost
ORDER BY load DESC, a, b, a_network, b_network
