// Which runs of a pair carry the most traffic?
// $a = "": a network; with neither, the pair of the latest run
// $b = "": the other network
MATCH (chosen:Run {netcouple: true})
WHERE ($a IN ['', chosen.a] AND $b IN ['', chosen.b])
   OR ($a IN ['', chosen.b] AND $b IN ['', chosen.a])
WITH chosen.id AS latest, chosen.created AS created, chosen.a AS one, chosen.b AS other
ORDER BY created DESC, latest DESC LIMIT 1
MATCH (r:Run {netcouple: true})
WHERE (r.a = one AND r.b = other) OR (r.a = other AND r.b = one)
RETURN r.id AS run, r.a AS a, r.b AS b, r.method AS method, r.link_count AS links,
       r.routing AS routing, r.capacity AS capacity, r.lambda_c AS lambda_c, r.c_max AS c_max,
       r.mean_hops AS mean_hops
// lambda_c is null where nothing congests, and a descending order puts null first.
ORDER BY lambda_c DESC, mean_hops, run
