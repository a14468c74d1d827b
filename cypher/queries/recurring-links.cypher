// Which links come up again and again in the runs of the same networks?
// $networks = []: all the networks, such as TH,VN,MY; by default those of the latest run
// $a = "": or one network, for those of its latest run
// $b = "": and another, for just that pair
// $min_runs = 2: in at least this many runs
MATCH (each:Run {netcouple: true})
// `networks` is a list in JSON. Older runs lack it, and are of pairs.
WITH each.id AS id, each.created AS created,
     CASE WHEN each.networks IS NULL THEN [each.a, each.b]
          ELSE [name IN split(substring(each.networks, 2, size(each.networks) - 4), '", "') |
                replace(replace(name, '\\"', '"'), '\\\\', '\\')] END AS names
ORDER BY created DESC, id DESC
WITH collect({id: id, names: names}) AS every
WITH every, CASE WHEN $a <> '' AND $b <> '' THEN [$a, $b] ELSE $networks END AS wanted
WITH every, head([one IN every
  WHERE all(name IN wanted + [$a, $b] WHERE name = '' OR name IN one.names)
    AND (size(wanted) = 0
         OR (size(one.names) = size(wanted) AND all(name IN one.names WHERE name IN wanted)))
]) AS latest
// The runs of the same networks, in any order
UNWIND [one IN every WHERE size(one.names) = size(latest.names)
  AND all(name IN one.names WHERE name IN latest.names)
  AND all(name IN latest.names WHERE name IN one.names)] AS found
WITH latest.names AS names, found.id AS run
MATCH (r:Run {id: run, netcouple: true})
WITH names, run, r.method AS method
MATCH (source:Node {netcouple: true})-[c:COUPLING {run: run}]->(target:Node {netcouple: true})
// A link is written in the order of the latest run's networks.
WITH run, source, target, NOT c.kept AND NOT method IN ['observed', 'given'] AS chosen,
     head([name IN names WHERE name IN [source.network, target.network]]) = source.network AS ahead
WITH CASE WHEN ahead THEN source.network ELSE target.network END AS a_network,
     CASE WHEN ahead THEN source.id ELSE target.id END AS a,
     CASE WHEN ahead THEN source.name ELSE target.name END AS a_name,
     CASE WHEN ahead THEN target.network ELSE source.network END AS b_network,
     CASE WHEN ahead THEN target.id ELSE source.id END AS b,
     CASE WHEN ahead THEN target.name ELSE source.name END AS b_name,
     // A run may have a new link beside a kept one.
     count(DISTINCT run) AS runs, count(CASE WHEN chosen THEN 1 END) AS chosen_in
WHERE runs >= $min_runs
RETURN a_network, a, a_name, b_network, b, b_name, runs, chosen_in
ORDER BY chosen_in DESC, runs DESC, a, b, a_network, b_network
