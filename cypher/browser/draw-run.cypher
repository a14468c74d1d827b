// Draw a run: its links, their gateways, its bottlenecks and its busiest upstream ASes
// $run = "last": a run's id
MATCH (r:Run {netcouple: true}) WHERE $run IN ['last', r.id]
WITH r ORDER BY r.created DESC, r.id DESC LIMIT 1
WITH r, COLLECT {
  // The ends of the link that congests first, which is held as JSON, then the nodes that can congest
  MATCH p = (r)-[l:LOAD]->(n)
  WITH p, l, n, coalesce(r.bottleneck_link, '') CONTAINS '"' + l.side + ':' + n.id + '"' AS is_end
  WHERE is_end OR (l.side <> 'u'
                   AND coalesce(l.congests, r.new_link_capacity IS NULL OR l.capacity <> 1000))
  RETURN p ORDER BY is_end DESC, l.value / l.capacity DESC, n.key LIMIT 5
} AS busiest, COLLECT {
  MATCH (r)-[l:LOAD {side: 'u'}]->(n) WHERE l.value > 0
  RETURN n ORDER BY l.value DESC, n.key LIMIT 5
} AS upstream, COLLECT {
  MATCH p = (a)-[c:COUPLING {run: r.id}]->(b)
  MATCH (a)<-[la:LOAD]-(r) MATCH (b)<-[lb:LOAD]-(r)
  // A network that is coupled to itself has each node on both sides
  WHERE r.b IS NULL OR r.a <> r.b OR (la.side = 'a' AND lb.side = 'b')
  // Under BGP the many observed links stay: drawn as such, they let the new ones stand out
  OPTIONAL MATCH real = (a)-[:OBSERVED]-(b) WHERE c.kept AND r.upstream IS NOT NULL
  RETURN coalesce(real, p) ORDER BY c.kept, la.value + lb.value DESC, c.position
} AS links, COLLECT {
  MATCH (r)-[l:LOAD]->() WHERE l.side <> 'u' RETURN DISTINCT l.side AS side ORDER BY side
} AS sides
// An upstream AS is drawn with its two busiest neighbours in each network
WITH busiest, links, COLLECT {
  UNWIND upstream AS u UNWIND sides AS side
  UNWIND COLLECT {
    MATCH p = (u)-[:OBSERVED]-(n) MATCH (n)<-[l:LOAD {side: side}]-(r)
    RETURN p ORDER BY l.value DESC, n.key LIMIT 2
  } AS p RETURN p
} AS detours
// Browser draws 300 nodes: new links come first, then the busiest
WITH busiest + detours AS first, links, reduce(shown = [], p IN busiest + detours + links |
  head([more IN [shown + [n IN nodes(p) WHERE NOT n IN shown], shown] WHERE size(more) <= 300])
) AS shown
UNWIND first + [p IN links WHERE all(n IN nodes(p) WHERE n IN shown)][..700] + COLLECT {
  UNWIND shown AS n MATCH p = (n)-[:LINK]->(m) WHERE m IN shown
  RETURN p ORDER BY n.degree + m.degree DESC, n.key, m.key LIMIT 250
} AS path
RETURN path
