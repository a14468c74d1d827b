// Which links does a run have, and what is the load at each end?
// $run = "last": a run's id
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created
ORDER BY created DESC, run DESC LIMIT 1
MATCH (:Run {id: run, netcouple: true})-[at_a:LOAD {side: 'a'}]->(source:Node {netcouple: true})
WITH run, source, at_a.value AS a_load
MATCH (source)-[c:COUPLING {run: run}]->(target:Node {netcouple: true})
WITH run, target, source.id AS a, source.name AS a_name, a_load, c.kept AS kept,
     c.load AS load, c.km AS km
MATCH (target)<-[at_b:LOAD {side: 'b'}]-(:Run {id: run, netcouple: true})
RETURN a, a_name, a_load, target.id AS b, target.name AS b_name, at_b.value AS b_load, kept,
       load, km
ORDER BY a_load + b_load DESC, a, b
