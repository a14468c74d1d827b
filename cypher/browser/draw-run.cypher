// Draw a run: its links, their gateways and its bottlenecks
// $run = "last": a run's id
MATCH (r:Run {netcouple: true}) WHERE $run IN ['last', r.id]
WITH r ORDER BY r.created DESC, r.id DESC LIMIT 1
WITH r, COLLECT {
  MATCH p = (r)-[l:LOAD]->(n) RETURN p ORDER BY l.value / l.capacity DESC, n.key LIMIT 5
} AS busiest, COLLECT {
  MATCH p = (a)-[c:COUPLING {run: r.id}]->(b)
  MATCH (a)<-[la:LOAD {side: 'a'}]-(r) MATCH (b)<-[lb:LOAD {side: 'b'}]-(r)
  RETURN p ORDER BY c.kept, la.value + lb.value DESC, c.position
} AS links
// Browser draws 300 nodes: new links come first, then the busiest
WITH busiest, links, reduce(shown = [], p IN busiest + links |
  head([more IN [shown + [n IN nodes(p) WHERE NOT n IN shown], shown] WHERE size(more) <= 300])
) AS shown
UNWIND busiest + [p IN links WHERE all(n IN nodes(p) WHERE n IN shown)][..700] + COLLECT {
  UNWIND shown AS n MATCH p = (n)-[:LINK]->(m) WHERE m IN shown
  RETURN p ORDER BY n.degree + m.degree DESC, n.key, m.key LIMIT 250
} AS path
RETURN path
