// Which links does a run have, and what is the load at each end?
// $run = "last": a run's id
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
// A network that is coupled to itself has each node on both sides.
WITH chosen.id AS run, chosen.created AS created, coalesce(chosen.a = chosen.b, false) AS twice
ORDER BY created DESC, run DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[at_a:LOAD]->(source:Node {netcouple: true})
WHERE NOT twice OR at_a.side = 'a'
WITH run, twice, source, at_a.value AS a_load
MATCH (source)-[c:COUPLING {run: run}]->(target:Node {netcouple: true})
WITH run, twice, target, source.network AS a_network, source.id AS a, source.name AS a_name, a_load,
     c.kept AS kept, c.load AS load, c.km AS km
MATCH (target)<-[at_b:LOAD]-(:Run {id: run, netcouple: true})
WHERE NOT twice OR at_b.side = 'b'
RETURN a, a_name, a_load, target.id AS b, target.name AS b_name, at_b.value AS b_load, kept,
       load, km, a_network, target.network AS b_network
ORDER BY a_load + b_load DESC, a, b, a_network, b_network, kept DESC
