// Which circuits need more capacity, and how much?
// $run = "last": a run's id
// $growth = 1.0: at this many times the traffic
// $max_utilisation = 1.0: the share of its capacity that a circuit may carry
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
// With no unit, the rows only compare circuits.
WITH chosen.id AS run, chosen.created AS created, chosen.traffic_has_unit AS traffic_has_unit
ORDER BY created DESC, run DESC LIMIT 1
MATCH (source:Node {netcouple: true})-[c:CIRCUIT_LOAD {run: run}]->(target:Node {netcouple: true})
WITH source, target, c, traffic_has_unit, $growth * coalesce(c.worst_load, c.load) AS load
WHERE load > $max_utilisation * c.capacity
RETURN source.id AS a, source.name AS a_name, target.id AS b, target.name AS b_name,
       c.circuit AS circuit, c.new AS new, c.capacity AS capacity,
       load / $max_utilisation AS capacity_needed, load / c.capacity AS utilisation,
       c.failure AS failure, traffic_has_unit,
       source.network AS a_network, target.network AS b_network
ORDER BY utilisation DESC, a, b, a_network, b_network, circuit, new
