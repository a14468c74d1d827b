// Which nodes are gateways again and again in the runs of the same networks?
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
WITH found.id AS run
MATCH (r:Run {id: run, netcouple: true})
WITH run, r.method AS method
MATCH (n:Node {netcouple: true})-[c:COUPLING {run: run}]-(:Node {netcouple: true})
WITH n.network AS network, n.id AS id, n.name AS name, n.degree AS degree,
     run,
     count(CASE WHEN NOT c.kept AND NOT method IN ['observed', 'given'] THEN 1 END) AS new_links
WITH network, id, name, degree, count(*) AS runs,
     count(CASE WHEN new_links > 0 THEN 1 END) AS chosen_in
WHERE runs >= $min_runs
RETURN network, id, name, degree, runs, chosen_in
ORDER BY chosen_in DESC, runs DESC, network, id
