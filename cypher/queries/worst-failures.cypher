// Which failures hurt a run most?
// $run = "last": a run's id
// $limit = 20: how many failures
MATCH (chosen:Run {netcouple: true})
WHERE $run IN ['last', chosen.id]
WITH chosen.id AS run, chosen.created AS created
ORDER BY created DESC, run DESC LIMIT 1
MATCH (f:Failure {run: run, netcouple: true})
RETURN f.position + 1 AS rank, f.name AS failure, f.kind AS kind, f.headroom AS headroom,
       f.c_max AS c_max, f.detour AS detour, f.unreachable AS unreachable,
       f.unavoidable AS unavoidable, f.mean_hops AS mean_hops, f.mean_length AS mean_length,
       f.bottleneck AS bottleneck
ORDER BY rank
LIMIT $limit
